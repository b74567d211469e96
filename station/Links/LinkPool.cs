namespace Station.Links;

/// <summary>
/// Turns URLs into links, and owns them. An adapter, port or trace that is named twice is one object. Nothing opens here: a link
/// opens when it is first used, and again after a fault.
/// </summary>
/// <remarks>
/// Each method takes the link's name in a trace, such as <c>supply</c>, and throws <see cref="FormatException"/> for a URL of the
/// wrong kind or wiring that cannot work.
/// </remarks>
internal sealed class LinkPool : IDisposable
{
    private readonly Dictionary<LinkUrl, IDisposable> owned = [];
    private readonly Dictionary<FtdiI2cUrl, II2cLink> buses = [];

    /// <summary>
    /// Told the recorded time of each replayed transfer, counted from the start of its run. Move the clock up to it, so that
    /// whatever goes by time happens as it did.
    /// </summary>
    public Action<TimeSpan>? Reached { get; set; }

    /// <summary>Whether any link is a trace, which makes a run simulated.</summary>
    public bool Replays => owned.Values.OfType<Replay>().Any();

    public II2cLink I2c(string name, LinkUrl url) => url switch
    {
        FtdiI2cUrl ftdi => buses.GetValueOrDefault(ftdi)
            ?? (buses[ftdi] = Adapter(ftdi).I2c(new() { Kilohertz = ftdi.Kilohertz, Stretching = ftdi.Stretching })),
        LinuxI2cUrl linux => Own(url, () => new LinuxI2cLink(linux.Bus)),
        ReplayUrl trace => Replay(trace)[name],
        _ => throw WrongKind(name, url, "an I2C bus, such as ftdi://FT4ABC12/i2c or i2c:///dev/i2c-1"),
    };

    /// <param name="selects">The line of each chip select.</param>
    public ISpiLink Spi(string name, LinkUrl url, IReadOnlyList<string> selects) => url switch
    {
        FtdiSpiUrl ftdi => Adapter(ftdi).Spi(ftdi.Kilohertz, selects),
        ReplayUrl trace => Replay(trace)[name].AsSpi(selects.Count),
        _ => throw WrongKind(name, url, "an SPI bus, such as ftdi://FT4ABC12/spi"),
    };

    /// <summary>A bus's URL stands for the pins beside it: the same adapter's, or the first GPIO chip's.</summary>
    public IPinLink Pins(string name, LinkUrl url, IReadOnlyDictionary<string, Pin> pins) => url switch
    {
        FtdiUrl ftdi => Adapter(ftdi).Pins(pins),
        LinuxI2cUrl => Pins(name, new GpioUrl(0), pins),
        GpioUrl gpio => Own(url, () => new GpioChip(gpio.Chip)).Pins(pins),
        ReplayUrl trace => Replay(trace)[name],
        _ => throw WrongKind(name, url, "pins, such as ftdi://FT4ABC12/pins or gpio:///dev/gpiochip0"),
    };

    /// <param name="usual">What a serial URL may leave out.</param>
    public IStreamLink Stream(string name, LinkUrl url, SerialSettings usual) => url switch
    {
        SerialUrl serial => Serial(serial.Port, serial.Over(usual)),
        TcpUrl tcp => Own(url, () => new TcpLink(tcp)),
        ReplayUrl trace => Replay(trace)[name],
        _ => throw WrongKind(name, url, "a serial port or TCP, such as serial://COM4 or tcp://127.0.0.1:5025"),
    };

    /// <summary>Reads every trace through now. Otherwise a bad one shows as a fault of the link, on first use.</summary>
    /// <exception cref="FormatException">A trace cannot be replayed.</exception>
    public void CheckTraces()
    {
        foreach (var replay in owned.Values.OfType<Replay>())
        {
            replay.Check();
        }
    }

    public void Dispose()
    {
        foreach (var each in owned.Values)
        {
            each.Dispose();
        }
    }

    private static FormatException WrongKind(string name, LinkUrl url, string needed) =>
        new($"{url} cannot be the link '{name}', which needs {needed}.");

    private FtdiAdapter Adapter(FtdiUrl url) => Own(new FtdiPinsUrl(url.Serial), () => new FtdiAdapter(url.Serial));

    private Replay Replay(ReplayUrl url) => Own(url, () => new Replay(url.File, time => Reached?.Invoke(time)));

    private SerialLink Serial(string port, SerialSettings settings)
    {
        var link = Own(new SerialUrl(port), () => new SerialLink(port, settings));
        return link.Settings == settings ? link : throw new FormatException(
            $"{port} is named twice, at {link.Settings} and at {settings}. Give the same settings, or another port.");
    }

    private T Own<T>(LinkUrl key, Func<T> create) where T : IDisposable =>
        (T)(owned.TryGetValue(key, out var known) ? known : owned[key] = create());
}
