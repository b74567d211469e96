using Station.Links;

namespace Station.Tests.Links;

/// <summary>The rules for discarding, on a line where bytes arrive only while the link is waiting for them.</summary>
public class StreamLinkTests
{
    [Theory]
    [InlineData("timed out")]
    [InlineData("cancelled")]
    [InlineData("never read")]
    public async Task A_discard_waits_for_a_reply_that_is_still_to_come(string how)
    {
        using var link = new SlowLine { Patience = TimeSpan.FromHours(1) };
        await link.AskAsync("MEAS?");
        if (how != "never read")
        {
            await Record.ExceptionAsync(() => link.ReadAsync(TimeSpan.Zero, new CancellationToken(how == "cancelled")));
        }

        link.OnItsWay = new(["", "", "1", "", ".5"]);
        await AssertDiscardOutlastsAsync(link);
    }

    [Fact]
    public async Task A_discard_waits_for_the_rest_of_a_reply_that_was_read_in_part()
    {
        using var link = new SlowLine { LongestPause = TimeSpan.FromHours(1), OnItsWay = new(["1.", "", "50", "", "0"]) };
        Assert.Equal("1.", await link.HearAsync());
        await AssertDiscardOutlastsAsync(link);
    }

    [Fact]
    public async Task A_write_does_not_wait_for_a_late_reply()
    {
        using var link = new SlowLine { Patience = TimeSpan.FromHours(1) };
        await link.ReadAsync(TimeSpan.Zero, default);
        link.OnItsWay = new(["1"]);
        await link.SayAsync("OFF").WaitAsync(FarEnd.Eventually);
        Assert.Single(link.OnItsWay);
    }

    [Fact]
    public async Task A_line_that_never_falls_quiet_is_a_fault()
    {
        using var link = new SlowLine { Patience = TimeSpan.Zero, Babbles = true };
        Assert.Contains("keeps sending", (await Assert.ThrowsAsync<LinkException>(() => link.DiscardAsync(default))).Message);
    }

    private static async Task AssertDiscardOutlastsAsync(SlowLine link)
    {
        using var allArrived = new CancellationTokenSource();
        link.OnNoMore = allArrived.Cancel;
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => link.DiscardAsync(allArrived.Token));
        Assert.Empty(link.OnItsWay);
    }

    private sealed class SlowLine() : StreamLink<MemoryStream>("the line")
    {
        public Queue<string> OnItsWay { get; set; } = [];

        public bool Babbles { get; init; }

        public Action OnNoMore { get; set; } = () => { };

        public TimeSpan LongestPause { get; init; }

        protected override TimeSpan Gap => LongestPause;

        protected override MemoryStream Open() => new();

        protected override string Explain(Exception fault) => fault.Message;

        protected override void Send(MemoryStream handle, byte[] bytes) => handle.Write(bytes);

        protected override byte[] Receive(MemoryStream handle, bool mayWait)
        {
            if (OnItsWay.Count == 0)
            {
                OnNoMore();
            }

            return Babbles ? [0] : mayWait && OnItsWay.TryDequeue(out var piece) ? [.. piece.Select(each => (byte)each)] : [];
        }
    }
}
