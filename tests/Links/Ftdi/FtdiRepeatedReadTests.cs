using Station.Links;
using Station.Simulation;

namespace Station.Tests.Links;

/// <summary>Reads of flash in a row, where the end of one and the request for the next share a round trip.</summary>
public sealed class FtdiRepeatedReadTests
{
    private const int Page = 256, Reads = 8;

    [Theory]
    [InlineData("FT232H")]
    [InlineData("FT2232H")]
    public async Task Each_further_read_takes_one_round_trip(string chip)
    {
        using var rig = await ReadingAsync(FtdiRig.ForI2c(chip: FtdiRig.ChipNamed(chip)));
        var before = rig.Chip.RoundTrips;

        await ExpectPagesAsync(rig);

        Assert.Equal(1 + Reads, rig.Chip.RoundTrips - before);
        Assert.Equal("81", await rig.AskAsync("D0", 1));
        Assert.Empty(rig.Chip.Violations);
    }

    [Theory]
    [InlineData("Adaptive")]
    [InlineData("Polled")]
    public async Task A_target_that_is_known_to_hold_the_clock_after_a_read_is_waited_for(string stretching)
    {
        using var rig = FtdiRig.ForI2c(new() { Stretching = Enum.Parse<ClockStretching>(stretching) });
        rig.Chip.Habits.StretchAfterNack = TimeSpan.FromMilliseconds(3);
        await ReadingAsync(rig);

        await ExpectPagesAsync(rig);

        Assert.Equal("81", await rig.AskAsync("D0", 1));
        Assert.Empty(rig.Chip.Violations);
    }

    /// <summary>The clock comes free at every moment of the STOP and the START that follows it, and long after.</summary>
    [Fact]
    public async Task A_target_that_holds_it_for_the_first_time_has_no_page_skipped_or_doubled()
    {
        foreach (var microseconds in Enumerable.Range(1, 70).Append(3000))
        {
            using var rig = await ReadingAsync(FtdiRig.ForI2c());
            rig.Chip.Habits.StretchAfterNack = TimeSpan.FromMicroseconds(microseconds);

            await ExpectPagesAsync(rig);

            Assert.Equal("81", await rig.AskAsync("D0", 1));
        }
    }

    [Fact]
    public async Task A_NACK_of_any_transaction_is_reported_and_the_bus_is_freed()
    {
        foreach (var transfers in Enumerable.Range(0, 2 * Reads))
        {
            using var rig = await ReadingAsync(FtdiRig.ForI2c());
            rig.Chip.Inject(AdapterFault.Nack, Moment.AfterTransfers(transfers));

            await Assert.ThrowsAsync<NoAcknowledgeException>(() => rig.AskAsync("E4", Page, Reads));

            Assert.Equal((true, true), (rig.Chip.IsHigh("AD0"), rig.Chip.IsHigh("AD2")));
            Assert.Empty(rig.Chip.Violations);
        }
    }

    [Theory]
    [InlineData("HoldData")]
    [InlineData("HoldClock")]
    public async Task A_line_that_sticks_on_the_way_is_never_data(string fault)
    {
        using var rig = await ReadingAsync(FtdiRig.ForI2c());
        rig.Chip.Inject(Enum.Parse<AdapterFault>(fault), Moment.AfterBytes(3 * Page));

        Assert.Contains("held low", (await Assert.ThrowsAsync<LinkException>(() => rig.AskAsync("E4", Page, Reads))).Message);
    }

    [Fact]
    public async Task Cancelling_ends_the_row_and_leaves_the_bus_free()
    {
        using var rig = await ReadingAsync(FtdiRig.ForI2c());
        using var stop = new CancellationTokenSource();
        var (trips, transfers) = (rig.Chip.RoundTrips, rig.Chip.Transfers);
        rig.BeforeRead = () => (rig.Chip.RoundTrips == trips + 2 ? stop : null)?.Cancel();

        await Assert.ThrowsAnyAsync<OperationCanceledException>(
            () => rig.I2c.AskAsync(FtdiRig.Address, Hex.Bytes("E4"), Page, Reads, stop.Token));

        Assert.Equal("60 0D 00 7F", await rig.AskAsync("D5 00", 4));
        Assert.InRange(rig.Chip.Transfers - transfers, 3, Reads);
        Assert.Empty(rig.Chip.Violations);
    }

    /// <summary>Has read the first page of the application, whose pages all differ.</summary>
    private static async Task<FtdiRig> ReadingAsync(FtdiRig rig)
    {
        await rig.PoweredAsync();
        await rig.WriteAsync("DE 10 00 00 00");
        await rig.WriteAsync("DF 00 01");
        await rig.AskAsync("E3", Page);
        return rig;
    }

    private static async Task ExpectPagesAsync(FtdiRig rig) =>
        Assert.Equal(Hex.Of(rig.Bench.Engine.Flash.Read(0x1000 + Page, Reads * Page)), await rig.AskAsync("E4", Page, Reads));
}
