using System.Collections.Concurrent;
using System.Globalization;
using System.Text;
using Station.Links;

namespace Station.Simulation;

/// <summary>A supply with an output for each of several sockets. A command goes to the channel that anybody selected last.</summary>
internal sealed class SharedSupply
{
    private readonly ConcurrentDictionary<int, IStreamLink> outputs = [];
    private volatile IStreamLink? selected;

    /// <param name="output">A socket's own simulated supply, in the plain dialect, which becomes this channel.</param>
    /// <returns>The socket's line to the whole supply.</returns>
    public IStreamLink Connect(int channel, IStreamLink output) => new Port(this, outputs[channel] = output);

    private sealed class Port(SharedSupply supply, IStreamLink own) : IStreamLink
    {
        private IStreamLink? asked;

        public Task WriteAsync(ReadOnlyMemory<byte> bytes, CancellationToken cancellation)
        {
            var words = Encoding.ASCII.GetString(bytes.Span).Trim().Split(' ');
            if (words is ["INST:NSEL", var channel])
            {
                supply.selected = supply.outputs[int.Parse(channel, CultureInfo.InvariantCulture)];
                return Task.CompletedTask;
            }

            // The common commands belong to no channel.
            asked = words[0].StartsWith('*') ? own : supply.selected ?? own;
            return asked.WriteAsync(bytes, cancellation);
        }

        public Task<byte[]> ReadAsync(TimeSpan timeout, CancellationToken cancellation) => (asked ?? own).ReadAsync(timeout, cancellation);

        public Task DiscardAsync(CancellationToken cancellation) => (asked ?? own).DiscardAsync(cancellation);
    }
}
