using System.Data.Common;
using Dapper;
using Station.Domain;

namespace Station.Db;

/// <summary>Questions put to a station's database or the factory's. It has a connection of its own, and never holds up a socket.</summary>
internal sealed class Records(IRecordStore store, DbConnection connection) : IDisposable
{
    private readonly RunReader reader = new(store, connection);

    public Traceability Traceability { get; } = new(connection);

    public Recalls Recalls { get; } = new(connection);

    public Repairs Repairs { get; } = new(connection);

    /// <exception cref="BadInputException">It is a folder with no database.</exception>
    public static async Task<Records> OpenAsync(IRecordStore store) => new(store, await store.ConnectAsync());

    public Task<bool> AreSimulatedAsync() => store.GuardAsync(async () => await reader.IsSimulatedAsync() == true);

    public Task<bool> HasRunsOfAsync(string serial) =>
        store.GuardAsync(
            () => connection.ExecuteScalarAsync<bool>("SELECT EXISTS (SELECT 1 FROM runs WHERE serial = @serial)", new { serial }));

    /// <summary>A unit's runs, oldest first.</summary>
    public Task<IReadOnlyList<RunRecord>> RunsOfAsync(string serial, RunFilter filter) =>
        store.GuardAsync(() => reader.OfSerialAsync(serial, filter));

    /// <summary>Every run that the filter picks and that has ended, oldest first, a few at a time.</summary>
    public IAsyncEnumerable<RunRecord> EndedRunsAsync(RunFilter filter) => new RunStream(connection, reader).ReadAsync(filter);

    /// <summary>The trace that was kept of a run, if one was.</summary>
    public Task<string?> TraceOfAsync(Guid run) => store.GuardAsync(async () =>
        await connection.ExecuteScalarAsync<byte[]?>(
            "SELECT gzip FROM traces JOIN runs ON runs.key = traces.run WHERE id = @id", new { id = run.ToString() }) is { } gzip
            ? Gzip.Unpack(gzip)
            : null);

    public Period During(RunFilter filter) => new(connection, filter, reader);

    /// <summary>Uses the parts above, or a <see cref="Period"/>, so that a failure of the store is named with its cure.</summary>
    public Task<T> AskAsync<T>(Func<Task<T>> question) => store.GuardAsync(question);

    /// <summary>When the latest run began, or null if there is none.</summary>
    public Task<DateTimeOffset?> LatestAsync() => store.GuardAsync<DateTimeOffset?>(async () =>
        await connection.ExecuteScalarAsync<long?>("SELECT max(started) FROM runs") is { } started ? StoredTime.Read(started, 0) : null);

    public void Dispose() => connection.Dispose();
}
