using Dapper;
using Station.Domain;

namespace Station.Db;

internal enum ConcernKind
{
    LowDisk,
    BackupFailed,
    ClockWentBack,
}

/// <summary>Something that stops no unit yet, and that an engineer should see to.</summary>
internal sealed record Concern(ConcernKind Kind, string Message);

/// <param name="FreeMb">On the data folder's disk. Null where the system does not say.</param>
/// <param name="LastBackup">Null unless backups are scheduled and there is one.</param>
internal sealed record CareStatus(long? FreeMb, DateTimeOffset? LastBackup, IReadOnlyList<Concern> Concerns);

/// <summary>When <c>serve</c> backs its records up.</summary>
/// <param name="To">Null for the data folder's own <c>backups</c>.</param>
internal sealed record BackupPolicy(TimeSpan Every, int Keep, string? To);

/// <summary>Looks after a data folder while a station works in it: watches the disk and the clock, and makes the backups.</summary>
internal sealed class Caretaker(DataFolder folder, DiskPolicy disk, TimeProvider clock)
{
    private static readonly TimeSpan Round = TimeSpan.FromSeconds(5), AfterFailure = TimeSpan.FromMinutes(10);

    // Setting a clock right by less than this is routine.
    private static readonly TimeSpan Drift = TimeSpan.FromMinutes(1);

    private volatile string? backupFault;
    private DateTimeOffset? lastBackup;

    /// <summary>As it was last seen. Reading this waits for nothing.</summary>
    public CareStatus Status { get; private set; } = new(null, null, []);

    public async Task<CareStatus> LookAsync()
    {
        // The slow part comes first, so that a look which it holds up reports nothing stale.
        var ofClock = await ClockWarningAsync();
        (ConcernKind Kind, string? Message)[] found =
        [
            (ConcernKind.LowDisk, disk.WarningFor(folder)),
            (ConcernKind.BackupFailed, backupFault),
            (ConcernKind.ClockWentBack, ofClock),
        ];
        return Status = new(
            DiskSpace.FreeMegabytesAt(folder.Database), lastBackup,
            [.. from each in found where each.Message is not null select new Concern(each.Kind, each.Message)]);
    }

    /// <summary>Keeps <see cref="Status"/> fresh until the end. A backup that is under way then is abandoned.</summary>
    /// <param name="warn">Told of each concern when it arises.</param>
    /// <returns>What keeps a restore out of the folder meanwhile.</returns>
    public async Task<Owner> StartAsync(BackupPolicy? backups, Action<string> warn, CancellationToken end)
    {
        await LookAsync();
        var owner = await folder.GuardAsync(() => Task.FromResult(new Owner(folder)));
        _ = Task.Run(() => WatchAsync(warn, end), end);
        _ = backups is null ? null : Task.Run(() => BackUpAsync(backups, end), end);
        return owner;
    }

    private async Task WatchAsync(Action<string> warn, CancellationToken end)
    {
        IReadOnlyList<Concern> known = [];
        while (true)
        {
            var concerns = (await LookAsync()).Concerns;
            concerns.ExceptBy(known.Select(each => each.Kind), each => each.Kind).ToList().ForEach(each => warn(each.Message));
            known = concerns;
            await Task.Delay(Round, clock, end);
        }
    }

    /// <summary>Only the first wait goes by the calendar, so a clock that jumps neither skips backups nor repeats them.</summary>
    private async Task BackUpAsync(BackupPolicy policy, CancellationToken end)
    {
        var backups = new Backups(folder, policy.To ?? folder.Backups, clock);
        await TryAsync(async () => lastBackup = await backups.NewestAsync());
        var wait = clock.GetUtcNow() - lastBackup is { Ticks: >= 0 } age && age < policy.Every ? policy.Every - age : TimeSpan.Zero;
        while (true)
        {
            await Task.Delay(wait, clock, end);
            await TryAsync(async () =>
            {
                await backups.MakeAsync(policy.Keep);
                lastBackup = clock.GetUtcNow();
            });
            await LookAsync();
            wait = backupFault is not null && AfterFailure < policy.Every ? AfterFailure : policy.Every;
        }

        async Task TryAsync(Func<Task> work)
        {
            try
            {
                await work();
                backupFault = null;
            }
            catch (Exception exception)
            {
                backupFault = $"The scheduled backup was not made. {Executive.Outcome.Of(exception).Message}";
            }
        }
    }

    private async Task<string?> ClockWarningAsync()
    {
        try
        {
            var last = await folder.AskAsync(connection => connection.ExecuteScalarAsync<long?>(
                "SELECT started FROM runs WHERE key NOT IN (SELECT run FROM imported) ORDER BY key DESC LIMIT 1"));
            var now = clock.GetLocalNow();
            return last is { } began && StoredTime.Read(began, now.TotalOffsetMinutes) is var then && then - now > Drift
                ? FormattableString.Invariant(
                    $"The clock shows {now:yyyy-MM-dd HH:mm}, and the last run is dated {then:yyyy-MM-dd HH:mm}. Check the clock.")
                : null;
        }
        catch (Exception exception) when (exception is StationFaultException or BadInputException)
        {
            // The next scan meets that too, and says what it is.
            return null;
        }
    }
}
