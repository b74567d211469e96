using System.IO.Ports;
using CsCheck;
using Station.Links;

namespace Station.Tests.Links;

public class LinkUrlTests
{
    private static readonly Dictionary<string, LinkUrl> Good = new()
    {
        ["ftdi://FT4aBc12/i2c"] = new FtdiI2cUrl("FT4aBc12", 100, ClockStretching.Adaptive),
        ["ftdi://A/i2c?khz=50&stretching=polled"] = new FtdiI2cUrl("A", 50, ClockStretching.Polled),
        ["ftdi://A/i2c?stretching=off&khz=400"] = new FtdiI2cUrl("A", 400, ClockStretching.Off),
        ["ftdi://A/spi"] = new FtdiSpiUrl("A", 3000),
        ["ftdi://A/spi?khz=10000"] = new FtdiSpiUrl("A", 10_000),
        ["ftdi://A/pins"] = new FtdiPinsUrl("A"),
        ["i2c:///dev/i2c-1"] = new LinuxI2cUrl(1),
        ["gpio:///dev/gpiochip4"] = new GpioUrl(4),
        ["serial://com14"] = new SerialUrl("COM14"),
        ["serial:///dev/ttyUSB0?baud=9600"] = new SerialUrl("/dev/ttyUSB0", 9600),
        ["serial:///dev/serial/by-path/pci-0:1?framing=8o2"] = new SerialUrl("/dev/serial/by-path/pci-0:1", null, new(8, Parity.Odd, 2)),
        ["serial://COM4?baud=19200&framing=7E1"] = new SerialUrl("COM4", 19_200, new(7, Parity.Even, 1)),
        ["tcp://127.0.0.1:5025"] = new TcpUrl("127.0.0.1", 5025),
        ["TCP://LocalHost:5555"] = new TcpUrl("localhost", 5555),
        ["tcp://[::1]:5025"] = new TcpUrl("::1", 5025),
    };

    public static TheoryData<string> GoodUrls => [.. Good.Keys];

    [Theory]
    [MemberData(nameof(GoodUrls))]
    public void Each_kind_of_link_is_read(string text) => Assert.Equal(Good[text], LinkUrl.Parse(text));

    [Fact]
    public void A_trace_is_found_from_the_given_folder()
    {
        var folder = Path.GetTempPath();
        Assert.Equal(new ReplayUrl(Path.Combine(folder, "a b?.trace")), LinkUrl.Parse("replay:a b?.trace", folder));
    }

    [Theory]
    [InlineData("COM4", "not a known kind of link", "serial://COM4")]
    [InlineData("usb://1", "not a known kind of link", "replay:")]
    [InlineData("serial:COM4", "'://' is missing", "serial://COM4")]
    [InlineData("serial://dev/ttyUSB0", "a third slash", "serial:///dev/ttyUSB0")]
    [InlineData("serial://COM4?baud=fast", "baud is a whole number from 50", "baud=9600")]
    [InlineData("serial://COM4?speed=9600", "no parameter 'speed', only baud and framing", "baud=9600")]
    [InlineData("serial://COM4?baud=300&baud=600", "'baud' is given twice", "baud=9600")]
    [InlineData("serial://COM4?framing=9X1", "not '9X1'", "framing=7E1")]
    [InlineData("tcp://127.0.0.1", "a host, a colon and a port", ":5025")]
    [InlineData("tcp://127.0.0.1:0", "from 1 to 65535", ":5025")]
    [InlineData("tcp://127.0.0.1:65536", "from 1 to 65535", ":5025")]
    [InlineData("ftdi:///i2c", "serial number", "/i2c?khz=100")]
    [InlineData("ftdi://A/uart", "not /uart", "/i2c?khz=100")]
    [InlineData("ftdi://A/i2c?stretching=yes", "one of adaptive, polled, off", "/i2c?khz=100")]
    [InlineData("ftdi://A/spi?stretching=off", "no parameter 'stretching'", "ftdi://")]
    [InlineData("i2c://1", "starts with /dev/i2c-", "i2c:///dev/i2c-1")]
    [InlineData("i2c:///dev/i2c-1?khz=100", "no parameter 'khz'", "i2c:///dev/i2c-1")]
    [InlineData("replay:", "names no trace", "replay:run.trace")]
    public void A_bad_link_is_refused_with_the_cause_and_an_example(string text, string cause, string example)
    {
        var message = Assert.Throws<FormatException>(() => LinkUrl.Parse(text)).Message;
        Assert.Contains(cause, message);
        Assert.Contains(example, message[message.IndexOf("Write it like", StringComparison.Ordinal)..]);
    }

    [Fact]
    public void Only_a_listener_may_ask_for_any_port() => Assert.Equal(0, LinkUrl.ParseListener("tcp://127.0.0.1:0").Port);

    [Fact]
    public void Any_text_is_refused_or_gives_a_link_that_prints_as_itself()
    {
        var piece = Gen.OneOf(Gen.String[0, 3], AnyOf("", "/", "?", "&", "=", ":", "[", "]", "%", "0", "-1", "99999999999", "\0"));
        var damaged = Gen.Select(AnyOf([.. Good.Keys, "replay:x"]), Gen.Int[0, 50], Gen.Int[0, 4], piece, (url, at, cut, insert) =>
            url[..Math.Min(at, url.Length)] + insert + url[Math.Min(at + cut, url.Length)..]);
        damaged.Array[5000].Sample(
            texts => Assert.All(texts, text =>
            {
                LinkUrl url = null;
                if (Record.Exception(() => url = LinkUrl.Parse(text)) is { } refusal)
                {
                    Assert.IsType<FormatException>(refusal);
                }
                else
                {
                    Assert.Equal(url, LinkUrl.Parse(url.ToString()));
                }
            }),
            seed: "0N0XIzNsQ0O2",
            iter: 1);
    }

    private static Gen<string> AnyOf(params string[] texts) => Gen.Int[0, texts.Length - 1].Select(index => texts[index]);
}
