using Station.Domain;
using static Station.Devices.Declare;

namespace Station.Devices;

/// <summary>
/// The module's requests. Bytes are counted from the first operand, and in a reply from the first byte after the result.
/// 09h is left out on purpose: it overwrites the factory's values for good. Updates are in <see cref="Cxn0102Update"/>.
/// </summary>
internal static class Cxn0102Commands
{
    /// <summary>The five lasers in the order of the wire. R0 is the reference.</summary>
    public static readonly IReadOnlyList<string> Lasers = ["r0", "r1", "g0", "g1", "b"];

    // The failure lock's address, 01 24 10 06 00 on the wire.
    private static readonly Field LockAddress = Constant(Bytes(1, 5), 0x00_06_10_24_01);

    public static readonly DeviceCommand StartInput = Order("start-input", 0x01, "Shows the video input: from Ready to Active.");

    public static readonly DeviceCommand StopInput = Order("stop-input", 0x02, "Back to Ready and the opening picture.");

    public static readonly DeviceCommand StopInputTo = Order("stop-input-to", 0x0C, "Back to Ready, with a choice of picture.",
        Choice("picture", U8(1), (0, "opening"), (1, "black"), (2, "opening-as-mute"), (4, "frozen")));

    public static readonly DeviceCommand Mute = Order("mute", 0x03, "Hides the picture, or shows it again.",
        Choice("picture", U8(1), (0, "off"), (1, "black"), (2, "opening"), (4, "frozen")));

    public static readonly DeviceCommand Save = Order("save", 0x07, "Stores live settings in flash, so that they outlast a reboot.",
        Choice("geometry", U8(3), "no", "all", "flip").Otherwise("no"),
        Choice("optics", U8(4), "no", "all", "alignment", "biphase").Otherwise("no"),
        Flag("picture_quality", U8(5)));

    public static readonly DeviceCommand FactoryValues =
        Order("factory-values", 0x08, "Loads the factory's values into the live settings, without saving them.");

    public static readonly DeviceCommand ShutDown =
        Order("shut-down", 0x0B, "Stops the module, so that its power may go.", Constant(U8(1), 0));

    public static readonly DeviceCommand Reboot =
        Order("reboot", 0x0B, "Starts again from flash, and waits until it has.", Constant(U8(1), 1));

    public static readonly DeviceCommand Geometry = Setting("geometry", 0x26, 0x25, "Keystone correction and flips.",
        new Layout([.. Placement, Constant(U8(4), 0x64)]) { PaddedTo = 9 })
        .ReplyIs(new(Placement) { PaddedTo = 9 });

    public static readonly DeviceCommand Alignment = Setting("alignment", 0x28, 0x27, "Each laser's offset: right and down.",
        new Layout(
        [
            .. Lasers.Select((laser, index) => Signed($"{laser}_horizontal", 1 + index, 120, "px/8")),
            .. Lasers.Select((laser, index) => Number($"{laser}_vertical", U8(6 + index), "px/2", max: 20)),
        ])
        {
            PaddedTo = 13,
            Rules = [Near("r0_vertical", "r1_vertical"), Near("g0_vertical", "g1_vertical")],
        });

    public static readonly DeviceCommand Biphase = Setting("biphase", 0x2A, 0x29, "The phase between the two directions of scan.",
        Number("biphase", U32(1), min: -100, max: 100, sign: Sign.TwosComplement));

    public static readonly EasyMode EasyAlignment = EasyMode.Declare("alignment", 0x32, Cxn0102Mode.EasyAlignment, stages: 8);

    public static readonly EasyMode EasyBiphase = EasyMode.Declare("biphase", 0x36, Cxn0102Mode.EasyBiphase, stages: 1);

    public static readonly DeviceCommand PictureQuality = Setting(
        "picture-quality", 0x41, 0x40, "All five picture settings at once. Written only while Active.",
        new Layout([Contrast(1), Brightness(2), .. Pair("hue", 3), .. Pair("saturation", 5), Sharpness(8)]) { PaddedTo = 9 });

    public static readonly DeviceCommand Temperature = Query("temperature", 0xA0, "The temperature, and where it mutes and stops.",
        new ReadingField("temperature", U8(1)), Number("mute_above", U8(2), "°C"), Number("stop_above", U8(3), "°C"));

    public static readonly DeviceCommand RunningTime =
        Query("running-time", 0xA1, "How long it has run in all.", Number("running_time", U32(1), "s"));

    public static readonly DeviceCommand Versions = Query("versions", 0xA2, "Of the firmware, parameters and opening picture.",
        Version("firmware_version", 1), Version("parameter_version", 5), Version("splash_version", 9));

    public static readonly DeviceCommand TestPattern =
        Order("test-pattern", 0xA3, "One of the module's own patterns. Only while Ready.", Cxn0102Patterns.Layout);

    public static readonly DeviceCommand Lot =
        Query("lot", 0xB2, "Sony's LOT number, whose meaning is not published.", Words("lot", 3));

