using Station.Devices;

namespace Station.Tests.Devices;

public sealed class FlashTests : ScriptedUnit
{
    private const string Impossible = "DD 01 00 00 01";

    private static readonly string[] SelectScratchpad = ["DE B0 00 00 00", Ok];
    private static readonly string[] Precheck = [.. SelectScratchpad, "DD 04 00 00 00 > 00", Ok];
    private static readonly string[] Erase = [.. Precheck, "E0 AA BB CC DD", "D0 > 91", Ok];
    private static readonly string[] Program = ["DF 00 04", Ok, $"E1 01 02 03 04 {Blank(1020)}"];
    private static readonly byte[] Data = [1, 2, 3, 4];

    [Fact]
    public async Task Preparing_darkens_an_idle_unit_and_refuses_any_other()
    {
        await Unit(Ok, "52 00", Ok, "53 > 00", Ok, "16 01", Ok).Flash.PrepareAsync(default);
        Bus.AssertFinished();
        var failure = await Assert.ThrowsAsync<UnitFailureException>(() => Unit("D0 > 89").Flash.PrepareAsync(default));
        Assert.Contains("D0h = 89 (system_error)", failure.Message);
    }

    [Fact]
    public async Task Probing_falls_back_on_the_short_selection_and_leaves_no_fault()
    {
        var flash = Unit(
        [
            "DE A0 00 00 00", .. Rejection("20 DE"), "DE A0", Ok,
            "DE B6 00 00 00", .. Rejection("20 DE"), "DE B6", .. Rejection("02 DE"),
        ]).Flash;
        Assert.True(await flash.ExistsAsync(FlashBlock.OemCalibration, default));
        Assert.False(await flash.ExistsAsync(FlashBlock.Scratchpad3, default));
        Assert.Empty(Log.Faults);
    }

    [Fact]
    public async Task Another_commands_error_is_not_taken_for_a_missing_block() =>
        await Assert.ThrowsAsync<UnitFailureException>(
            () => Unit(["DE A0 00 00 00", .. Rejection("02 22")]).Flash.ExistsAsync(FlashBlock.OemCalibration, default));

    [Fact]
    public async Task A_precheck_that_takes_any_size_gives_way_to_the_table()
    {
        var table = $"42 41 54 46 {Blank(0x64)} 00 E0 07 00 00 20 00 00 {Blank(0x18)}";
        Assert.Equal(0x2000, await Unit(Sizing(table)).Flash.SizeAsync(FlashBlock.Scratchpad0, default));
        Assert.Null(await Unit(Sizing(Blank(0x88))).Flash.SizeAsync(FlashBlock.Scratchpad0, default));
    }

    [Fact]
    public async Task A_block_of_unknown_size_takes_one_sector_or_what_the_user_states()
    {
        await Assert.ThrowsAsync<StationFaultException>(
            () => Unit(Sizing(Blank(0x88))).Flash.PrecheckAsync(FlashBlock.Scratchpad0, new byte[4097], default));
        await Assert.ThrowsAsync<BadInputException>(
            () => Unit(Sizing(Blank(0x88))).Flash.PrecheckAsync(FlashBlock.Scratchpad0, new byte[8193], default, statedSize: 8192));
        await Unit([.. Sizing(Blank(0x88)), .. SelectScratchpad, "DD 00 20 00 00 > 00", Ok]).Flash
            .PrecheckAsync(FlashBlock.Scratchpad0, new byte[8192], default, statedSize: 8192);
        Bus.AssertFinished();
    }

    [Fact]
    public async Task A_write_follows_TIs_procedure_and_is_read_back()
    {
        var write = await CheckedWriteAsync([.. Erase, .. Program, Ok, .. ReadBack("01 02 03 04")]);
        var heard = new List<string>();
        Assert.Equal(1, await write.RunAsync(2, (stage, done, total) => Hear(heard, $"{stage.Name()} {done}/{total}"), default));
        Assert.Equal(["erasing 0/4", "erasing 0/4", "erasing 4/4", "writing 4/4", "verifying 4/4"], heard);
        Bus.AssertFinished();
    }

