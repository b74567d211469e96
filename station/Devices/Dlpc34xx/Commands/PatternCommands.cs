using static Station.Devices.Declare;

namespace Station.Devices;

/// <summary>The two test pattern generators. They number both their patterns and their colours differently.</summary>
internal static class PatternCommands
{
    private static readonly string[] Ramps = ["horizontal-ramp", "vertical-ramp"];
    private static readonly string[] Lines = ["horizontal-lines", "vertical-lines"];
    private static readonly string[] TwoColours = [.. Lines, "diagonal-lines", "grid", "checkerboard"];
    private static readonly double[] Spacings = [3, 7, 15, 31, 63, 127, 255];

    // Each pattern takes exactly the bytes that it uses. The reply is padded.
    private static readonly Layout ControllerPattern = new(
        Choice("pattern", U8(1).Bits(3, 0),
            "solid", "horizontal-ramp", "vertical-ramp", "horizontal-lines", "diagonal-lines", "vertical-lines", "grid",
            "checkerboard", "colour-bars"),
        Choice("foreground", U8(2).Bits(6, 4), DisplayCommands.Colours).Otherwise("white")
            .When("pattern", ["solid", .. Ramps, .. TwoColours]),
        Choice("background", U8(2).Bits(2, 0), DisplayCommands.Colours).Otherwise("black").When("pattern", TwoColours),
        Number("start", U8(3)).When("pattern", Ramps),
        Number("end", U8(4)).When("pattern", Ramps),
        Number("line_width", U8(3), "px").When("pattern", Lines),
        Number("gap", U8(4), "px").When("pattern", Lines),
        Number("horizontal_spacing", U8(3), "px", oneOf: Spacings).When("pattern", "diagonal-lines"),
        Number("vertical_spacing", U8(4), "px", oneOf: Spacings).When("pattern", "diagonal-lines"),
        Number("horizontal_line_width", U8(3), "px").When("pattern", "grid"),
        Number("horizontal_gap", U8(4), "px").When("pattern", "grid"),
        Number("vertical_line_width", U8(5), "px").When("pattern", "grid"),
        Number("vertical_gap", U8(6), "px").When("pattern", "grid"),
        Number("across", U16(3).Bits(10, 0)).When("pattern", "checkerboard"),
        Number("down", U16(5).Bits(10, 0)).When("pattern", "checkerboard"),
        Flag("border", U8(1).Bit(7)))
    {
        Rules =
        [
            ("a ramp's start is below its end", values => !values.ContainsKey("start") || values.Number("start") < values.Number("end")),
            ("the two spacings of diagonal lines are equal",
                values => values.GetValueOrDefault("horizontal_spacing") == values.GetValueOrDefault("vertical_spacing")),
        ],
    };

    private static readonly Layout FpgaPattern = new(
        Choice("pattern", U8(1).Bits(3, 0),
            "solid", "grid", "horizontal-ramp", "vertical-ramp", "checkerboard", "horizontal-lines", "vertical-lines",
            "diagonal-lines", "actuator-calibration", "3d", "colour-bars", "frame-and-cross"),
        Choice("colour", U8(1).Bits(6, 4), "black", "blue", "red", "magenta", "green", "cyan", "yellow", "white").Otherwise("white"),
        Number("peak", U8(2)).When("pattern", Ramps),
        Number("square", U8(2), "px", step: 4).When("pattern", "checkerboard"),
        Choice("subframes", U8(2), (0, "hd"), (3, "full-hd")).When("pattern", "actuator-calibration"),
        Number("x", U8(2).Bits(7, 4), "sixteenths").When("pattern", "frame-and-cross"),
        Number("y", U8(2).Bits(3, 0), "sixteenths").When("pattern", "frame-and-cross"),
        Flag("border", U8(1).Bit(7)))
    {
        PaddedTo = 2,
    };

    public static IEnumerable<DeviceCommand> All =>
    [
        Setting("test-pattern", 0x0B, 0x0C, "The controller's own pattern, shown when the source is test-pattern.", ControllerPattern)
            .ReplyIs(ControllerPattern with { PaddedTo = 6, Rules = [] }),

        Setting("fpga-test-pattern", 0x67, 0x68, "The FPGA's pattern, shown when the source is external and fpga-source is test-pattern.",
            FpgaPattern),
    ];
}
