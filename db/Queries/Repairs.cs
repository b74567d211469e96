using System.Data.Common;
using Dapper;
using Station.Domain;

namespace Station.Db;

/// <summary>The repair notes of units.</summary>
internal sealed class Repairs(DbConnection connection)
{
    /// <summary>A note whose id is there already is left as it is.</summary>
    public Task AddAsync(RepairNote note) => connection.ExecuteAsync(
        """
        INSERT INTO repairs (id, time, offset_minutes, station, serial, author, text)
        VALUES (@id, @time, @offset, @Station, @Serial, @Author, @Text) ON CONFLICT (id) DO NOTHING
        """,
        new
        {
            id = note.Id.ToString(),
            time = note.Time.ToUnixTimeMilliseconds(),
            offset = note.Time.TotalOffsetMinutes,
            note.Station,
            note.Serial,
            note.Author,
            note.Text,
        });

    /// <summary>Oldest first.</summary>
    public async Task<IReadOnlyList<RepairNote>> OfSerialAsync(string serial) =>
    [
        .. from row in await connection.QueryAsync<(string Id, long Time, long Offset, string Station, string Author, string Text)>(
               "SELECT id, time, offset_minutes, station, author, text FROM repairs WHERE serial = @serial ORDER BY time, key",
               new { serial })
           select new RepairNote(Guid.Parse(row.Id), StoredTime.Read(row.Time, row.Offset), row.Station, serial, row.Author, row.Text),
    ];
}
