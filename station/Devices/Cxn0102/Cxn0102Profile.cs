namespace Station.Devices;

/// <summary>What Sony's documents leave open. The values here are guesses, which a product can replace.</summary>
/// <param name="HasComReq">Whether COM_REQ is wired. Without it the driver waits and then reads in the hope of a Notify.</param>
internal sealed record Cxn0102Profile(bool HasComReq)
{
    public const byte Address = 0x77;
    public const int FastestKilohertz = 400;
    public const string ComReq = "COM_REQ";

    public TimeSpan ReplyTimeout { get; init; } = TimeSpan.FromSeconds(1);

    public TimeSpan BootTimeout { get; init; } = TimeSpan.FromSeconds(10);

    public TimeSpan SaveTimeout { get; init; } = TimeSpan.FromSeconds(5);

    /// <summary>From an update's last byte to its Notify.</summary>
    public TimeSpan UpdateTimeout { get; init; } = TimeSpan.FromSeconds(60);

    /// <summary>The wait before each read where COM_REQ is not wired.</summary>
    public TimeSpan PollInterval { get; init; } = TimeSpan.FromMilliseconds(50);

    /// <summary>What fills a read while no Notify waits, if the read is acknowledged at all.</summary>
    public byte IdleByte { get; init; } = 0xFF;

    /// <summary>One of <see cref="Cxn0102Update.BlockSizes"/>, or null to send a whole file in one write.</summary>
    public int? BlockSize { get; init; } = 256;

    public bool HeadersAreBigEndian { get; init; }

    /// <summary>Whether the third version that the module reports is the one in the splash file's header.</summary>
    public bool ReportsSplashVersion { get; init; } = true;

    /// <summary>Whether an alignment's three reserved bytes are written back as they were read, or as zeros.</summary>
    public bool KeepsReservedBytes { get; init; } = true;

    /// <summary>The rate that the bus achieves at worst.</summary>
    public double BusKilohertz { get; init; } = 100;

    public TimeSpan LongestFlashWrite => UpdateTimeout > SaveTimeout ? UpdateTimeout : SaveTimeout;

    /// <summary>How long the request's Notify may take.</summary>
    public TimeSpan TimeoutOf(byte opcode) =>
        Cxn0102Update.Starts(opcode) ? UpdateTimeout : Cxn0102Commands.WritesFlash(opcode) ? SaveTimeout : ReplyTimeout;
}
