using static Station.Devices.Declare;

namespace Station.Devices;

/// <summary>The OPM-4240's commands. Bytes are counted from the one after the ID. No write has a reply.</summary>
internal static class OrionCommands
{
    private const string NeedsSignal = "Ignored in stand-by and without an input signal.";

    public static readonly (int Code, string Name)[] Inputs =
        [(0x0C, "pc"), (0x0E, "dvi"), (0x0D, "dtv"), (0x07, "dvd"), (0x05, "s-video"), (0x02, "video")];

    public static readonly DeviceCommand ElapsedTime = Query("elapsed-time", 0x78,
        "The running time as a raw count, probably of hours.", DigitsField.Number("elapsed", Bytes(1, 6)));

    public static readonly DeviceCommand Serial = Setting("serial", 0x76, 0x75,
        "The serial number, which the image-processing board keeps.", DigitsField.Text("serial", Bytes(1, 8)));

    public static readonly DeviceCommand AutoCalibration = Order("auto-calibration", 0x80,
        "Trims the ADC of the PC, DTV or DVD input against 100 % eight-colour bars from outside. It is no white balance.");

    public static readonly DeviceCommand DefaultLoad = Order("default-load", 0x81,
        "Puts every picture control back to its built-in value.")
        .Dangerous("the adjusted values are lost.");

    // The reply's second byte is 0 in one manual and 1 in another. The order of the value's bytes is inferred.
    public static readonly DeviceCommand Bic = Setting("bic", 0x6A, 0x6A, "A 32-bit register of the burn-in compensation.", BicWrite(4))
        .Given(Constant(U8(1), 4), Constant(U8(2), 1), Number("register", U8(3)))
        .ReplyIs(new(Constant(U8(1), 4), Constant(U8(2).Bits(7, 1), 0), Number("register", U8(3)), Number("value", BigEndian(U32(4)))))
        .Dangerous(Undocumented);

    public static readonly IReadOnlyList<DeviceCommand> Gains = Colours("gain", 0xAC);

    public static readonly IReadOnlyList<DeviceCommand> Offsets = Colours("offset", 0xB0);

    public static readonly DeviceCommand PowerOn = Order("power-on", 0x40, Borrowed("Leaves stand-by."));

    public static readonly DeviceCommand PowerOff = Order("power-off", 0x41, Borrowed("Goes to stand-by."));

    public static readonly DeviceCommand PatternOff = Order("pattern-off", 0x5B, Borrowed("Shows the input again."));

    public static readonly IReadOnlyDictionary<ScreenColour, DeviceCommand> Patterns = new Dictionary<ScreenColour, DeviceCommand>
    {
        [ScreenColour.Red] = Order("pattern-red", 0x57, Borrowed("Fills the screen with red.")),
        [ScreenColour.Green] = Order("pattern-green", 0x58, Borrowed("Fills the screen with green.")),
        [ScreenColour.Blue] = Order("pattern-blue", 0x59, Borrowed("Fills the screen with blue.")),
        [ScreenColour.White] = Order("pattern-white", 0x5A, Borrowed("Fills the screen with white.")),
    };

    public static readonly DeviceCommand Status = Query("status", 0x87, Borrowed("The status block."),
        Choice("input", U8(1), Inputs),
        Number("resolution", U8(2)),
        Flag("power", U8(3)),
        Flag("bic", U8(4)),
        Flag("global_offset", U8(5)),
        Choice("colour_temperature", U8(6), "normal", "studio"),
        Flag("auto_power", U8(7)),
        new DigitsField("firmware", Bytes(8, 13), date => $"20{date[..2]}-{date[2..4]}-{date[4..]}"),
        Number("zoom", U8(14), min: 1, max: 9),
        DigitsField.Text("serial", Bytes(15, 22)),
        DigitsField.Number("elapsed", Bytes(23, 28)),
        new OrionTemperatureField("temperature", U8(29)),
        Choice("fan", U8(30), (0x30, "good"), (0x31, "fault")));

