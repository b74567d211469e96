using Station.Domain;
using Station.Links;

namespace Station.Sequences;

/// <summary>Refuses transfers while the unit is off. Its silence would be taken for a fault, and the mistake is the sequence's.</summary>
internal sealed class PoweredBus(II2cLink link, PowerState state) : II2cLink
{
    private II2cLink Link => state.Settings is null || state.IsParked
        ? throw new StationFaultException("The unit is not running. Put this step after a 'power.on' that starts it.")
        : link;

    public Task WriteAsync(byte address, ReadOnlyMemory<byte> bytes, CancellationToken cancellation) =>
        Link.WriteAsync(address, bytes, cancellation);

    public Task<byte[]> ReadAsync(byte address, int count, CancellationToken cancellation) => Link.ReadAsync(address, count, cancellation);

    public Task<byte[][]> AskAsync(byte address, ReadOnlyMemory<byte> request, int count, int times, CancellationToken cancellation) =>
        Link.AskAsync(address, request, count, times, cancellation);
}
