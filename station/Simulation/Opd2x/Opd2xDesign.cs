namespace Station.Simulation;

/// <summary>An OPD2x on a single controller, as its software notes have it.</summary>
internal static class Opd2xDesign
{
    public const byte Look3d = 8;

    // What looks 1 to 7 hold is unknown, as are the currents at start-up.
    private static readonly (int, int, int)[] Duties =
        [(31, 48, 21), (30, 50, 20), (42, 43, 15), (25, 50, 25), (33, 47, 20), (35, 45, 20), (28, 52, 20), (36, 46, 18), (34, 44, 22)];

    private static readonly byte[] AutoInit = [0x54, 100, 0, 100, 0, 100, 0];

    private static readonly byte[] OfTheNotes =
    [
        0x05, 0x06, 0x07, 0x08, 0x0B, 0x0C, 0x10, 0x11, 0x12, 0x13, 0x14, 0x15, 0x16, 0x17, 0x1A, 0x1B, 0x20, 0x21, 0x22, 0x23,
        0x2E, 0x2F, 0x50, 0x51, 0x52, 0x53, 0x54, 0x55, 0x88, 0x89, 0xBB, 0xBC,
    ];

    private static readonly byte[] OfTheFamily =
    [
        0x0D, 0x0E, 0x0F, 0x26, 0x35, 0x5C, 0x5D, 0xD0, 0xD1, 0xD2, 0xD3, 0xD4, 0xD5, 0xD6, 0xD9,
        0xDC, 0xDD, 0xDE, 0xDF, 0xE0, 0xE1, 0xE2, 0xE3, 0xE4,
    ];

    private static readonly Setting[] OwnSettings =
    [
        Setting.All[Setting.Source] with { Initial = [0x01] },
        Setting.All[Setting.LedMethod] with { Initial = [0x01] },
        Setting.All[Setting.LedEnable] with { Initial = [0x07] },
        Setting.All[0x2E] with { Initial = [0x56, 0x03, 0xE0, 0x01] }, // input size
        Setting.Row(0x07, 0x08, "FF", "43", p => IsFormat(p[0])),
        Setting.Row(0x10, 0x11, "FF FF FF FF FF FF FF FF", "00 00 00 00 56 03 E0 01"), // crop
        Setting.Row(0x12, 0x13, "FF FF FF FF FF FF FF FF", "00 00 00 00 00 05 D0 02", FitsTheDmd), // display size
        Setting.Row(0x14, 0x15, "07"), // orientation
    ];

    /// <summary>An OPD2xM whose firmware takes only the commands of the notes.</summary>
    public static EngineDesign Strict { get; } = new(Opd2xFaults.OfModule, Firmware(new Version(1, 0, 0)))
    {
        Settings = OwnSettings.UnionBy(Setting.All.Values, setting => setting.Write).ToDictionary(setting => setting.Write),
        Opcodes = OfTheNotes.ToHashSet(),
        IsDual = false,
        DmdId = (0x68, 0x64),
        BootMilliseconds = (1500, 1900),
        Standby = TimeSpan.FromSeconds(1),
        Quiet = TimeSpan.FromSeconds(2),
        MetersThermistor = true,
    };

    /// <summary>One that also has the controller family's status, IDs, flash, splash and training.</summary>
    public static EngineDesign Capable { get; } = Strict with { Opcodes = OfTheNotes.Concat(OfTheFamily).ToHashSet() };

    /// <summary>A DLPC3438.</summary>
    public static FirmwareVariant Variant { get; } = new() { ControllerId = 0x05, CommunicationStatusLength = 2 };

    /// <summary>The engine alone, on a controller board that belongs to the fixture.</summary>
    public static EngineDesign Bare(this EngineDesign module) =>
        module with { Faults = Opd2xFaults.OfBareEngine, BorrowsController = true };

    public static byte[] Firmware(Version version) => SampleFirmware.Build(version, Duties, AutoInit);

    private static bool IsFormat(byte code) =>
        code is (>= 0x40 and <= 0x43) or 0x50 or 0x51 or 0x60 or 0x61
            or (>= 0x70 and <= 0x77) or (>= 0x80 and <= 0x85) or 0x90 or 0x91 or 0xA0;

    private static bool FitsTheDmd(byte[] p) => p.U16(0) + p.U16(4) <= 1280 && p.U16(2) + p.U16(6) <= 720;
}
