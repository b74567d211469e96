using Station.Domain;

namespace Station.Simulation;

/// <summary>One head of the CL-200A. Its settable properties are for tests to make it misbehave.</summary>
/// <param name="illuminance">The true light on it, in lux.</param>
internal sealed class ColorimeterHead(Func<Tristimulus> illuminance, Chance noise)
{
    private const double ColourNoise = 0.0003;
    private const double LevelNoise = 0.003;

    private TimeSpan measuredAt;
    private ColorimeterReading previous = ColorimeterReading.None;
    private ColorimeterReading latest = ColorimeterReading.None;
    private double rangedForLux;

    public bool IsConnected { get; set; } = true;

    /// <summary>The ERR character of every reading. ERR 4 lasts until the head is put in EXT mode again.</summary>
    public char? Error { get; set; }

    public bool BatteryIsLow { get; set; }

    /// <summary>This many of the next measurements end in a change of range.</summary>
    public int RangeChanges { get; set; }

    internal Chance Noise { get; set; } = noise;

    /// <summary>From when it obeys triggers.</summary>
    internal TimeSpan ExtModeAt { get; set; } = TimeSpan.MaxValue;

    internal void Trigger(TimeSpan now, TimeSpan takes)
    {
        previous = Finished(now);
        (latest, measuredAt) = (Measure(), now + takes);
    }

    internal string Report(string command, TimeSpan now) =>
        (Finished(now) with { Error = Error ?? Finished(now).Error }).Report(command, BatteryIsLow);

    private ColorimeterReading Finished(TimeSpan now) => now >= measuredAt ? latest : previous;

    private ColorimeterReading Measure()
    {
        var light = illuminance();

        // A tenfold change of level costs one measurement, which still holds the old values.
        var jump = Math.Max(light.Y, 1) / Math.Max(rangedForLux, 1);
        rangedForLux = light.Y;
        if (jump is > 10 or < 0.1 || RangeChanges > 0)
        {
            RangeChanges = Math.Max(0, RangeChanges - 1);
            return previous with { Range = ColorimeterReading.RangeChanging };
        }

        return light.Y <= 0 ? ColorimeterReading.Of(0, default) : ColorimeterReading.Of(
            light.Y * Noise.Normal(1, LevelNoise),
            new Chromaticity(Noise.Normal(light.Chromaticity.X, ColourNoise), Noise.Normal(light.Chromaticity.Y, ColourNoise)));
    }
}
