using static Station.Devices.Declare;

namespace Station.Devices;

/// <summary>The operands of the test pattern request. Its second byte means something else for each pattern.</summary>
internal static class Cxn0102Patterns
{
    private static readonly string[] Names =
    [
        "off", "colour-bars", "cross-hatch", "raster", "ramp", "circle", "cross", "circle-and-cross", "filled-circle",
        "filled-square", "checkerboard", "vertical-lines", "horizontal-lines", "squares", "colour-bars-and-ramp", "even-hatch",
        "equal-hatch",
    ];

    private static readonly string[] Cells = ["160", "80", "40", "20", "10"];

    public static Layout Layout { get; } = new(
    [
        Choice("pattern", U8(1), Names),
        Option("cells", Cells, "cross-hatch"),
        Option("direction", ["vertical-left", "vertical-right", "horizontal-upper", "horizontal-lower"], "ramp"),
        Option("size", ["auto", "full", "three-quarters", "half"], "circle", "filled-circle", "filled-square"),
        Option("lines", ["framed", "horizontal", "vertical"], "cross"),
        Number("squares", U8(2)).Otherwise(4).When("pattern", "checkerboard"),
        Number("pitch", U8(2), "px", max: 4).Otherwise(0).When("pattern", "vertical-lines", "horizontal-lines", "squares"),
        Number("cross_width", U8(2), "px", max: 200).Otherwise(0).When("pattern", "colour-bars-and-ramp"),
        Option("rows", ["20", "10", "20-thin", "10-thin"], "even-hatch"),
        Option("columns", [.. Cells, .. Cells.Select(count => $"{count}-thin")], "equal-hatch"),

        // A raster is a flat field in the background colour.
        .. Colour("background", 3, usual: 0),
        .. Colour("foreground", 6, usual: 255).Select(level => level.When("pattern", Names[1..])),
    ])
    {
        PaddedTo = 17,
    };

    /// <summary>Each pattern with its usual options, and flat fields in place of the raster.</summary>
    public static IReadOnlyDictionary<string, FieldValues> Named { get; } = new Dictionary<string, FieldValues>(
        Names.Except(["raster"]).Select(name => KeyValuePair.Create(name, new FieldValues { ["pattern"] = name })))
    {
        ["black"] = Flat(0, 0, 0),
        ["white"] = Flat(255, 255, 255),
        ["red"] = Flat(255, 0, 0),
        ["green"] = Flat(0, 255, 0),
        ["blue"] = Flat(0, 0, 255),
    };

    /// <summary>A flat field. The foreground gets the colour too, in case a firmware takes it from there.</summary>
    private static FieldValues Flat(int red, int green, int blue) => new()
    {
        ["pattern"] = "raster",
        ["background_red"] = red,
        ["background_green"] = green,
        ["background_blue"] = blue,
        ["foreground_red"] = red,
        ["foreground_green"] = green,
        ["foreground_blue"] = blue,
    };

    private static Field Option(string name, string[] choices, params string[] patterns) =>
        Choice(name, U8(2), choices).Otherwise(choices[0]).When("pattern", patterns);

    private static IEnumerable<Field> Colour(string name, int at, int usual) =>
    [
        Number($"{name}_red", U8(at)).Otherwise(usual),
        Number($"{name}_green", U8(at + 1)).Otherwise(usual),
        Number($"{name}_blue", U8(at + 2)).Otherwise(usual),
    ];
}
