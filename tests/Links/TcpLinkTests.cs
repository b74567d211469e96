using System.Net;
using System.Net.Sockets;
using System.Text;
using Station.Links;

namespace Station.Tests.Links;

public sealed class TcpLinkTests : IDisposable
{
    private readonly Socket listener = new(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
    private readonly TcpLink link;

    public TcpLinkTests()
    {
        listener.Bind(new IPEndPoint(IPAddress.Loopback, 0));
        link = new(new("127.0.0.1", ((IPEndPoint)listener.LocalEndPoint!).Port)) { Patience = TimeSpan.FromMilliseconds(200) };
    }

    public void Dispose()
    {
        link.Dispose();
        listener.Dispose();
    }

    [Fact]
    public async Task Answered_questions_share_one_connection_and_strays_are_dropped()
    {
        using var instrument = await ConnectAsync();
        foreach (var reply in (string[])["1", "2"])
        {
            Say(instrument, "stray");
            await link.AskAsync("N?");
            await ExpectAsync(instrument, "N?");
            Say(instrument, reply);
            Assert.Equal(reply, await link.HearAsync());
        }
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_reply_cannot_reach_the_next_question_however_late_it_is(bool isCancelled)
    {
        using var first = await ConnectAsync();
        await link.AskAsync("MEAS?");
        await Record.ExceptionAsync(() => link.ReadAsync(TimeSpan.Zero, new CancellationToken(isCancelled)));

        // The off command keeps its place behind what was sent before.
        await link.SayAsync("OFF");
        await ExpectAsync(first, "MEAS?OFF");
        await link.AskAsync("OUTP?");
        Say(first, "1");

        using var second = await AcceptAsync("OUTP?");
        Say(second, "0");
        Assert.Equal("0", await link.HearAsync());
    }

    [Theory]
    [InlineData("closed")]
    [InlineData("reset")]
    [InlineData("closed after a farewell")]
    public async Task A_write_is_not_lost_on_a_connection_that_was_dropped_while_idle(string how)
    {
        using (var first = await ConnectAsync())
        {
            Say(first, how == "closed after a farewell" ? "bye" : "");
            first.LingerState = new(how == "reset", 0);
        }

        await link.SayAsync("OFF");
        using var second = await AcceptAsync("OFF");
    }

    [Fact]
    public async Task A_connection_that_closes_before_the_reply_is_a_fault_and_not_silence()
    {
        (await ConnectAsync()).Dispose();
        Assert.Contains("closed the connection", (await Assert.ThrowsAsync<LinkException>(link.HearAsync)).Message);
    }

    [Fact]
    public async Task A_refusal_is_explained_and_the_link_works_once_the_instrument_listens()
    {
        var fault = await Assert.ThrowsAsync<LinkException>(() => link.SayAsync("A"));
        Assert.StartsWith($"tcp://{listener.LocalEndPoint} refused the connection. Check", fault.Message);
        (await ConnectAsync()).Dispose();
    }

    [Fact]
    public async Task A_link_that_was_disposed_of_closes_and_stays_closed()
    {
        using var instrument = await ConnectAsync();
        link.Dispose();
        Assert.Equal(0, await instrument.ReceiveAsync(new byte[1]).WaitAsync(FarEnd.Eventually));
        await Assert.ThrowsAsync<LinkException>(() => link.SayAsync("A"));
    }

    private static void Say(Socket instrument, string text) => instrument.Send(Encoding.ASCII.GetBytes(text));

    private static async Task ExpectAsync(Socket instrument, string text)
    {
        var heard = new byte[text.Length];
        using var stream = new NetworkStream(instrument);
        await stream.ReadExactlyAsync(heard).AsTask().WaitAsync(FarEnd.Eventually);
        Assert.Equal(text, Encoding.ASCII.GetString(heard));
    }

    private async Task<Socket> ConnectAsync()
    {
        listener.Listen();
        await link.SayAsync("hello");
        return await AcceptAsync("hello");
    }

    private async Task<Socket> AcceptAsync(string opening)
    {
        var instrument = await listener.AcceptAsync().WaitAsync(FarEnd.Eventually);
        instrument.NoDelay = true;
        await ExpectAsync(instrument, opening);
        return instrument;
    }
}
