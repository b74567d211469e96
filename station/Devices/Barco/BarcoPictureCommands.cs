using static Station.Devices.BarcoDeclare;
using static Station.Devices.Declare;

namespace Station.Devices;

/// <summary>What the projector shows, and how.</summary>
internal static class BarcoPictureCommands
{
    private const byte RedItem = 0x43, BlueItem = 0x44, GammaItem = 0x70;

    private static readonly (int, string)[] Temperatures =
    [
        (0, "projector-white"), (1, "custom-from-white"), (2, "custom-from-preset"),
        (32, "3200k"), (54, "5400k"), (65, "6500k"), (93, "9300k"),
    ];

    private static readonly (int Item, string Name)[] Edges =
        [(0x4C, "blanking-top"), (0x4D, "blanking-bottom"), (0x4E, "blanking-left"), (0x4F, "blanking-right")];

    private static readonly Field Stepped = Choice("setting", U8(1),
        [(RedItem, "red-balance"), (BlueItem, "blue-balance"), (GammaItem, "gamma"), .. Edges]);

    private static readonly Field Speed = Choice("speed", U8(2), "fast", "slow").Otherwise("fast");

    public static readonly (int Code, string Name)[] PlainPatterns =
    [
        (0x01, "convergence-green"), (0x02, "convergence-red-green"), (0x03, "convergence-blue-green"), (0x04, "hatch"),
        (0x19, "checkerboard"), (0x1A, "colour-bars"), (0x1B, "multiburst"), (0x1C, "outline"), (0x23, "alphanumerics"),
    ];

    private static readonly Field[] PatternFields =
    [
        Choice("pattern", U8(1),
        [
            .. PlainPatterns, (0x20, "purity"), (0x21, "convergence-all"), (0x22, "letter"),
            (0x24, "coarse-levelling"), (0x25, "fine-levelling"),
        ]),
        Constant(U8(2), 0x20).When("pattern", "convergence-all"),
        Number("ascii", U8(2), min: ' ', max: '~').When("pattern", "letter"),
        Choice("colour", U8(2), (1, "red"), (2, "green"), (3, "blue")).When("pattern", "coarse-levelling", "fine-levelling"),
        Number("position", U8(3), min: 1, max: 6).When("pattern", "coarse-levelling", "fine-levelling"),
        Number("level", U8(4)).When("pattern", "fine-levelling"),
    ];

    // The byte for inverting is optional, and follows whatever else the pattern has.
    public static readonly DeviceCommand TestPattern = Order("pattern", 0x41,
        "Shows an internal pattern. Purity is a flat field in the colour of palette entry 1.",
        new Layout(
        [
            .. PatternFields,
            Flag("inverted", U8(2)).When("pattern", [.. PlainPatterns.Select(pattern => pattern.Name)]),
            Flag("inverted", U8(3)).When("pattern", "convergence-all", "letter"),
            Flag("inverted", U8(4)).When("pattern", "coarse-levelling"),
            Flag("inverted", U8(5)).When("pattern", "fine-levelling"),
        ])
        { Alternative = new(PatternFields) });

    public static readonly DeviceCommand Palette = Order("palette", 0x0F,
        "Sets a palette entry. Models differ in the scale of a colour, but 0 is none and 65535 is full on all.",
        Number("entry", U8(1), min: 1, max: 63),
        Number("red", BigEndian(U16(2))), Number("green", BigEndian(U16(4))), Number("blue", BigEndian(U16(6))));

    public static readonly DeviceCommand RedBalance = Item("red-balance", RedItem, "Red as a multiple of green.", Ratio(at: 2));

    public static readonly DeviceCommand BlueBalance = Item("blue-balance", BlueItem, "Blue as a multiple of green.", Ratio(at: 2));

    public static readonly DeviceCommand Temperature = Item("colour-temperature", 0x45, "The white that the projector shows.",
        Choice("temperature", U8(2), Temperatures));

    public static readonly DeviceCommand MuteOn = SubOrder("mute-on", 0x27, 0x3E, "Blacks out the picture.");

    public static readonly DeviceCommand MuteOff = SubOrder("mute-off", 0x26, 0x3E, "Shows the picture again.");

    public static readonly DeviceCommand Mute = SubQuery("mute", 0x21, 0x3E, "Whether the picture is muted.", Flag("muted", U8(2)));

    public static readonly DeviceCommand Source = Setting("source", 0x31, 0x32, "The source that is shown.",
        Number("source", U8(1), min: 1));

    public static readonly DeviceCommand LeaveMenus = SubOrder("leave-menus", 0x42, 0x01, "Leaves one menu, or all.",
        Choice("menus", U8(2), (0x01, "one"), (0xFF, "all")).Otherwise("all"));

    public static IEnumerable<DeviceCommand> All =>
    [
        TestPattern, Palette, RedBalance, BlueBalance, Temperature, MuteOn, MuteOff, Mute, Source, LeaveMenus,
        PresetBalance("red", RedItem), PresetBalance("blue", BlueItem),

        Item("contrast", 0x01, "The picture's contrast.", Number("value", U8(2))),
        Item("brightness", 0x02, "The picture's brightness.", Number("value", U8(2))),
        Item("gamma", GammaItem, "The picture's gamma, as a code.", Number("value", U8(2))),
        .. Edges.Select(edge =>
            Item(edge.Name, (byte)edge.Item, "How much of this edge is blanked.", Number("value", BigEndian(U16(2))))),
        Item("mounting", 0x24, "How the projector is installed.",
            Choice("mounting", U8(2), (0x40, "front-table"), (0x80, "front-ceiling"), (0x00, "rear-table"), (0xC0, "rear-ceiling"))),

        Order("step-up", 0x22, "Raises a setting by one step.", Stepped),
        Order("step-down", 0x23, "Lowers a setting by one step.", Stepped),
        Order("contrast-up", 0x01, "Raises the contrast by one step."),
        Order("contrast-down", 0x02, "Lowers the contrast by one step."),
        Order("brightness-up", 0x03, "Raises the brightness by one step."),
        Order("brightness-down", 0x04, "Lowers the brightness by one step."),

        SubOrder("freeze-on", 0x27, 0x23, "Freezes the picture."),
        SubOrder("freeze-off", 0x26, 0x23, "Lets the picture move again."),
        Order("text-on", 0x0D, "Allows text on the screen."),
        Order("text-off", 0x0E, "Keeps text off the screen."),
        SubOrder("shutter-open", 0x22, 0x42, "Opens the optional shutter.", Speed),
        SubOrder("shutter-close", 0x23, 0x42, "Closes the optional shutter.", Speed),
        SubQuery("shutter", 0x21, 0x42, "Where the optional shutter is.", Choice("shutter", U8(2), "closed", "open", "undetermined")),
        SubOrder("logo", 0xF1, 0x01, "Shows or hides the logo.", Choice("logo", U8(2), "off", "on")),
    ];

    private static Field Ratio(int at) => Number("ratio", U8(at), step: 0.01m, max: ColourBalance.Highest);

    /// <summary>Whether the answer repeats the preset's code is not known, so both forms are taken.</summary>
    private static DeviceCommand PresetBalance(string colour, byte item)
    {
        var (which, preset) = (Constant(U8(1), item), Choice("temperature", U8(2), Temperatures));
        return Query($"preset-{colour}-balance", 0x21, $"The {colour} balance of a colour temperature.",
            new Layout(which, Ratio(at: 2)) { Alternative = new(which, preset, Ratio(at: 3)) }).Given(which, preset);
    }
}
