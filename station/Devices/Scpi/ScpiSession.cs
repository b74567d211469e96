using System.Globalization;
using System.Text;
using Station.Domain;
using Station.Links;

namespace Station.Devices;

/// <summary>Lines to and from a SCPI instrument. Only queries answer; a bad command shows only in the error queue.</summary>
/// <param name="description">What messages call the instrument, such as "the supply on COM3".</param>
internal sealed class ScpiSession(IStreamLink link, Clock clock, string description)
{
    private const int MaxReplyLength = 1024;
    private const int MaxErrors = 32;

    /// <summary>Instruments send 9.9E37 for a reading beyond their range.</summary>
    private const double Overload = 9e37;

    public TimeSpan ReplyTimeout { get; init; } = TimeSpan.FromSeconds(2);

    public Task SendAsync(string line, CancellationToken cancellation) => line.Length > 0 && line.All(each => each is >= ' ' and <= '~')
        ? link.WriteAsync(Encoding.ASCII.GetBytes(line + "\n"), cancellation)
        : throw new BadInputException($"'{line}' cannot be sent to {description}: a SCPI command is one line of plain ASCII.");

    public async Task<string> QueryAsync(string query, CancellationToken cancellation)
    {
        await link.DiscardAsync(cancellation);
        await SendAsync(query, cancellation);
        var reply = await link.ReadToLineFeedAsync(clock, ReplyTimeout, MaxReplyLength, cancellation);
        var end = reply.IndexOf('\n', StringComparison.Ordinal);
        if (end >= 0 && end == reply.Length - 1 && reply.Length <= MaxReplyLength)
        {
            return reply.Trim();
        }

        // Whatever is still on its way would be taken for the next reply, so give it time to arrive, and drop it.
        await clock.WaitAsync(ReplyTimeout / 2, cancellation);
        await link.DiscardAsync(cancellation);
        throw Fault(
            reply.Length > MaxReplyLength ? $"answered '{query}' with more than {MaxReplyLength} bytes. Check its port's settings."
            : end >= 0 ? $"answered '{query}' with more than one line. Check that its echo is off and that nothing else uses it."
            : $"did not answer '{query}' within {(Value)ReplyTimeout.TotalSeconds} s. Check its cable, its power and its dialect.");
    }

    /// <summary>A finite number that is a real reading: an overload is a fault.</summary>
    public async Task<double> QueryNumberAsync(string query, CancellationToken cancellation)
    {
        var reply = await QueryAsync(query, cancellation);
        if (!double.TryParse(reply, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) || double.IsNaN(number))
        {
            throw Fault($"answered '{query}' with '{reply}', which is not a number. Check its dialect.");
        }

        return Math.Abs(number) < Overload ? number : throw Fault($"reports an overload for '{query}'. Check its range and wiring.");
    }

    /// <summary>Empties the error queue, and returns its entries, oldest first.</summary>
    public async Task<IReadOnlyList<string>> ReadErrorsAsync(string query, CancellationToken cancellation)
    {
        var errors = new List<string>();
        while (errors.Count < MaxErrors)
        {
            var entry = await QueryAsync(query, cancellation);
            if (!int.TryParse(entry.Split(',', ' ')[0], NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out var code))
            {
                throw Fault($"answered '{query}' with '{entry}', which is not an error code. Check its dialect.");
            }

            if (code == 0)
            {
                return errors;
            }

            errors.Add(entry);
        }

        throw Fault($"still has errors after {MaxErrors} were read, the first being {errors[0]}. Switch it off and on.");
    }

    public StationFaultException Fault(string what) => InstrumentFault.Of(description, what);
}
