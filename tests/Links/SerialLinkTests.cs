using Station.Hosting;
using Station.Links;

namespace Station.Tests.Links;

public sealed class SerialLinkTests : IDisposable
{
    private readonly TempFolder folder = new();
    private readonly SerialLink link;
    private Pty instrument;

    public SerialLinkTests()
    {
        link = new(folder["tty"], SerialSettings.SevenEven) { Patience = TimeSpan.FromSeconds(3) };
        PlugIn();
    }

    public void Dispose()
    {
        link.Dispose();
        instrument.Dispose();
        folder.Dispose();
    }

    [UnixFact]
    public async Task Bytes_travel_both_ways_unchanged()
    {
        await link.SayAsync("A\r\n");
        instrument.Expect("A\r\n");
        instrument.Say("\r");
        Assert.Equal("\r", await link.HearAsync());
    }

    [UnixFact]
    public async Task A_reply_that_comes_after_its_timeout_is_dropped()
    {
        await link.AskAsync("MEAS?");
        instrument.Expect("MEAS?");
        Assert.Empty(await link.ReadAsync(TimeSpan.Zero, default));

        await link.SayAsync("OFF");
        instrument.Expect("OFF");
        var asking = link.AskAsync("OUTP?");
        instrument.Say("1");
        await asking;
        instrument.Expect("OUTP?");
        instrument.Say("0");
        Assert.Equal("0", await link.HearAsync());
    }

    [UnixFact]
    public async Task A_port_that_is_unplugged_is_a_fault_and_works_once_it_is_back()
    {
        await link.SayAsync("A");
        instrument.Dispose();
        Assert.Contains($"{folder["tty"]} stopped working", (await Assert.ThrowsAsync<LinkException>(link.HearAsync)).Message);

        PlugIn();
        await link.SayAsync("B");
        instrument.Expect("B");
    }

    [UnixFact]
    public async Task A_port_that_was_replugged_while_idle_loses_no_write()
    {
        await link.SayAsync("A");
        instrument.Dispose();
        PlugIn();
        await link.SayAsync("OFF");
        instrument.Expect("OFF");
    }

    [UnixFact]
    public async Task A_pty_can_be_opened_again_with_the_colorimeters_framing()
    {
        await link.SayAsync("A");
        instrument.Expect("A");
        link.Dispose();
        using var next = new SerialLink(folder["tty"], SerialSettings.SevenEven);
        await next.SayAsync("B");
        instrument.Expect("B");
    }

    [UnixFact]
    public async Task A_missing_port_is_named()
    {
        File.Delete(folder["tty"]);
        var fault = await Assert.ThrowsAsync<LinkException>(() => link.SayAsync("A"));
        Assert.Equal($"There is no serial port {folder["tty"]}. Check its cable and its name.", fault.Message);
    }

    [UnixFact]
    public async Task A_file_is_not_taken_for_a_port()
    {
        using var wrong = new SerialLink(folder.Write("notes", ""), SerialSettings.Usual);
        Assert.Contains("that it is a serial port", (await Assert.ThrowsAsync<LinkException>(() => wrong.SayAsync("A"))).Message);
    }

    // Tests may run as root, whom Linux refuses neither.
    [UnixTheory]
    [InlineData(13, "dialout group")]
    [InlineData(16, "is in use")]
    public void A_refusal_names_its_cure(int errno, string cure) => Assert.Contains(
        cure,
        SerialLink.WhyNotOpen("/dev/ttyUSB0", SerialSettings.Usual, new UnauthorizedAccessException("", new IOException("", errno))));

    private void PlugIn()
    {
        instrument = new Pty();
        File.Delete(folder["tty"]);
        File.CreateSymbolicLink(folder["tty"], ((SerialUrl)instrument.Url).Port);
    }
}
