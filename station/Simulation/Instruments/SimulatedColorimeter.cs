using System.Globalization;
using Station.Domain;

namespace Station.Simulation;

/// <summary>A Konica Minolta CL-200A with one head. What it cannot take, or cannot take yet, it meets with silence.</summary>
/// <param name="illuminance">The true light on the head, in lux.</param>
internal sealed class SimulatedColorimeter(Clock clock, Func<Tristimulus> illuminance, Chance noise) : ISimulatedInstrument
{
    private const char Stx = '\x02';
    private const char Etx = '\x03';
    private const double ColourNoise = 0.0003;
    private const double LevelNoise = 0.003;
    private static readonly TimeSpan Never = TimeSpan.MaxValue;
    private static readonly TimeSpan LongWait = TimeSpan.FromMilliseconds(500);
    private static readonly TimeSpan ExtModeWait = TimeSpan.FromMilliseconds(175);

    private readonly LineBuffer input = new();
    private TimeSpan pcModeAt = Never;
    private TimeSpan heldAt = Never;
    private TimeSpan extModeAt = Never;
    private TimeSpan measuredAt;
    private ColorimeterReading previous = ColorimeterReading.None;
    private ColorimeterReading latest = ColorimeterReading.None;
    private double rangedForLux;

    public Chance Noise { get; set; } = noise;

    private ColorimeterReading Finished => clock.Now() >= measuredAt ? latest : previous;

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

    private string? Answer(string body)
    {
        var now = clock.Now();
        switch (body)
        {
            case "00541   ":
                (pcModeAt, heldAt, extModeAt) = (now + LongWait, Never, Never);
                return "0054    ";
            case var _ when now < pcModeAt:
                return null;
            case "99551  0":
                heldAt = now + LongWait;
                return null;
            case "004010  " when now < heldAt:
                return "0040 4  ";
            case "004010  ":
                extModeAt = now + ExtModeWait;
                return "0040    ";
            case "994021  " when now >= extModeAt:
                previous = Finished;
                (latest, measuredAt) = (Measure(), now + LongWait);
                return null;
            case ['0', '0', '0', '1' or '2' or '3' or '8', '1', '2' or '3', '0', '0' or '1']:
                return body[..4] + Finished.Report(body[2..4]);
            default:
                return null;
        }
    }

    private ColorimeterReading Measure()
    {
        var light = illuminance();

        // A tenfold change of level costs one measurement, which still holds the old values.
        var jump = Math.Max(light.Y, 1) / Math.Max(rangedForLux, 1);
        rangedForLux = light.Y;
        if (jump is > 10 or < 0.1)
        {
            return previous with { Range = ColorimeterReading.RangeChanging };
        }

        return light.Y <= 0 ? ColorimeterReading.Of(0, default) : ColorimeterReading.Of(
            light.Y * Noise.Normal(1, LevelNoise),
            new Chromaticity(Noise.Normal(light.Chromaticity.X, ColourNoise), Noise.Normal(light.Chromaticity.Y, ColourNoise)));
    }
}
