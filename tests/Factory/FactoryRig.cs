using Station.Db;

namespace Station.Tests.Factory;

internal static class FactoryRig
{
    public static async Task<Postgres.Database> NewDatabaseAsync(bool migrated = true) =>
        await (await Postgres.Shared).CreateAsync(migrated);

    public static Forwarder To(this DataFolder folder, FactoryServer server, TimeProvider clock = null) =>
        new(folder, server, "EOL-1", clock ?? TimeProvider.System);

    /// <summary>What <c>station sync</c> does, with a station's rights.</summary>
    public static Task<long> SyncAsync(this DataFolder folder, Postgres.Database database) => folder.To(database.As()).SyncAsync();

    public static Task<long> SyncAsync(this Forwarder forwarder) => forwarder.DeliverAsync(retry: true, CancellationToken.None);

    public static async Task<long> CountAsync(this Postgres.Database database, string rows) =>
        (await database.QueryAsync<long>($"SELECT count(*) FROM {rows}"))[0];

    /// <summary>Every record in full, as JSON.</summary>
    public static async Task<List<string>> RunsAsync(this IRecordStore store)
    {
        using var records = await Records.OpenAsync(store);
        return await records.EndedRunsAsync(new(TimeZoneInfo.Utc)).Select(RecordJson.Write).ToListAsync();
    }
}
