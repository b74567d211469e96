using System.Globalization;
using Station.Domain;

namespace Station.Simulation;

/// <summary>A Konica Minolta CL-200A with heads numbered from 0. What it cannot take, or cannot take yet, it meets with silence.</summary>
/// <param name="portDelay">How long a request may have been held up on its way here, which is no fault of the driver's.</param>
internal sealed class SimulatedColorimeter(Clock clock, IReadOnlyList<ColorimeterHead> heads, Func<TimeSpan> portDelay)
    : ISimulatedInstrument
{
    private const char Stx = '\x02';
    private const char Etx = '\x03';
    private static readonly TimeSpan Never = TimeSpan.MaxValue;

    private readonly LineBuffer input = new();
    private TimeSpan pcModeAt = Never;
    private TimeSpan heldAt = Never;

    private TimeSpan LongWait => Wait(milliseconds: 500);

    private TimeSpan ExtModeWait => Wait(milliseconds: 175);

    public byte[] Receive(ReadOnlySpan<byte> bytes) => input.Feed(bytes, line =>
    {
        var frame = line[Math.Max(0, line.LastIndexOf(Stx))..] + "\n";
        return frame.Length == 14 && frame == Frame(frame[1..9]) && Answer(frame[1..9]) is { } reply ? Frame(reply) : null;
    });

    private static string Frame(string body)
    {
        var check = body.Aggregate((int)Etx, (sum, character) => sum ^ character);
        return string.Create(CultureInfo.InvariantCulture, $"{Stx}{body}{Etx}{check:X2}\r\n");
    }

    private TimeSpan Wait(int milliseconds) => TimeSpan.FromMilliseconds(milliseconds) - portDelay();

    private string? Answer(string body)
    {
        var now = clock.Now();
        switch (body)
        {
            case "00541   ":
                (pcModeAt, heldAt) = (now + LongWait, Never);
                foreach (var head in heads)
                {
                    head.ExtModeAt = Never;
                }

                return "0054    ";
            case var _ when now < pcModeAt:
                return null;
            case "99551  0":
                heldAt = now + LongWait;
                return null;
            case "994021  ":
                foreach (var head in heads.Where(head => now >= head.ExtModeAt))
                {
                    head.Trigger(now, LongWait);
                }

                return null;
            default:
                return int.TryParse(body[..2], NumberStyles.None, CultureInfo.InvariantCulture, out var number)
                    && heads.ElementAtOrDefault(number) is { IsConnected: true } asked
                    && Answer(asked, body[2..], now) is { } reply ? body[..4] + reply : null;
        }
    }

    private string? Answer(ColorimeterHead head, string request, TimeSpan now)
    {
        switch (request)
        {
            case "4010  " when head.Error is >= '1' and <= '3':
                return $" {head.Error}  ";
            case "4010  " when now < heldAt:
                return " 4  ";
            case "4010  ":
                (head.ExtModeAt, head.Error) = (now + ExtModeWait, head.Error == '4' ? null : head.Error);
                return "    ";
            case ['0', '1' or '2' or '3' or '8', '1', '2' or '3', '0', '0' or '1']:
                return head.Report(request[..2], now);
            default:
                return null;
        }
    }
}
