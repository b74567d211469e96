using Station.Domain;
using static Station.Simulation.LittleEndian;

namespace Station.Simulation;

/// <summary>An image that boots in the simulator and nowhere else: a real image's layout, with noise for code and tables.</summary>
internal static class SampleFirmware
{
    public const int Size = 512 << 10;
    public static readonly Block Splash = new(0x47000, 0x37000);
    public static readonly Block Scratchpad = new(0x7E000, 0x1000);
    public static readonly Block Calibration = new(0x7F000, 20);

    private const int SplashWidth = 427;
    private const int SplashHeight = 240;
    private static readonly Version SoftwareVersion = new(7, 3, 2);
    private static readonly (int Red, int Green, int Blue)[] Duties = [(31, 48, 21), (30, 50, 20), (42, 43, 15), (25, 50, 25)];

    private static readonly byte[] AutoInit =
    [
        0x50, 0x00, // LED currents set by hand
        0x22, 0x00, // look 0
        0x54, 100, 0, 100, 0, 100, 0, // modest codes
        0x0B, 0x08, // colour bars
        0x05, 0x01, // from the pattern generator
        0x52, 0x07, // LEDs on
    ];

    private static readonly byte[] ShowBlack = [0x05, 0x01, 0x0B, 0x00, 0x00];

    /// <param name="version">What D9h reports once the image has booted: up to 255.255.65535.</param>
    public static byte[] Build(Version version) => Build(version, Duties, AutoInit);

    /// <param name="duties">Of each look, in per cent.</param>
    /// <param name="autoInit">Batch file 0.</param>
    public static byte[] Build(Version version, (int Red, int Green, int Blue)[] duties, byte[] autoInit)
    {
        var stamp = Stamp(version);
        var noise = new Chance(0, "firmware", Convert.ToHexString(stamp));
        var image = new byte[Size];
        Array.Fill(image, (byte)0xFF);
        "BATF"u8.CopyTo(image);
        foreach (var kind in Enum.GetValues<BlockKind>())
        {
            Enter(kind, FlashTable.Absent, 0);
        }

        Put(BlockKind.Application, new(0x1000, 0x12008), Application(stamp, noise.Bytes(0x12008)));
        Put(BlockKind.TiData, new(0x14000, 0x1000), [.. "TDAT"u8, .. noise.Bytes(0x400)]);
        Put(BlockKind.BatchFiles, new(0x15000, 0x1000), Directory("BATC"u8, 0x18, [autoInit, ShowBlack]));
        Put(BlockKind.Looks, new(0x16000, 0x1000), [.. "LOOK"u8, .. Four(duties.Length), .. duties.SelectMany(LookRecord)]);
        Put(BlockKind.Sequences, new(0x17000, 0x5000), Directory("SEQS"u8, 0x100, OneForEachLook(0x4800)));
        Put(BlockKind.Cmt, new(0x1C000, 0x18000), Directory("CMTS"u8, 0x100, OneForEachLook(0x17000)));
        Put(BlockKind.Cca, new(0x34000, 0x1000), Directory("CCAS"u8, 0x100, OneForEachLook(0x200)));
        Put(BlockKind.GeneralLuts, new(0x35000, 0xB000), [.. "GLUT"u8, .. noise.Bytes(0xA800)]);
        Put(BlockKind.Unnamed, new(0x40000, 0x7000), [.. Four(1), .. noise.Bytes(0x6800)]);
        Put(BlockKind.Splash, Splash, Directory("SPLA"u8, 0x1000, [GreySteps()]));
        Put(BlockKind.Scratchpad0, Scratchpad, []);
        Put(BlockKind.Calibration, Calibration, []);
        return image;

        byte[][] OneForEachLook(int inAll) => [.. duties.Select(_ => noise.Bytes(inAll / duties.Length))];

        void Enter(BlockKind kind, long address, int size)
        {
            Four(address).CopyTo(image, (int)kind);
            Four(size).CopyTo(image, (int)kind + 4);
        }

        void Put(BlockKind kind, Block block, byte[] content)
        {
            Enter(kind, block.Address, block.Size);
            content.CopyTo(image.AsSpan(block.Address, block.Size));
        }
    }

    private static byte[] Stamp(Version version) =>
        version is { Major: <= byte.MaxValue, Minor: <= byte.MaxValue, Build: <= ushort.MaxValue }
            ? [.. Two(Math.Max(version.Build, 0)), (byte)version.Minor, (byte)version.Major]
            : throw new ArgumentOutOfRangeException(nameof(version), version, "D9h holds versions up to 255.255.65535.");

    private static byte[] Application(byte[] stamp, byte[] code)
    {
        const int Vectors = FlashTable.VersionsOffset / 4;
        var handlers = Enumerable.Range(1, Vectors - 1).SelectMany(vector => Four(0x101 + 4 * vector));
        byte[] start = [.. Four(0x2000_8000), .. handlers, .. Stamp(SoftwareVersion), .. stamp, .. SampleImage.Mark];
        start.CopyTo(code, 0);
        return code;
    }

    /// <summary>A tag, a count, each item's size and offset, then the items, each on a multiple of 4.</summary>
    private static byte[] Directory(ReadOnlySpan<byte> tag, int firstOffset, byte[][] items)
    {
        List<byte> head = [.. tag, .. Four(items.Length)];
        List<byte> body = [];
        foreach (var item in items)
        {
            head.AddRange([.. Four(item.Length), .. Four(firstOffset + body.Count)]);
            body.AddRange([.. item, .. Erased(-item.Length & 3)]);
        }

        return [.. head, .. Erased(firstOffset - head.Count), .. body];
    }

    // Valid from 47 to 63 Hz, as frame periods in ticks of 15 MHz.
    private static byte[] LookRecord((int Red, int Green, int Blue) duty) =>
    [
        .. Two(duty.Red << 8), .. Two(duty.Green << 8), .. Two(duty.Blue << 8),
        .. Four(15_000_000 / 47), .. Four(15_000_000 / 63), 2, .. new byte[Look.RecordSize - 15],
    ];

    /// <summary>Four upright bands from black to white, in YUV RLE.</summary>
    private static byte[] GreySteps()
    {
        byte[] row = [.. Pairs(16), .. Pairs(89), .. Pairs(162), .. Pairs(235), 0, 3, 128, 235, 128, 235, 128, 235, 0, 0, 0, 0];
        byte[] data = [.. Enumerable.Repeat(row, SplashHeight).SelectMany(bytes => bytes), 0, 1, .. new byte[14]];
        return
        [
            .. "Splc"u8, .. Two(SplashWidth), .. Two(SplashHeight), .. Four(data.Length), .. Erased(8), .. Four(0),
            3, 3, 1, 1, 0, 1, 0, 0, .. data,
        ];

        static byte[] Pairs(byte luma) => [53, 128, luma, 128, luma];
    }

    private static IEnumerable<byte> Erased(int count) => Enumerable.Repeat((byte)0xFF, count);
}
