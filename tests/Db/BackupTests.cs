using Dapper;
using Station.Db;
using Station.Executive;
using Station.Tests.Factory;

namespace Station.Tests.Db;

public sealed class BackupTests : IDisposable
{
    private readonly History history = new();
    private readonly JumpingClock clock = new();

    private DataFolder Folder => history.Folder;

    private string Place => Path.Combine(history.Path, "备份 a#b?c%20");

    public void Dispose() => history.Dispose();

    [Fact]
    public async Task A_backup_is_one_moment_of_a_database_that_is_being_written_and_has_what_is_still_in_the_log()
    {
        await using var writer = await Folder.OpenAsync();
        await history.AddAsync(history.Volts("U1", 3.3));
        await using var unfinished = writer.BeginTransaction(deferred: false);
        new RunWriter(writer).Begin(history.Volts("U2", 3.3), "test");

        var backup = await BackUpAsync();

        Assert.Equal([backup.File], Directory.GetFiles(Place));
        Assert.Equal((1, true), (backup.Runs, (await Verification.OfAsync(Folder, backup.File)).Ok));
    }

    [Fact]
    public async Task Pruning_removes_only_this_folders_oldest_backups_even_if_the_clock_goes_back()
    {
        using var neighbour = new History();
        await Task.WhenAll(history.AddAsync(history.Volts("U1", 3.3)), neighbour.AddAsync());
        var (oldest, second) = (await BackUpAsync(), await BackUpAsync());
        string[] others =
        [
            (await new Backups(neighbour.Folder, Place, clock).MakeAsync(keep: null)).File,
            oldest.File + ".copy", oldest.File.Replace(".db", " (for the audit).db"), Path.Combine(Place, "station.db"),
        ];
        Array.ForEach(others[1..], copy => File.Copy(oldest.File, copy));

        clock.Jump(TimeSpan.FromDays(-400));
        var (third, fourth) = (await BackUpAsync(keep: 2), await BackUpAsync(keep: 2));

        Assert.Equal([oldest.File, second.File], third.Removed.Concat(fourth.Removed));
        Assert.Equal(others.Concat([third.File, fourth.File]).Order(), Directory.GetFiles(Place).Order());
    }

    [Fact]
    public async Task A_database_that_was_lost_and_made_anew_does_not_push_out_the_backups_of_the_old_one()
    {
        await history.AddAsync(history.Volts("U1", 3.3));
        var good = await BackUpAsync();
        File.Delete(Folder.Database);
        await history.AddAsync();

        await BackUpAsync(keep: 1);
        Assert.True(File.Exists(good.File));
    }

    [Theory]
    [MemberData(nameof(Harm.All), MemberType = typeof(Harm))]
    public async Task A_damaged_database_makes_no_backup_and_a_sound_one_restores_it(string harm)
    {
        await history.AddAsync(history.Volts("U1", 3.3));
        var good = await BackUpAsync();
        var damaged = Harm.Do(harm, Folder.Database);

        Assert.Contains("damaged", (await Assert.ThrowsAsync<StationFaultException>(() => BackUpAsync(keep: 1))).Message);
        Assert.Equal([good.File], Directory.GetFiles(Place));

        var restored = await RestoreAsync(good.File);
        Assert.Equal(damaged, File.ReadAllBytes(new DataFolder(restored.KeptAside).Database));
        Assert.Equal(["U1"], await SerialsAsync(Folder));
        Assert.Equal("wal", await Folder.UseAsync(connection => connection.ExecuteScalarAsync<string>("PRAGMA journal_mode")));
    }

    [Fact]
    public async Task A_restore_keeps_what_it_replaces_with_the_log_of_a_killed_station()
    {
        await history.AddAsync(history.Volts("U1", 3.3));
        var (backup, killed) = (await BackUpAsync(), new DataFolder(Directory.CreateDirectory(Path.Combine(history.Path, "k")).FullName));
        await using (await Folder.OpenAsync())
        {
            await history.AddAsync(history.Volts("U2", 9));
            Array.ForEach(["", "-wal"], ending => File.Copy(Folder.Database + ending, killed.Database + ending));
        }

        var (first, again) =
            (await Restoration.MakeAsync(killed, backup.File, clock), await Restoration.MakeAsync(killed, backup.File, clock));

        Assert.NotEqual(first.KeptAside, again.KeptAside);
        Assert.Equal(["U1", "U2"], await SerialsAsync(killed));
        Assert.Equal(["U1", "U2"], await SerialsAsync(new(first.KeptAside)));
        Assert.Equal([AuditAction.Restored, AuditAction.Restored], (await new AuditLog(killed).LatestAsync(9)).Select(each => each.Action));
    }

