using Dapper;
using Microsoft.Data.Sqlite;
using Station.Domain;
using Station.Executive;

namespace Station.Db;

/// <summary>
/// The executive's way into SQLite, in WAL mode. A step is committed without waiting for the disk, which outlives a killed
/// process. A run's beginning, its verdict, kept bytes and events wait for the disk, which flushes all before them too.
/// </summary>
internal sealed class Journal : IJournal, IUnitHistory, IDisposable
{
    // The commit that finds the log this many pages long copies it into the database, and waits for the disk to do so. Beside a busy
    // reader the log cannot start afresh, and every commit finds it long. So that is left to those that wait for the disk anyway.
    private const string Flushed = "PRAGMA synchronous = FULL; PRAGMA wal_autocheckpoint = 1000";
    private const string Unflushed = "PRAGMA synchronous = NORMAL; PRAGMA wal_autocheckpoint = 10000";

    private readonly SemaphoreSlim turn = new(1);
    private readonly DataFolder folder;
    private readonly SqliteConnection connection;
    private readonly Owner owner;
    private readonly RunWriter writer;
    private readonly Commits commits;
    private readonly UnwrittenRecords unwritten;
    private readonly bool simulated;
    private bool? flushing;

    private Journal(DataFolder folder, SqliteConnection connection, bool simulated)
    {
        (this.folder, this.connection, this.simulated) = (folder, connection, simulated);
        (owner, writer, unwritten) = (new(folder), new(connection), new(folder));
        commits = new(connection, writer.ForgetKeys);
        unwritten.Reserve();
    }

    /// <exception cref="BadInputException">The folder holds the other kind of run.</exception>
    public static Task<Journal> OpenAsync(DataFolder folder, bool simulated) => folder.GuardAsync(async () =>
    {
        var connection = await folder.OpenAsync();
        try
        {
            return await new RunReader(folder, connection).IsSimulatedAsync() == !simulated
                ? throw new BadInputException(
                    $"{folder.Path} holds {(simulated ? "real" : "simulated")} runs, and the two kinds are never mixed. "
                    + $"Choose another folder with --data for this {(simulated ? "simulated" : "real")} one.")
                : new Journal(folder, connection, simulated);
        }
        catch
        {
            await connection.DisposeAsync();
            throw;
        }
    });

    public Task BeginAsync(RunRecord run) => WriteAsync(flush: true, () => writer.Begin(run, owner.Name));

    public Task AddInstrumentsAsync(Guid run, IReadOnlyDictionary<string, string> instruments) =>
        WriteAsync(flush: false, () => writer.AddFacts(run, RunWriter.InstrumentFact, instruments));

    public Task AddComponentsAsync(Guid run, IReadOnlyDictionary<string, string> components) =>
        WriteAsync(flush: false, () => writer.AddFacts(run, RunWriter.ComponentFact, components));

    public Task AddStepAsync(Guid run, int position, StepRecord step, IReadOnlyDictionary<string, string> identity) =>
        WriteAsync(flush: false, () =>
        {
            writer.AddStep(run, position, step);
            writer.AddFacts(run, RunWriter.UnitFact, identity);
        });

    public async Task EndAsync(RunRecord run)
    {
        var wasSetAside = unwritten.Holds(run.Id);
        await (wasSetAside ? WriteAsync(flush: false, () => writer.Complete(run, owner.Name)) : Task.CompletedTask);
        await WriteAsync(flush: true, async () =>
        {
            await RequireInPlaceAsync(run);
            if (writer.End(run) is { } former && former != owner.Name)
            {
                Owner.Forget(folder, former);
                SerialClaim.Forget(folder, run.Serial ?? "");
            }
        });
        if (wasSetAside)
        {
            unwritten.Forget(run.Id);
        }
    }

    public string SetAside(RunRecord run) => unwritten.Save(run);

    public async Task<IReadOnlyList<RunRecord>> FindUnclosedAsync(string station, string socket) => await InTurnAsync(async () =>
    {
        var dead = (await new RunReader(folder, connection).InterruptedAsync()).ToDictionary(run => run.Id);
        foreach (var shown in unwritten.Read([.. dead.Keys]).Where(run => run.Simulated == simulated))
        {
            // A database that was restored since may never have heard of it.
            if (dead.ContainsKey(shown.Id) || !await HasRunAsync(connection, shown))
            {
                dead[shown.Id] = shown;
            }
        }

        return dead.Values.Where(run => run.Station == station && run.Socket == socket).ToList();
    });