    [Fact]
    public async Task Nothing_is_erased_after_a_rejected_selection_or_precheck()
    {
        var rejected = await CheckedWriteAsync(["DE B0 00 00 00", .. Rejection("02 DE")]);
        await Assert.ThrowsAsync<UnitFailureException>(() => rejected.RunAsync(0, null, default));
        var refused = await CheckedWriteAsync([.. SelectScratchpad, "DD 04 00 00 00 > 02", Ok]);
        await Assert.ThrowsAsync<UnitFailureException>(() => refused.RunAsync(0, null, default));
    }

    [Fact]
    public async Task A_write_that_keeps_differing_names_the_first_bad_offset()
    {
        string[] attempt = [.. Erase, .. Program, Ok, .. ReadBack("01 02 13 00")];
        var write = await CheckedWriteAsync([.. attempt, Ok, .. attempt]);
        var failure = await Assert.ThrowsAsync<UnitFailureException>(() => write.RunAsync(1, null, default));
        Assert.Contains("attempt 2. It first differs at offset 2h, which reads 13 where 03 was written.", failure.Message);
    }

    [Fact]
    public async Task Flash_errors_and_a_passing_silence_are_retried_and_the_errors_kept()
    {
        var write = await CheckedWriteAsync(
        [
            .. Precheck, "E0 AA BB CC DD", "D0 > B1", Ok, Ok,
            .. Erase, .. Program, "D0 > A1", Ok,
            .. Erase, "DF 00 04 > NACK", Ok,
            .. Erase, .. Program, Ok, .. ReadBack("01 02 03 04"),
        ]);
        Assert.Equal(4, await write.RunAsync(3, null, default));
        Assert.Equal(["flash_error"], Log.Faults);
    }

    [Fact]
    public async Task A_unit_that_has_died_is_not_retried()
    {
        var write = await CheckedWriteAsync([.. Erase, .. Program, "D0 > NACK", "D0 > NACK"]);
        Assert.Contains("attempt 1", (await Assert.ThrowsAsync<UnitFailureException>(() => write.RunAsync(5, null, default))).Message);
    }

    [Fact]
    public async Task An_erase_that_never_ends_times_out_within_the_bound()
    {
        var write = await CheckedWriteAsync([.. Precheck, "E0 AA BB CC DD", .. Enumerable.Repeat("D0 > 91", 481)]);
        var failure = await Assert.ThrowsAsync<UnitFailureException>(() => write.RunAsync(5, null, default));
        Assert.Contains("still erasing after 120 s", failure.Message);
        Assert.InRange(Clock.GetElapsedTime(0), TimeSpan.FromSeconds(120), Unit().Flash.TimeBound(Data.Length, retries: 0));
    }

    [Fact]
    public async Task An_exception_from_the_callback_ends_the_job_with_no_retry()
    {
        var overCurrent = new UnitFailureException("over-current");
        var write = await CheckedWriteAsync([.. Erase, .. Program, Ok]);
        Assert.Same(overCurrent, await Assert.ThrowsAsync<UnitFailureException>(
            () => write.RunAsync(5, (stage, _, _) => stage == FlashStage.Writing ? throw overCurrent : Task.CompletedTask, default)));
        Bus.AssertFinished();
    }

    private static string Blank(int count) => string.Join(' ', Enumerable.Repeat("FF", count));

    /// <summary>A unit whose precheck takes any size, and whose flash starts with these bytes.</summary>
    private static string[] Sizing(string table) => [.. SelectScratchpad, $"{Impossible} > 00", Ok, .. Table(table), .. Table(table)];

    private static string[] Table(string bytes) => ["DE 00 00 00 00", Ok, "DF 88 00", Ok, $"E3 > {bytes}", Ok];

    private static string[] ReadBack(string bytes) => [.. SelectScratchpad, "DF 04 00", Ok, $"E3 > {bytes}", Ok];

    private static Task Hear(List<string> heard, string report)
    {
        heard.Add(report);
        return Task.CompletedTask;
    }

    private Task<FlashWrite> CheckedWriteAsync(string[] thenScript) =>
        Unit([.. Sizing(Blank(0x88)), .. Precheck, .. thenScript]).Flash.PrecheckAsync(FlashBlock.Scratchpad0, Data, default);
}