    /// <summary>With the usual codes. <see cref="OrionProfile.Commands"/> has those of a product.</summary>
    public static IReadOnlyList<DeviceCommand> All { get; } =
    [
        ElapsedTime, Serial, AutoCalibration, DefaultLoad, Bic,
        Order("bic-8", 0x6A, "An 8-bit register of the burn-in compensation. None is known.", BicWrite(1)).Dangerous(Undocumented),
        Order("bic-16", 0x6A, "A 16-bit register of the burn-in compensation. None is known.", BicWrite(2)).Dangerous(Undocumented),

        .. Gains, .. Offsets,
        Level("brightness", 0x8A, 100, $"The picture's brightness. {NeedsSignal}"),
        Level("contrast", 0x8B, 100, $"The picture's contrast. {NeedsSignal}"),
        Level("sharpness", 0x8C, 28, $"The picture's sharpness. {NeedsSignal}"),
        Level("colour", 0x8D, 100, $"Saturation, except on PC and DVI. {NeedsSignal}"),
        Level("tint", 0x8E, 90, $"Hue, except on PC and DVI. {NeedsSignal}"),

        Order("auto-tracking", 0x4A, "Finds the tracking of the PC input."),
        Query("tracking", 0x4B, "The tracking of the PC input.",
            Number("frequency", U8(1)), Number("phase", U8(2)), Number("line_start", U8(3)), Number("pixel_start", U8(4))),
        Level("tracking-frequency", 0x4C, 255, "The sampling frequency of the PC input."),
        Level("tracking-phase", 0x4D, 255, "The sampling phase of the PC input."),
        Level("tracking-line-start", 0x4E, 255, "The first line of the PC input."),
        Level("tracking-pixel-start", 0x4F, 255, "The first pixel of the PC input."),

        PowerOn, PowerOff, Status, .. Patterns.Values, PatternOff,
        Order("show-input", 0x42, Borrowed("Shows the input and its resolution on the screen.")),
        Order("auto-power-on", 0x62, Borrowed("Switches auto-power on.")),
        Order("auto-power-off", 0x63, Borrowed("Switches auto-power off.")),
        Order("colour-temperature-normal", 0xB3, Borrowed("Selects 9300 K.")),
        Order("colour-temperature-studio", 0xB4, Borrowed("Selects 3600 K.")),
        Query("raw-temperature", 0x7F, Borrowed("A reply of unknown layout; status has the temperature."), new RawReplyField("data")),
        Query("raw-picture-controls", 0x88, Borrowed("The picture controls, in an unknown layout."), new RawReplyField("data")),
        Order("factory-save", 0x82, Borrowed("Saves the picture controls as the factory's."))
            .Dangerous("the factory's values are overwritten."),
        Order("factory-load", 0x83, Borrowed("Loads the factory's picture controls.")).Dangerous("the adjusted values are lost."),
    ];

    private static string Undocumented => "the registers are not documented, and they guard the panel against burn-in.";

    /// <summary>The OPM-4240's codes for this are not known, so a product gives them.</summary>
    public static DeviceCommand SelectInput(string input, IReadOnlyList<byte> code) => Order(
        $"input-{input}", code[0], $"Selects the {input} input.",
        [.. code.Skip(1).Select((operand, at) => Constant(U8(at + 1), operand))]);

    private static string Borrowed(string summary) => $"{summary} Unconfirmed: the code is that of sister models.";

    private static DeviceCommand Level(string name, int code, int most, string summary) =>
        Order(name, (byte)code, summary, Number("value", U8(1), max: most));

    private static DeviceCommand[] Colours(string what, int redCode)
    {
        return [Of("red", redCode), Of("green", redCode + 1), Of("blue", redCode + 2)];

        DeviceCommand Of(string colour, int code) =>
            Level($"{colour}-{what}", code, OrionLevels.Highest, $"The white balance's {colour} {what}. {NeedsSignal}");
    }

    private static Field[] BicWrite(int width) =>
        [Constant(U8(1), width), Constant(U8(2), 0), Number("register", U8(3)), Number("value", BigEndian(Bytes(4, 3 + width)))];
}