    [Fact]
    public async Task A_restore_carries_over_all_that_came_after_the_backup_and_can_still_be_read_and_trusted()
    {
        var (failed, cut) = (history.Volts("U1", 9) with { Started = History.Start.AddHours(1) }, history.Volts("CUT", 3.3));
        await history.AddAsync(history.Volts("U1", 3.3));
        Backup backup;
        using (var journal = await Journal.OpenAsync(Folder, simulated: true))
        {
            await journal.BeginAsync(failed);
            await journal.KeepAsync(failed, "white", [1]);
            backup = await BackUpAsync();
            await journal.AddStepAsync(failed.Id, 0, failed.Steps[0], failed.Identity);
            await journal.KeepAsync(failed, "white", [2]);
            await journal.EndAsync(failed);
            await journal.AddTraceAsync(failed.Id, "a trace");
            await journal.BeginAsync(cut);
            await journal.KeepAsync(cut, "white", [3]);
        }

        await history.AddAsync(history.Volts("FORGED", 9) with { Verdict = Verdict.Pass });
        var note = await new Upkeep(Folder, clock).AddRepairAsync("EOL-1", "U1", "li", "换了 DMD");
        var before = RecordJson.Write(await new RunFeed(Folder).OneAsync(failed.Id));
        Harm.Do("bad page of users", Folder.Database);

        var restored = await RestoreAsync(backup.File);

        Assert.Equal((2, 1), (restored.CarriedOver, restored.Lost.Value));
        Assert.Equal(before, RecordJson.Write(await new RunFeed(Folder).OneAsync(failed.Id)));
        Assert.True((await Verification.OfAsync(Folder, Folder.Database)).Ok);
        using var records = await Records.OpenAsync(Folder);
        using var next = await Journal.OpenAsync(Folder, simulated: true);
        Assert.Equal([note], await records.Repairs.OfSerialAsync("U1"));
        Assert.Equal(Verdict.Fail, (await records.Recalls.UnitAsync("U1")).Verdict);
        Assert.Equal("a trace", await records.TraceOfAsync(failed.Id));
        Assert.Equal([[2], [3]], new[] { await next.RecallAsync(failed, "white"), await next.RecallAsync(cut, "white") });
        Assert.Equal(cut.Id, Assert.Single(await next.FindUnclosedAsync(cut.Station, cut.Socket)).Id);
    }

    [Fact]
    public async Task Whichever_page_is_bad_it_is_found_and_a_restore_has_every_run_or_says_that_it_has_not()
    {
        await history.AddAsync(history.Volts("U1", 3.3));
        var backup = await BackUpAsync();
        await history.AddAsync(history.Volts("U2", 9));
        var (sound, whole) = (File.ReadAllBytes(Folder.Database), await Folder.RunsAsync());
        for (var at = 0; at < sound.Length; at += Harm.Page)
        {
            var folder = new DataFolder(Directory.CreateDirectory(Path.Combine(history.Path, $"{at}")).FullName);
            File.WriteAllBytes(folder.Database, Harm.WithNoise([.. sound], at));

            Assert.False((await Verification.OfAsync(folder, folder.Database)).Ok);
            var restored = await Restoration.MakeAsync(folder, backup.File, clock);
            Assert.Equal(whole.Take(restored.Lost == 0 ? 2 : 1 + (int)restored.CarriedOver), await folder.RunsAsync());
        }
    }

    [Fact]
    public async Task A_restore_and_a_station_keep_each_other_out()
    {
        await history.AddAsync(history.Volts("U1", 3.3));
        var backup = await BackUpAsync();
        using (await Journal.OpenAsync(Folder, simulated: true))
        {
            Assert.Contains("is running", (await Assert.ThrowsAsync<StationFaultException>(() => RestoreAsync(backup.File))).Message);
        }

        using var restoring = Owner.ExcludeAll(Folder);
        Assert.Contains("being restored", (await Assert.ThrowsAsync<StationFaultException>(() => Journal.OpenAsync(Folder, true))).Message);
    }

    [Theory]
    [InlineData("truncated", "is damaged")]
    [InlineData("emptied", "is damaged")]
    [InlineData("garbage header", "is damaged")]
    [InlineData("bad page", "is damaged")]
    [InlineData("PRAGMA application_id = 7", "another program's")]
    [InlineData("PRAGMA user_version = 999", "newer Station")]
    [InlineData("DROP TRIGGER runs_unchanged", "trigger runs_unchanged is missing")]
    public async Task A_backup_that_is_damaged_or_foreign_is_refused_and_nothing_changes(string harm, string cause)
    {
        await history.AddAsync(history.Volts("U1", 3.3));
        var backup = await BackUpAsync();
        Harm.Do(harm, backup.File);

        await AssertRefusedAsync(backup.File, cause);
    }

