using System.Data.Common;

namespace Station.Db;

/// <summary>Where questions go: a station's folder or the factory's server. The same statements are put to both.</summary>
internal interface IRecordStore
{
    /// <summary>Opens records that exist already, for reading.</summary>
    Task<DbConnection> ConnectAsync();

    /// <summary>Turns a failure of the store into a fault that names it and the cure.</summary>
    Task<T> GuardAsync<T>(Func<Task<T>> work);

    /// <summary>The keys of the runs that have no ending and whose process has died.</summary>
    Task<IReadOnlyList<long>> DeadRunsAsync(DbConnection connection);

    /// <summary>Keeps runs from changing while they are read. Null where they never do.</summary>
    DbTransaction? Snapshot(DbConnection connection);
}

internal static class RecordStores
{
    /// <summary>Puts one question, on a connection of its own.</summary>
    public static Task<T> AskAsync<T>(this IRecordStore store, Func<DbConnection, Task<T>> question) => store.GuardAsync(async () =>
    {
        await using var connection = await store.ConnectAsync();
        return await question(connection);
    });
}
