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

    private ImportStore(DataFolder folder, SqliteConnection connection) =>
        (Folder, this.connection, owner, writer) = (folder, connection, new(folder), new(connection));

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
        await using var transaction = connection.BeginTransaction(deferred: false);
        try
        {
            List<Arrival> arrivals = [];
            foreach (var imported in runs)
            {
                arrivals.Add(await FindAsync(imported) ?? await WriteAsync(imported.Run));
            }

            await transaction.CommitAsync();
            return arrivals;
        }
        catch
        {
            writer.ForgetKeys();
            throw;
        }
    }

    private async Task<Arrival?> FindAsync(ImportedRun imported)
    {
        var run = imported.Run;
        var stored = await connection.QueryFirstOrDefaultAsync<(string? Serial, long Started, string? Verdict, long Measurements)?>(
            """
            SELECT serial, started, verdict, (SELECT count(*) FROM measurements WHERE measurements.run = runs.key)
            FROM runs LEFT JOIN endings ON endings.run = runs.key
            WHERE id = @id
               OR (serial = @serial AND started = @started
                   AND product = coalesce(@product, product) AND operation = coalesce(@operation, operation))
            ORDER BY id = @id DESC
            """,
            new
            {
                id = run.Id.ToString(),
                serial = imported.HasOwnId ? null : run.Serial,
                started = run.Started.ToUnixTimeMilliseconds(),
                product = run.Product is ImportedRun.Unknown ? null : run.Product,
                operation = run.Operation is ImportedRun.UsualOperation ? null : run.Operation,
            });
        return stored is not var (serial, started, verdict, measurements) ? null
            : serial != run.Serial || (verdict is not null && verdict != run.Verdict.Name()) ? Arrival.Differs
            : Math.Abs(started - run.Started.ToUnixTimeMilliseconds()) >= TimeSpan.MillisecondsPerMinute ? Arrival.Differs
            : measurements < run.Steps.Sum(step => step.Measurements.Count) ? Arrival.Differs
            : Arrival.AlreadyStored;
    }

    /// <summary>The same statements as for a tested run, in the same order.</summary>
    private async Task<Arrival> WriteAsync(RunRecord run)
    {
        await writer.BeginAsync(run, owner.Name);
        await writer.MarkImportedAsync(run.Id);
        await writer.AddPartsAsync(run, without: []);
        await writer.EndAsync(run);
        return Arrival.Added;
    }
}
