using System.Data.Common;
using Dapper;
using Station.Domain;
using Station.Executive;

namespace Station.Db;

internal static class EventLog
{
    public static Task AddAsync(DbConnection connection, StationEvent entry) => connection.ExecuteAsync(
        """
        INSERT INTO events (id, time, offset_minutes, station, socket, kind, message)
        VALUES (@id, @time, @offset, @Station, @Socket, @kind, @Message)
        """,
        new
        {
            id = Guid.CreateVersion7(entry.Time).ToString(),
            time = entry.Time.ToUnixTimeMilliseconds(),
            offset = entry.Time.TotalOffsetMinutes,
            entry.Station,
            entry.Socket,
            kind = entry.Kind.Name(),
            entry.Message,
        });
}
