using Station.Devices;
using Station.Links;
using Station.Sequences;

namespace Station.Hosting;

/// <summary>Reads one socket of the station file into links, none of which opens before it is used.</summary>
internal sealed class WiringReader(string socketName, Settings socket, LinkPool pool, Ownership ownership)
{
    // The polled mode takes a few USB round trips for each bit. The kernel's rate cannot be seen, and is often lowered for stretching.
    private const double PolledKilohertz = 0.25, LinuxKilohertz = 25;

    private static readonly (string Name, PinMode Mode)[] KnownPins =
    [
        (EnginePower.ProjOn, PinMode.Output), (EnginePower.HostIrq, PinMode.Input), (FlashBus.ResetZ, PinMode.OpenDrain),
        (LaserPower.Enable, PinMode.Output), (Cxn0102Profile.ComReq, PinMode.Input), (LaserGuard.Pin, PinMode.Input),
        (Heartbeat.Pin, PinMode.Output),
    ];

    private readonly OrderedDictionary<string, LinkUrl> urls = [];

    public Wiring Read()
    {
        var unit = socket.Optional("unit") is { } named ? Link("unit", named, url => Own(ReadUnit(url), named)) : null;
        var flash = socket.Optional("flash") is { } bus ? ReadFlash(bus.Map()) : null;
        var (pins, pinNames) = socket.Optional("pins") is { } wired ? ReadPins(wired) : (null, []);
        return new()
        {
            Unit = unit as II2cLink,
            UnitPort = unit as IStreamLink,
            UnitKilohertz = urls.GetValueOrDefault("unit") switch
            {
                FtdiI2cUrl { Stretching: ClockStretching.Polled } => PolledKilohertz,
                FtdiI2cUrl ftdi => ftdi.Kilohertz,
                _ => LinuxKilohertz,
            },
            Flash = flash,
            Pins = pins,
            PinNames = pinNames,
            Supply = ReadInstrument("supply", "supply", SerialSettings.Usual, InstrumentSettings.Supply, ChannelOf),
            Meter = ReadInstrument("meter", "multimeter", SerialSettings.Usual, InstrumentSettings.Meter, _ => []),
            Colorimeter =
                ReadInstrument("colorimeter", "colorimeter", SerialSettings.SevenEven, InstrumentSettings.Colorimeter, HeadsOf),
            Urls = urls,
        };
    }

    /// <summary>A dialect that cannot name a channel has only one, whatever the file says.</summary>
    private static IEnumerable<string> ChannelOf(SupplySettings supply) =>
        supply.Commands is { SelectChannel: null, OutputOff: var off } && !off.Contains("{channel}", StringComparison.Ordinal)
            ? ["the only output"]
            : [$"channel {supply.Channel ?? 1}"];

    private static IEnumerable<string> HeadsOf(ColorimeterSettings colorimeter) =>
        colorimeter.ZoneHeads.Prepend(colorimeter.Meter.Head).Select(head => $"head {head}");

    private object Own(object unit, Setting where)
    {
        ownership.Take(socketName, unit, "the same link to a unit", where);
        if (unit is IStreamLink port)
        {
            ownership.Share(socketName, "unit", port, where);
        }

        return unit;
    }

    /// <summary>A replayed link is both kinds.</summary>
    private object ReadUnit(LinkUrl url) => url switch
    {
        SerialUrl { Baud: null } => throw new FormatException($"a unit's baud rate has no default. Write it like {url}?baud=115200."),
        SerialUrl or TcpUrl => pool.Stream("unit", url, SerialSettings.Usual),
        _ => pool.I2c("unit", url),
    };

    private ISpiLink? ReadFlash(Settings flash)
    {
        List<string> selects = [.. flash.Required("selects").List().Select(line => line.Text())];
        return Link("flash", flash.Required("link"), url => pool.Spi("flash", url, selects));
    }

    /// <summary>The pins are beside the unit's bus unless they have a link of their own.</summary>
    private (IPinLink? Link, IReadOnlyCollection<string> Names) ReadPins(Setting setting)
    {
        var wired = setting.Map();
        Dictionary<string, Pin> pins = [];
        foreach (var (name, mode) in KnownPins)
        {
            if (wired.Optional(name)?.Text() is { Length: > 0 } line)
            {
                pins[name] = new(line, mode);
            }
        }

        IPinLink Open(LinkUrl url)
        {
            // An adapter refuses a line that is named twice by itself.
            foreach (var pin in url is GpioUrl or LinuxI2cUrl ? pins.Values.ToList() : [])
            {
                ownership.Take(socketName, url as GpioUrl ?? new GpioUrl(0), $"GPIO line {pin.Line}", setting);
            }

            return pool.Pins("pins", urls["pins"] = url, pins);
        }

        return (
            wired.Optional("link") is { } own ? Link("pins", own, Open)
            : urls.GetValueOrDefault("unit") is { } beside ? setting.Check(() => Open(beside))
            : socket.Optional("unit") is null ? Link("pins", wired.Required("link"), Open)
            : null,
            pins.Keys);
    }

    private Instrument<T>? ReadInstrument<T>(
        string name, string noun, SerialSettings usual, Func<Settings, T> read, Func<T, IEnumerable<string>> ownParts)
    {
        if (socket.Optional(name)?.Map() is not { } instrument)
        {
            return null;
        }

        var (where, settings, due) = (instrument.Required("link"), read(instrument), instrument.Optional("calibration_due")?.Date());
        if (Link(name, where, url => pool.Stream(name, url, usual)) is not { } link)
        {
            return null;
        }

        var description = $"the {noun} on {(urls[name] as SerialUrl)?.Port ?? urls[name].ToString()}";
        foreach (var part in ownParts(settings))
        {
            ownership.Take(socketName, link, $"{part} of {description}", where);
        }

        var sharing = ownership.Share(socketName, name, link, where);
        sharing.CalibrationDue = new[] { sharing.CalibrationDue, due }.Min();
        return new(link, description, settings) { Sharing = sharing };
    }

    private T? Link<T>(string name, Setting setting, Func<LinkUrl, T> make) where T : class =>
        setting.As(text => make(urls[name] = LinkUrl.Parse(text, socket.File.Folder)));
}