    public Task LogAsync(StationEvent entry) => WriteAsync(flush: true, () => EventLog.AddAsync(connection, entry));

    public Task AuditAsync(AuditEntry entry) => WriteAsync(flush: true, () => AuditLog.AddAsync(connection, entry));

    /// <summary>Puts questions to the records, with no write of this process in between.</summary>
    /// <param name="elsewhere">What the server knows of the unit in question.</param>
    public Task<T> AskAsync<T>(UnitTrail? elsewhere, Func<ILineHistory, Task<T>> ask) =>
        InTurnAsync(() => ask(new LineHistory(connection, elsewhere)));

    /// <inheritdoc cref="UnitTrail.ReadAsync"/>
    public Task<UnitTrail> TrailAsync(IEnumerable<string> serials, Clue? clue) =>
        InTurnAsync(() => UnitTrail.ReadAsync(connection, serials, clue));

    public async Task<string?> FindOtherUnitWithAsync(string component, string serial) =>
        (await TrailAsync([], Clue.Component(component))).OtherUnitWith(component, serial);

    public Task<bool> WasLeftLockedAsync(string station, string socket) => InTurnAsync(() => connection.ExecuteScalarAsync<bool>(
        """
        SELECT kind = 'locked' FROM events
        WHERE station = @station AND socket = @socket AND kind IN ('locked', 'unlocked')
        ORDER BY key DESC LIMIT 1
        """,
        new { station, socket }));

    public Task KeepAsync(RunRecord run, string name, byte[] bytes) => WriteAsync(flush: true, async () =>
    {
        await RequireInPlaceAsync(run);
        writer.Keep(run.Id, name, bytes);
    });

    public Task<byte[]?> RecallAsync(RunRecord run, string name) => InTurnAsync(() => connection.ExecuteScalarAsync<byte[]?>(
        """
        SELECT bytes FROM runs JOIN kept ON kept.run = runs.key
        WHERE serial = @Serial AND product = @Product AND name = @name
        ORDER BY kept.key DESC LIMIT 1
        """,
        new { run.Serial, run.Product, name }));

    public Task<IReadOnlyList<Figure>> RecallFiguresAsync(RunRecord run, string step, int runs) =>
        InTurnAsync(() => RecentFigures.ReadAsync(connection, run, step, runs));

    public async Task<(string? Value, string? Serial)> RecallPairingAsync(string product, string serial, string name, string value) =>
        (await TrailAsync([serial], Clue.Said(name, value))).Pairing(product, serial, value);

    public Task AddTraceAsync(Guid run, string trace) => WriteAsync(flush: false, () => connection.ExecuteAsync(
        "INSERT INTO traces (run, gzip) VALUES ((SELECT key FROM runs WHERE id = @id), @gzip)",
        new { id = run.ToString(), gzip = Gzip.Pack(trace) }));

    public void Dispose()
    {
        connection.Dispose();
        owner.Dispose();
        turn.Dispose();
    }

    private static Task<bool> HasRunAsync(SqliteConnection database, RunRecord run) =>
        database.ExecuteScalarAsync<bool>("SELECT EXISTS (SELECT 1 FROM runs WHERE id = @id)", new { id = run.Id.ToString() });

    /// <summary>On Linux, writes to a file that was deleted or replaced succeed and are lost. A new connection sees the real one.</summary>
    private async Task RequireInPlaceAsync(RunRecord run)
    {
        await using var witness = File.Exists(folder.Database) ? await folder.OpenAsync() : null;
        if (witness is null || !await HasRunAsync(witness, run))
        {
            throw new StationFaultException($"{folder.Database} was deleted or moved while in use. Put it back, or start again.");
        }
    }

    private Task WriteAsync(bool flush, Action write) => WriteAsync(flush, () =>
    {
        write();
        return Task.CompletedTask;
    });

    private async Task WriteAsync(bool flush, Func<Task> write) => await InTurnAsync(async () =>
    {
        if (flushing != flush)
        {
            await connection.ExecuteAsync(flush ? Flushed : Unflushed);
            flushing = flush;
        }

        await commits.RunAsync(write);
        return true;
    });

    /// <summary>Sockets share the connection, one at a time.</summary>
    private async Task<T> InTurnAsync<T>(Func<Task<T>> work)
    {
        await turn.WaitAsync();
        try
        {
            return await folder.GuardAsync(work);
        }
        finally
        {
            turn.Release();
        }
    }
}
