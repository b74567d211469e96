namespace Station.Simulation;

/// <summary>A write command whose parameters the controller keeps until it loses power.</summary>
/// <param name="Read">The opcode that reads it back, if there is one.</param>
/// <param name="Bits">The bits that may be set in each parameter; the rest are reserved.</param>
/// <param name="Initial">The parameters before any write.</param>
/// <param name="InRange">A further check of the values.</param>
internal sealed record Setting(byte Write, byte? Read, byte[] Bits, byte[] Initial, Func<byte[], bool>? InRange)
{
    public const byte Source = 0x05;
    public const byte TestPattern = 0x0B;
    public const byte SplashSelect = 0x0D;
    public const byte Curtain = 0x16;
    public const byte Freeze = 0x1A;
    public const byte Look = 0x22;
    public const byte Cmt = 0x27;
    public const byte CcaSet = 0x29;
    public const byte LedMethod = 0x50;
    public const byte LedEnable = 0x52;
    public const byte LedCurrent = 0x54;
    public const byte LedMaxCurrent = 0x5C;
    public const byte FpgaSource = 0x62;
    public const byte FpgaPattern = 0x67;
    public const byte Labb = 0x80;

    private static readonly int[] PatternLengths = [2, 4, 4, 4, 4, 4, 6, 6, 1];

    public static IReadOnlyDictionary<byte, Setting> All { get; } = new[]
    {
        Row(Source, 0x06, "03", inRange: p => p[0] <= 2),
        Row(0x09, 0x0A, "14 03"), // chroma processing
        Row(TestPattern, 0x0C, "8F 77 FF FF FF FF", "00 70 00 00 00 00", IsPattern),
        Row(SplashSelect, 0x0E, "FF"),
        Row(0x14, 0x15, "06"), // orientation
        Row(Curtain, 0x17, "0F"),
        Row(Freeze, 0x1B, "01"),
        Row(0x20, 0x21, "62"), // 3D control
        Row(Look, 0x23, "FF"),
        Row(Cmt, 0x28, "FF"),
        Row(CcaSet, 0x2A, "FF"),
        Row(0x2E, 0x2F, "FF FF FF FF", "00 05 D0 02", p => Size(p) is ( >= 320 and <= 1280, >= 200 and <= 800)), // input size
        Row(0x30, null, "01"), // 3D reference
        Row(0x37, 0x38, "03"), // parallel data mask
        Row(0x39, 0x3A, "03", "02", p => p[0] != 0), // mirror lock
        Row(0x4B, 0x4C, "00 00 0F", "00 00 01", p => p[2] is >= 1 and <= 8), // FPD-Link map
        Row(0x4D, 0x4E, "08"), // FPGA chroma
        Row(LedMethod, 0x51, "03", inRange: p => p[0] <= 1),
        Row(LedEnable, 0x53, "07"),
        Row(LedCurrent, 0x55, "FF 03 FF 03 FF 03"),
        Row(LedMaxCurrent, 0x5D, "FF 03 FF 03 FF 03", "FF 03 FF 03 FF 03"),
        Row(0x60, 0x61, "FF FF FF FF", "80 07 38 04", p => Size(p) is (1280, 720) or (1366, 768) or (1920, 1080)), // FPGA input
        Row(FpgaSource, 0x63, "03", "01", p => p[0] <= 2),
        Row(FpgaPattern, 0x68, "FF FF", inRange: p => (p[0] & 0x0F, p[1]) is ( <= 0x0B and not 8, _) or (8, 0 or 3)),
        Row(0x6B, 0x6C, "0F"), // parallel video
        Row(0x6D, 0x6E, "07", inRange: p => p[0] <= 6), // video format
        Row(0x70, 0x71, "FF FF 03 01"), // actuator latency
        Row(0x72, 0x73, "FF", "80"), // actuator gain
        Row(0x74, 0x75, "FF FF", "02 00", p => p.U16(0) >= 2), // segment length
        Row(0x76, 0x77, "FF FF FF 03"), // actuator sync delay
        Row(0x78, 0x79, "FF 0F"), // actuator offset
        Row(Labb, 0x81, "F3 FF", inRange: p => (p[0] & 3) <= 1),
        Row(0x84, 0x85, "C0 FF FF", "00 20 00", p => p[1] is >= 32 and <= 128), // CAIC tuning
        Row(0x86, 0x87, "01", "01"), // CCA enable
        Row(0x88, 0x89, "01 FF FF FF FF"), // keystone
        Row(0xB2, 0xB3, "07"), // border colour
        Row(0xB6, 0xB7, "07"), // sync polarity
        Row(0xBB, 0xBC, "FF FF", inRange: p => (short)p.U16(0) is >= -40 * 256 and <= 40 * 256), // keystone pitch
    }.ToDictionary(setting => setting.Write);

    /// <summary>How many parameters a write takes. For a test pattern, that depends on the first of them.</summary>
    public int Length(ReadOnlySpan<byte> following) => Write == TestPattern && following is [var first, ..]
        ? PatternLengths[Math.Min(first & 0x0F, PatternLengths.Length - 1)]
        : Bits.Length;

    public CommandError Check(byte[] parameters) =>
        Write == TestPattern && parameters is [var first, ..] && (first & 0x0F) >= PatternLengths.Length ? CommandError.InvalidValue
        : parameters.Length != Length(parameters) ? CommandError.ParameterCount
        : parameters.Where((value, i) => (value & ~Bits[i]) != 0).Any() ? CommandError.InvalidValue
        : InRange?.Invoke(parameters) == false ? CommandError.InvalidValue
        : CommandError.None;

    public static Setting Row(byte write, byte? read, string bits, string? initial = null, Func<byte[], bool>? inRange = null) =>
        new(write, read, Hex(bits), initial is null ? new byte[Hex(bits).Length] : Hex(initial), inRange);

    private static byte[] Hex(string spaced) => Convert.FromHexString(spaced.Replace(" ", "", StringComparison.Ordinal));

    private static (int Width, int Height) Size(byte[] p) => (p.U16(0), p.U16(2));

    private static bool IsPattern(byte[] p) => (p[0] & 0x0F) switch
    {
        1 or 2 => p[2] < p[3], // ramps
        4 => p[2] == p[3] && p[2] is 3 or 7 or 15 or 31 or 63 or 127 or 255, // diagonal lines
        7 => p.U16(2) < 2048 && p.U16(4) < 2048, // checkerboard
        _ => true,
    };
}
