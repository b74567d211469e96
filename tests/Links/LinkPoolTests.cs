using System.IO.Ports;
using Station.Links;

namespace Station.Tests.Links;

public sealed class LinkPoolTests : IDisposable
{
    private readonly LinkPool pool = new();

    public void Dispose() => pool.Dispose();

    [Theory]
    [InlineData("serial://COM4", "serial://com4?baud=9600")]
    [InlineData("tcp://localhost:5025", "tcp://LOCALHOST:5025")]
    [InlineData("replay:none.trace", "replay:./none.trace")]
    public void A_port_named_twice_is_one_link_and_is_not_opened(string one, string other) => Assert.Same(Stream(one), Stream(other));

    [Fact]
    public void A_port_cannot_have_two_settings()
    {
        Stream("serial://COM4");
        var refusal = Assert.Throws<FormatException>(() => Stream("serial://COM4?framing=7E1"));
        Assert.Contains("at 9600 baud, 8N1 and at 9600 baud, 7E1", refusal.Message);
    }

    [Theory]
    [InlineData("serial://COM4", 9600, 7, Parity.Even, StopBits.One)]
    [InlineData("serial://COM4?baud=19200", 19_200, 7, Parity.Even, StopBits.One)]
    [InlineData("serial://COM4?framing=8O2", 9600, 8, Parity.Odd, StopBits.Two)]
    public void A_serial_port_has_the_usual_settings_unless_its_url_says_otherwise(
        string url, int baud, int bits, Parity parity, StopBits stop)
    {
        using var port = ((SerialLink)pool.Stream("colorimeter", LinkUrl.Parse(url), SerialSettings.SevenEven)).Configure();
        Assert.Equal(
            ("COM4", baud, bits, parity, stop, Handshake.None),
            (port.PortName, port.BaudRate, port.DataBits, port.Parity, port.StopBits, port.Handshake));
    }

    [Fact]
    public void A_link_of_the_wrong_kind_is_refused()
    {
        var serial = LinkUrl.Parse("serial://COM4");
        Assert.Contains("'unit', which needs an I2C bus", Assert.Throws<FormatException>(() => pool.I2c("unit", serial)).Message);
        Assert.Contains("needs an SPI bus", Assert.Throws<FormatException>(() => pool.Spi("flash", serial, ["AD3"])).Message);
        Assert.Contains("needs pins", Assert.Throws<FormatException>(() => pool.Pins("pins", serial, Wired("17"))).Message);
        Assert.Contains("needs a serial port or TCP", Assert.Throws<FormatException>(() => Stream("i2c:///dev/i2c-1")).Message);
    }

    [Fact]
    public void The_pins_beside_a_linux_bus_are_those_of_the_first_chip()
    {
        pool.Pins("pins", LinkUrl.Parse("i2c:///dev/i2c-1"), Wired("17"));
        var refusal = Assert.Throws<FormatException>(() => pool.Pins("pins", LinkUrl.Parse("gpio:///dev/gpiochip0"), Wired("17")));
        Assert.Contains("Line 17 of /dev/gpiochip0 is wired to both", refusal.Message);
    }

    [Fact]
    public void Every_url_with_one_serial_number_is_the_same_adapter()
    {
        var bus = LinkUrl.Parse("ftdi://FT1/i2c");
        Assert.Same(pool.I2c("unit", bus), pool.I2c("unit", LinkUrl.Parse("ftdi://FT1/i2c?khz=100")));
        pool.Pins("pins", bus, Wired("AC0"));
        Assert.Throws<FormatException>(() => pool.Pins("pins", LinkUrl.Parse("ftdi://FT1/pins"), Wired("AC0")));
        Assert.Throws<FormatException>(() => pool.Spi("flash", LinkUrl.Parse("ftdi://FT1/spi"), ["AD3"]));
        Assert.Equal(2, pool.Spi("flash", LinkUrl.Parse("ftdi://FT2/spi"), ["AD3", "AD4"]).Chips);
    }

    [Fact]
    public void A_gpio_line_is_a_number() => Assert.Contains(
        "such as 17", Assert.Throws<FormatException>(() => pool.Pins("pins", new GpioUrl(0), Wired("AC0"))).Message);

    [Fact]
    public void The_pool_knows_when_it_replays()
    {
        Stream("serial://COM4");
        Assert.False(pool.Replays);
        Stream("replay:none.trace");
        Assert.True(pool.Replays);
    }

    private static Dictionary<string, Pin> Wired(string line) => new() { ["PROJ_ON"] = new(line, PinMode.Output) };

    private IStreamLink Stream(string url) => pool.Stream("supply", LinkUrl.Parse(url), SerialSettings.Usual);
}
