using System.Globalization;
using System.Net;
using System.Net.Sockets;

namespace Station.Links;

/// <summary>Where a link leads, as the station file and <c>--link</c> give it. Each kind prints as a URL again.</summary>
internal abstract record LinkUrl
{
    private const int LongestUrl = 4096;

    private static readonly OrderedDictionary<string, (string Example, Func<UrlParts, LinkUrl> Read)> Schemes = new()
    {
        ["ftdi"] = ("ftdi://FT4ABC12/i2c?khz=100", ReadFtdi),
        ["i2c"] = ("i2c:///dev/i2c-1", parts => new LinuxI2cUrl(parts.NumberAfter("/dev/i2c-"))),
        ["gpio"] = ("gpio:///dev/gpiochip0", parts => new GpioUrl(parts.NumberAfter("/dev/gpiochip"))),
        ["serial"] = ("serial://COM4 or serial:///dev/ttyUSB0?baud=9600&framing=7E1", ReadSerial),
        ["tcp"] = ("tcp://127.0.0.1:5025", parts => ReadTcp(parts, lowestPort: 1)),
    };

    /// <param name="folder">What a trace's path is relative to. By default, the current folder.</param>
    /// <exception cref="FormatException">It is not a link. The message has the cause and an example.</exception>
    public static LinkUrl Parse(string text, string? folder = null)
    {
        if (text.Length > LongestUrl || text.Any(char.IsControl))
        {
            throw new FormatException($"A link is one line of at most {LongestUrl} characters, such as {Schemes["tcp"].Example}.");
        }

        var scheme = text.Split(':')[0].ToLowerInvariant();
        if (scheme == "replay")
        {
            return text.Split(':', 2) is [_, var file] && !string.IsNullOrWhiteSpace(file)
                ? new ReplayUrl(Path.GetFullPath(Path.Combine(folder ?? "", file)))
                : throw new FormatException($"'{text}' names no trace. Write it like replay:run.trace.");
        }

        if (!Schemes.TryGetValue(scheme, out var kind))
        {
            var examples = string.Join(", ", Schemes.Values.Select(each => each.Example));
            throw new FormatException($"'{text}' is not a known kind of link. Write it like {examples} or replay:run.trace.");
        }

        return new UrlParts(text, kind.Example).ReadWith(kind.Read);
    }

    /// <summary>An address to listen on, where port 0 asks for any free one.</summary>
    /// <exception cref="FormatException">It is not one.</exception>
    public static TcpUrl ParseListener(string text) =>
        new UrlParts(text, "tcp://127.0.0.1:0").ReadWith(parts => text.StartsWith("tcp:", StringComparison.OrdinalIgnoreCase)
            ? ReadTcp(parts, lowestPort: 0)
            : throw parts.Refusal("it is not a TCP address"));

    public sealed override string ToString() => Spell().ToString(CultureInfo.InvariantCulture);

    protected abstract FormattableString Spell();

    private static LinkUrl ReadFtdi(UrlParts parts)
    {
        if (parts.Target.Split('/') is not [[_, ..] serial, var use] || serial.Any(each => each is <= ' ' or > '~'))
        {
            throw parts.Refusal("it needs the adapter's serial number, then /i2c, /spi or /pins");
        }

        return use switch
        {
            "i2c" => new FtdiI2cUrl(serial, parts.Integer("khz", 1, 400) ?? 100, parts.Choice<ClockStretching>("stretching") ?? default),
            "spi" => new FtdiSpiUrl(serial, parts.Integer("khz", 1, 30_000) ?? 3000),
            "pins" => new FtdiPinsUrl(serial),
            _ => throw parts.Refusal($"an adapter offers /i2c, /spi and /pins, not /{use}"),
        };
    }

    private static SerialUrl ReadSerial(UrlParts parts)
    {
        var port = parts.Target switch
        {
            ['/', _, ..] path => path,
            ['C' or 'c', 'O' or 'o', 'M' or 'm', _, ..] name when name[3..].All(char.IsAsciiDigit) => name.ToUpperInvariant(),
            _ => throw parts.Refusal("the port is COM and a number, or a path after a third slash"),
        };
        var framing = parts.Text("framing") is { } text
            ? Framing.Parse(text) ?? throw parts.Refusal($"framing is 5 to 8 data bits, N, E or O, and 1 or 2 stop bits, not '{text}'")
            : null;
        return new SerialUrl(port, parts.Integer("baud", 50, 12_000_000), framing);
    }

    private static TcpUrl ReadTcp(UrlParts parts, int lowestPort)
    {
        var colon = parts.Target.LastIndexOf(':');
        var host = parts.Target[..Math.Max(0, colon)] switch
        {
            ['[', .. var inner, ']'] when IPAddress.TryParse(inner, out var v6) && v6.AddressFamily == AddressFamily.InterNetworkV6 =>
                v6.ToString(),
            { Length: <= 253 } name when Uri.CheckHostName(name) is UriHostNameType.Dns or UriHostNameType.IPv4 =>
                name.ToLowerInvariant(),
            _ => throw parts.Refusal("it needs a host, a colon and a port"),
        };
        return new TcpUrl(host, parts.Integer("the port", parts.Target[(colon + 1)..], lowestPort, IPEndPoint.MaxPort));
    }
}