    public static readonly DeviceCommand Serial =
        Query("serial", 0xB4, "Sony's serial number, whose meaning is not published.", Words("serial", 2));

    public static readonly DeviceCommand Lock = Query("lock", 0xCA, "Whether the module has locked itself after a laser fault.",
        Constant(U8(1), 1), Flag("locked", U8(2)))
        .Given(LockAddress);

    public static readonly DeviceCommand Unlock =
        Order("unlock", 0xCB, "Clears the failure lock.", new Layout(LockAddress) { PaddedTo = 6 })
            .Dangerous("the lock guards against abnormal laser emission, and a module that locks again must not be used.");

    public static CommandSet Set { get; } = new("CXN0102",
    [
        StartInput, StopInput, StopInputTo, Mute, Save, FactoryValues, ShutDown, Reboot, Geometry, Alignment, Biphase,
        .. EasyAlignment.Commands, .. EasyBiphase.Commands,
        PictureQuality,
        Setting("brightness", 0x43, 0x42, "An offset on Y. Written only while Active.", Brightness(1)),
        Setting("contrast", 0x45, 0x44, "The gain of Y, in sixteenths from 1. Written only while Active.", Contrast(1)),
        Setting("hue", 0x47, 0x46, "Turns U and V, in sixteenths. Written only while Active.", Pair("hue", 1)),
        Setting("saturation", 0x49, 0x48, "The gains of U and V. Written only while Active.", Pair("saturation", 1)),
        Setting("sharpness", 0x4F, 0x4E, "0 is off. Written only while Active.", Sharpness(1)),
        Temperature, RunningTime, Versions, TestPattern, Lot, Serial, Lock, Unlock,
    ]);

    private static Field[] Placement =>
    [
        Signed("pan", 1, 30, "°"),
        Number("tilt", U8(2), "°", min: -20, max: 30, sign: Sign.TwosComplement),
        Choice("flip", U8(3), "none", "left-right", "up-down", "both"),
    ];

    /// <summary>A request as it is written: the opcode, the number of operands, and those.</summary>
    /// <exception cref="BadInputException">A value is missing, unknown or out of range.</exception>
    public static byte[] Frame(Request request, FieldValues? values = null)
    {
        var operands = request.Parameters.Encode(values ?? []);
        return [request.Opcode, (byte)operands.Length, .. operands];
    }

    /// <summary>Whether the write is answered only if it fails.</summary>
    public static bool IsSilent(byte opcode) =>
        opcode is 0x26 or 0x28 or 0x2A or 0x41 or 0x43 or 0x45 or 0x47 or 0x49 or 0x4F or 0xA3;

    /// <summary>Whether losing power before the request's Notify can leave the module unable to boot.</summary>
    public static bool WritesFlash(byte opcode) =>
        opcode is 0x07 or 0x32 or 0x35 or 0x36 or 0x39 or 0xCB || Cxn0102Update.Starts(opcode);

    /// <summary>Whether the write can put light on the screen.</summary>
    public static bool CanEmit(DeviceCommand command) =>
        command == Reboot || command.Write?.Opcode is 0x01 or 0x02 or 0x03 or 0x0C or 0x32 or 0x36 or 0xA3;

    public static string Describe(byte opcode) => opcode == ShutDown.Write!.Opcode
        ? "shut-down or reboot (0Bh)"
        : $"{Set.WithOpcode(opcode)?.Name ?? Cxn0102Update.NameOf(opcode) ?? "a command"} ({opcode:X2}h)";

    private static Field Signed(string name, int at, int most, string? unit = null) =>
        Number(name, U8(at), unit, min: -most, max: most, sign: Sign.TwosComplement);

    private static Field Brightness(int at) => Signed("brightness", at, 31);

    private static Field Contrast(int at) => Signed("contrast", at, 15);

    private static Field Sharpness(int at) => Number("sharpness", U8(at), max: 6);

    private static Field[] Pair(string name, int at) => [Signed($"{name}_u", at, 15), Signed($"{name}_v", at + 1, 15)];

    private static Field[] Words(string name, int count) =>
        [.. Enumerable.Range(0, count).Select(word => Number($"{name}_word_{word}", U32(1 + 4 * word)))];

    private static Field Version(string name, int at) => Text(name, U32(at), "four characters, such as G012", raw =>
        Cxn0102Files.VersionOf([(byte)raw, (byte)(raw >> 8), (byte)(raw >> 16), (byte)(raw >> 24)]));

    private static (string, Func<FieldValues, bool>) Near(string one, string other) =>
        ($"{one} and {other} differ by 14 at most", values => Math.Abs(values.Number(one) - values.Number(other)) <= 14);

    /// <summary>A temperature, where FFh says that there is none.</summary>
    private sealed record ReadingField(string Name, Position At) : ReplyField(Name, At)
    {
        public override string Unit => "°C";

        public override string Range => "0 to 100 °C, or missing if the reading failed";

        public override Value Decode(ReadOnlySpan<byte> message) =>
            At.Read(message) is not 0xFF and var read ? read : Value.Missing;
    }
}
