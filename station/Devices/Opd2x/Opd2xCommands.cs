using static Station.Devices.Declare;

namespace Station.Devices;

/// <summary>The commands of the OPD2x software notes. Those that a DLPC3437 has too are declared with it.</summary>
internal static class Opd2xCommands
{
    public const int Width = 1280, Height = 720;

    // Port, colour format, bus width.
    private static readonly (int Code, string Name)[] Formats =
    [
        (0x40, "parallel-rgb565-16"), (0x41, "parallel-rgb666-18"), (0x42, "parallel-rgb888-8"), (0x43, "parallel-rgb888-24"),
        (0x50, "parallel-ycbcr666-18"), (0x51, "parallel-ycbcr888-24"), (0x60, "parallel-ycbcr422-8"), (0x61, "parallel-ycbcr422-16"),
        (0x70, "cpu-rgb565-8"), (0x71, "cpu-rgb565-16"), (0x72, "cpu-rgb666-8"), (0x73, "cpu-rgb666-16"), (0x74, "cpu-rgb666-18"),
        (0x75, "cpu-rgb888-8"), (0x76, "cpu-rgb888-16"), (0x77, "cpu-rgb888-24"),
        (0x80, "cpu-ycbcr666-8"), (0x81, "cpu-ycbcr666-16"), (0x82, "cpu-ycbcr666-18"),
        (0x83, "cpu-ycbcr888-8"), (0x84, "cpu-ycbcr888-16"), (0x85, "cpu-ycbcr888-24"),
        (0x90, "cpu-ycbcr422-8"), (0x91, "cpu-ycbcr422-16"), (0xA0, "bt656-ycbcr422-8"),
    ];

    // The notes list these only as replies. TI's current code has the one code 0 for them all.
    private static readonly (int Code, string Name)[] DsiFormats =
    [
        (0x00, "dsi"), (0x21, "dsi-rgb565"), (0x22, "dsi-rgb666"), (0x23, "dsi-rgb666-loose"), (0x24, "dsi-rgb888"),
        (0x30, "dsi-ycbcr422"),
    ];

    private static readonly DeviceCommand[] OfTheNotes =
    [
        .. Shared(
            "source", "test-pattern", "display-size", "curtain", "freeze", "input-size", "led-method", "led-enable",
            "led-current", "keystone", "keystone-pitch"),

        // The notes give the reply one byte. It is read as TI's six, since a short read is an error on these controllers.
        DisplayCommands.Look.ReplyIs(DisplayCommands.Look.Reply with { Alternative = new(Number("look", U8(1))) }),

        Setting("video-format", 0x07, 0x08, "The port, colour format and bus width of external video.", Choice("format", U8(1), Formats))
            .ReplyIs(new(Choice("format", U8(1), [.. Formats, .. DsiFormats]))),

        Setting("crop", 0x10, 0x11, "The part of the incoming picture that is shown.",
            Number("x", U16(1), "px"), Number("y", U16(3), "px"), Number("width", U16(5), "px"), Number("height", U16(7), "px")),

        Setting("orientation", 0x14, 0x15, "Flips the picture, or turns it 90° anticlockwise.",
            Flag("horizontal_flip", U8(1).Bit(1)), Flag("vertical_flip", U8(1).Bit(2)), Flag("rotate", U8(1).Bit(0))),

        Setting("3d-control", 0x20, 0x21, "Which frame is for which eye. Select look 8 first. The reply's bits are not documented.",
            Choice("reference", U8(1).Bit(1), "internal", "external"),
            Choice("dominant_eye", U8(1).Bit(5), "left", "right"),
            Flag("invert_reference", U8(1).Bit(6)))
            .ReplyIs(new(Number("bits", U8(1)))),
    ];

    private static readonly Dictionary<Dlpc34xxCapability, DeviceCommand[]> Optional = new()
    {
        [Dlpc34xxCapability.Status] = Shared("short-status", "system-status", "communication-status"),
        [Dlpc34xxCapability.Ids] = Shared("software-version", "controller-id", "dmd-id", "flash-version"),
        [Dlpc34xxCapability.Flash] = [.. FlashCommands.All],
        [Dlpc34xxCapability.Splash] = Shared("splash-select", "splash-header", "splash-execute"),
        [Dlpc34xxCapability.Training] = Shared("training", "training-profile"),
        [Dlpc34xxCapability.DutyCycles] = Shared("sequence-header"),
        [Dlpc34xxCapability.LedLimit] = Shared("led-max-current"),
        [Dlpc34xxCapability.Temperature] = Shared("temperature"),
    };

    public static IEnumerable<string> FormatNames => Formats.Select(format => format.Name);

    /// <summary>An OPD2x whose firmware allows this much beyond the notes.</summary>
    public static Dlpc34xxProfile Profile(params IReadOnlyCollection<Dlpc34xxCapability> capabilities) => new()
    {
        Commands = new("OPD2x", [.. OfTheNotes, .. capabilities.Distinct().SelectMany(capability => Optional[capability])]),
        Capabilities = capabilities,
        CommunicationStatusLength = 2,
        Patterns = PatternGenerator.Controller,
    };

    /// <summary>Null for a command of the notes, or an unknown one.</summary>
    public static Dlpc34xxCapability? CapabilityOf(string command) =>
        Optional.Where(group => group.Value.Any(each => each.Name == command))
            .Select(group => (Dlpc34xxCapability?)group.Key).FirstOrDefault();

    private static DeviceCommand[] Shared(params string[] names) => [.. names.Select(name => Dlpc34xxCommands.Family[name])];
}
