using System.Data.Common;
using Dapper;
using Station.Domain;
using Station.Executive;

namespace Station.Db;

internal sealed class AuditLog(DataFolder folder)
{
    /// <summary>The entry is on disk when this returns.</summary>
    public Task AddAsync(AuditEntry entry) => folder.UseAsync(connection => AddAsync(connection, entry));

    /// <summary>Newest first.</summary>
    public Task<IReadOnlyList<AuditEntry>> LatestAsync(int count) => folder.UseAsync(connection => LatestAsync(connection, count));

    /// <summary>Newest first, from a station's log or the server's.</summary>
    public static async Task<IReadOnlyList<AuditEntry>> LatestAsync(DbConnection connection, int count) =>
    [
        .. from row in await connection.QueryAsync<(long Time, long Offset, string Station, string Actor, string Action, string Detail)>(
            "SELECT time, offset_minutes, station, actor, action, detail FROM audit ORDER BY time DESC, key DESC LIMIT @count",
            new { count })
           select new AuditEntry(
               StoredTime.Read(row.Time, row.Offset), row.Station, row.Actor, Names.Parse<AuditAction>(row.Action), row.Detail),
    ];

    /// <summary>For a caller that holds the transaction of the change that the entry is about.</summary>
    internal static Task<int> AddAsync(DbConnection connection, AuditEntry entry) => connection.ExecuteAsync(
        """
        INSERT INTO audit (id, time, offset_minutes, station, actor, action, detail)
        VALUES (@id, @time, @offset, @Station, @Actor, @action, @Detail)
        """,
        new
        {
            id = Guid.CreateVersion7(entry.Time).ToString(),
            time = entry.Time.ToUnixTimeMilliseconds(),
            offset = entry.Time.TotalOffsetMinutes,
            entry.Station,
            entry.Actor,
            action = entry.Action.Name(),
            entry.Detail,
        });
}
