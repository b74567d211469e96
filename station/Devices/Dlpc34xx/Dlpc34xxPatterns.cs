namespace Station.Devices;

internal enum PatternGenerator
{
    /// <summary>67h. That this is the DLPC3437's true 1080p path is a guess.</summary>
    Fpga,

    /// <summary>0Bh.</summary>
    Controller,
}

/// <summary>Test patterns by a name alone, from either generator. Other sizes and colours are a command away.</summary>
internal sealed class Dlpc34xxPatterns(Dlpc34xx unit) : IPatternSource
{
    // The values of each generator's command, as they would be typed.
    private static readonly Dictionary<string, (string Controller, string Fpga)> Known = new(
        DisplayCommands.Colours.ToDictionary(colour => colour, colour => ($"solid {colour}", $"solid {colour}")))
    {
        ["horizontal-ramp"] = ("horizontal-ramp start=0 end=255", "horizontal-ramp peak=255"),
        ["vertical-ramp"] = ("vertical-ramp start=0 end=255", "vertical-ramp peak=255"),
        ["horizontal-lines"] = ("horizontal-lines line_width=1 gap=9", "horizontal-lines"),
        ["vertical-lines"] = ("vertical-lines line_width=1 gap=9", "vertical-lines"),
        ["diagonal-lines"] = ("diagonal-lines horizontal_spacing=15 vertical_spacing=15", "diagonal-lines"),
        ["grid"] = ("grid horizontal_line_width=1 horizontal_gap=9 vertical_line_width=1 vertical_gap=9", "grid"),
        ["checkerboard"] = ("checkerboard across=16 down=9", "checkerboard square=120"),
        ["colour-bars"] = ("colour-bars", "colour-bars"),
    };

    public static IReadOnlyCollection<string> Names => Known.Keys;

    /// <summary>Lights the LEDs at their present currents, with CAIC off so that the picture does not change them.</summary>
    public async Task ShowPatternAsync(string pattern, CancellationToken cancellation)
    {
        (string Command, string Values)[] choice = unit.Profile.Patterns == PatternGenerator.Fpga
            ? [("fpga-test-pattern", Known[pattern].Fpga), ("fpga-source", "test-pattern"), ("source", "external")]
            : [("test-pattern", Known[pattern].Controller), ("source", "test-pattern")];

        await unit.SetLedMethodAsync(LedMethod.Manual, cancellation);
        await unit.SetEachAsync([("freeze", "on"), .. choice, ("freeze", "off"), ("curtain", "off")], cancellation);
        await unit.EnableLedsAsync(red: true, green: true, blue: true, cancellation);
    }
}