    [Fact]
    public async Task Another_stations_backup_and_the_database_itself_are_refused()
    {
        using var other = new History();
        await history.AddAsync(history.Volts("U1", 3.3));
        await other.AddAsync(other.Volts("U2", 3.3) with { Station = "EOL-9" });

        await AssertRefusedAsync((await new Backups(other.Folder, Place, clock).MakeAsync(keep: null)).File, "of station EOL-9");
        await AssertRefusedAsync(Folder.Database, "is not a backup");
    }

    [Fact]
    public async Task A_migration_takes_a_backup_first_and_does_not_go_ahead_without_one()
    {
        await history.AddAsync(history.Volts("U1", 3.3));
        var newer = WithMigration("CREATE TABLE colours (name TEXT)");
        File.WriteAllText(Folder.Backups, "a file where the folder should be");

        Assert.Contains("never migrated without a backup", (await Assert.ThrowsAsync<StationFaultException>(newer.OpenAsync)).Message);
        File.Delete(Folder.Backups);
        using (await Journal.OpenAsync(Folder, simulated: true))
        {
            Assert.Contains("older Station is using it", (await Assert.ThrowsAsync<StationFaultException>(newer.OpenAsync)).Message);
        }

        Assert.Equal(["U1"], await SerialsAsync(newer));
        await Assert.ThrowsAsync<StationFaultException>(Folder.OpenAsync);
        await RestoreAsync(Assert.Single(Directory.GetFiles(Folder.Backups)));
        Assert.Equal(["U1"], await SerialsAsync(Folder));
    }

    [Fact]
    public async Task A_migration_that_fails_changes_nothing_and_piles_up_no_backups()
    {
        await history.AddAsync(history.Volts("U1", 3.3));
        var newer = WithMigration("DROP TABLE current_lots; SELECT nonsense");

        await Assert.ThrowsAsync<StationFaultException>(newer.OpenAsync);
        await Assert.ThrowsAsync<StationFaultException>(newer.OpenAsync);

        Assert.True((await Verification.OfAsync(Folder, Folder.Database)).Ok);
        Assert.Single(Directory.GetFiles(Folder.Backups));
    }

    [Fact]
    public async Task A_scheduled_backup_that_fails_is_a_concern_until_one_succeeds()
    {
        await history.AddAsync(history.Volts("U1", 3.3));
        File.WriteAllText(Place, "a file where the folder should be");
        var caretaker = new Caretaker(Folder, new(0, 0), new QuickRetries());
        using var owner = await caretaker.StartAsync(new(TimeSpan.FromHours(6), 2, Place), _ => { }, CancellationToken.None);

        await Eventually.HoldsAsync(() => caretaker.Status.Concerns is [{ Kind: ConcernKind.BackupFailed }]);
        File.Delete(Place);
        await Eventually.HoldsAsync(() => caretaker.Status is { LastBackup: not null, Concerns: [] });
        Assert.Single(Directory.GetFiles(Place));
    }

    private static async Task<IEnumerable<string>> SerialsAsync(DataFolder folder) =>
        await folder.UseAsync(connection => connection.QueryAsync<string>("SELECT serial FROM runs ORDER BY key"));

    private DataFolder WithMigration(string sql) => new(Folder.Path) { Schema = new([.. Migration.OfStation, new([sql])]) };

    private Task<Backup> BackUpAsync(int? keep = null) => new Backups(Folder, Place, clock).MakeAsync(keep);

    private Task<Restoration> RestoreAsync(string backup) => Restoration.MakeAsync(Folder, backup, clock);

    private async Task AssertRefusedAsync(string backup, string cause)
    {
        var before = File.ReadAllBytes(Folder.Database);
        Assert.Contains(cause, (await Assert.ThrowsAsync<BadInputException>(() => RestoreAsync(backup))).Message);
        Assert.Equal(before, File.ReadAllBytes(Folder.Database));
        Assert.Empty(Directory.GetFileSystemEntries(Folder.Path, "replaced-*").Concat(Directory.GetFiles(Folder.Path, "*.part*")));
    }

    /// <summary>The ten minutes after a failure pass at once, and no other wait ever ends.</summary>
    private sealed class QuickRetries : TimeProvider
    {
        public override ITimer CreateTimer(TimerCallback callback, object state, TimeSpan dueTime, TimeSpan period) => base.CreateTimer(
            callback, state, dueTime == TimeSpan.FromMinutes(10) ? TimeSpan.FromMilliseconds(200) : Timeout.InfiniteTimeSpan, period);
    }
}
