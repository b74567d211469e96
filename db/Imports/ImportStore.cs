using System.Diagnostics;
using Dapper;
using Microsoft.Data.Sqlite;
using Station.Domain;

namespace Station.Db;

/// <summary>Adds finished runs in short transactions, each run whole, and leaves the database free between them for sockets.</summary>
internal sealed class ImportStore : IDisposable
{
    /// <summary>A transaction ends with the run that takes it past this many rows.</summary>
    public const int BatchRows = 500;

    /// <summary>A run of more rows would keep a socket waiting for a noticeable time.</summary>
    public const int LongRunRows = 50_000;

    private static readonly TimeSpan LeastPause = TimeSpan.FromMilliseconds(2);

    private readonly SqliteConnection connection;
    private readonly Owner owner;
    private readonly RunWriter writer;
    private readonly Commits commits;
    private readonly Prepared sameRun;

    private ImportStore(DataFolder folder, SqliteConnection connection)
    {
        (Folder, this.connection, owner, writer) = (folder, connection, new(folder), new(connection));
        commits = new(connection, writer.ForgetKeys);
        sameRun = new(
            connection,
            """
            SELECT key FROM runs
            WHERE id = ?1 OR (serial = ?2 AND started = ?3 AND product = coalesce(?4, product) AND operation = coalesce(?5, operation))
            ORDER BY id = ?1 DESC
            """);
    }

    public DataFolder Folder { get; }

    /// <summary>Whether another process, such as a station, is writing runs to this folder.</summary>
    public bool IsShared => Owner.Living(Folder).Any(name => name != owner.Name);

    public static Task<ImportStore> OpenAsync(DataFolder folder) =>
        folder.GuardAsync(async () => new ImportStore(folder, await folder.OpenAsync()));

    /// <inheritdoc cref="RunReader.IsSimulatedAsync"/>
    public Task<bool?> IsSimulatedAsync() => Folder.GuardAsync(new RunReader(Folder, connection).IsSimulatedAsync);

    /// <summary>One transaction, or beside a station one for each run. None waits for the disk: <see cref="FlushAsync"/> does.</summary>
    /// <returns>What became of each run.</returns>
    public Task<List<Arrival>> AddAsync(IReadOnlyList<ImportedRun> batch) => Folder.GuardAsync(async () =>
    {
        await connection.ExecuteAsync("PRAGMA synchronous = NORMAL");
        var isShared = IsShared;
        List<Arrival> arrivals = [];
        foreach (var runs in batch.Chunk(isShared ? 1 : BatchRows))
        {
            var began = Stopwatch.GetTimestamp();
            arrivals.AddRange(await CommitAsync(runs));

            // SQLite keeps no queue of writers: without a pause, a socket could lose the race for the lock every time.
            await Task.Delay(isShared ? LeastPause + 2 * Stopwatch.GetElapsedTime(began) : TimeSpan.Zero);
        }

        // This takes no write lock. Left undone, it would fall to whichever commit fills the log, which may be a socket's.
        await (isShared ? connection.ExecuteAsync("PRAGMA wal_checkpoint(PASSIVE)") : Task.CompletedTask);
        return arrivals;
    });

    /// <summary>Returns once all that was added is on disk. Only a commit that writes something is flushed.</summary>
    public Task FlushAsync() => Folder.GuardAsync(async () => await connection.ExecuteAsync(
        $"PRAGMA synchronous = FULL; PRAGMA user_version = {await connection.ExecuteScalarAsync<int>("PRAGMA user_version")}"));

    public void Dispose()
    {
        connection.Dispose();
        owner.Dispose();
    }

    private async Task<List<Arrival>> CommitAsync(IEnumerable<ImportedRun> runs)
    {
        List<Arrival> arrivals = [];
        await commits.RunAsync(async () =>
        {
            foreach (var imported in runs)
            {
                arrivals.Add(await FindAsync(imported) ?? Write(imported.Run));
            }
        });
        return arrivals;
    }

    private async Task<Arrival?> FindAsync(ImportedRun imported)
    {
        var run = imported.Run;
        var key = sameRun.Run(
            run.Id.ToString(), imported.HasOwnId ? null : run.Serial, run.Started.ToUnixTimeMilliseconds(),
            run.Product is ImportedRun.Unknown ? null : run.Product, run.Operation is ImportedRun.UsualOperation ? null : run.Operation);
        if (key is null)
        {
            return null;
        }

        var (serial, started, verdict, measurements) = await connection.QuerySingleAsync<(string?, long, string?, long)>(
            """
            SELECT serial, started, verdict, (SELECT count(*) FROM measurements WHERE measurements.run = runs.key)
            FROM runs LEFT JOIN endings ON endings.run = runs.key
            WHERE key = @key
            """,
            new { key });
        return serial != run.Serial || (verdict is not null && verdict != run.Verdict.Name()) ? Arrival.Differs
            : Math.Abs(started - run.Started.ToUnixTimeMilliseconds()) >= TimeSpan.MillisecondsPerMinute ? Arrival.Differs
            : measurements < run.Steps.Sum(step => step.Measurements.Count) ? Arrival.Differs
            : Arrival.AlreadyStored;
    }

    /// <summary>The same statements as for a tested run, in the same order.</summary>
    private Arrival Write(RunRecord run)
    {
        writer.Begin(run, owner.Name);
        writer.MarkImported(run.Id);
        writer.AddParts(run, without: []);
        writer.End(run);
        return Arrival.Added;
    }
}
