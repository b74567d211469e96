using Dapper;
using Station.Domain;
using Station.Executive;

namespace Station.Db;

/// <summary>Records what people do to units and sockets between runs. It needs no socket, so it works beside a running station.</summary>
internal sealed class Upkeep(DataFolder folder, Clock clock)
{
    /// <exception cref="BadInputException">The author or the text is blank.</exception>
    public async Task<RepairNote> AddRepairAsync(string station, string serial, string author, string text)
    {
        if (string.IsNullOrWhiteSpace(author) || string.IsNullOrWhiteSpace(text))
        {
            throw new BadInputException("A repair note must say what was done, and by whom.");
        }

        return await folder.UseAsync(async connection =>
        {
            // After the runs that it follows, even if the clock has gone back since.
            var (now, earliest) = (clock.GetLocalNow(), (await UnitTrail.ReadAsync(connection, [serial])).EarliestNext(serial));
            now = earliest > now ? earliest.Value.ToOffset(now.Offset) : now;
            var note = new RepairNote(Guid.CreateVersion7(now), now, station, serial, author.Trim(), text.Trim());
            await new Repairs(connection).AddAsync(note);
            return note;
        });
    }

    public Task<bool> HasRunsAsync(string station, string socket) => folder.UseAsync(connection => connection.ExecuteScalarAsync<bool>(
        "SELECT EXISTS (SELECT 1 FROM runs WHERE station = @station AND socket = @socket)", new { station, socket }));

    /// <summary>Starts the count of failures in a row again.</summary>
    public Task UnlockAsync(string station, string socket, Override by) =>
        RecordAsync(station, socket, by, EventKind.FailuresCleared, AuditAction.SocketUnlocked);

    /// <summary>Starts the contact count again.</summary>
    public Task RecordServiceAsync(string station, string socket, Override by) =>
        RecordAsync(station, socket, by, EventKind.Serviced, AuditAction.SocketServiced);

    private async Task RecordAsync(string station, string socket, Override by, EventKind kind, AuditAction action)
    {
        by.RequireComplete();
        var now = clock.GetLocalNow();
        await folder.UseAsync(async connection =>
        {
            await using var transaction = connection.BeginTransaction(deferred: false);
            await EventLog.AddAsync(connection, new(now, station, socket, kind, $"{by.Engineer}: {by.Reason}"));
            await AuditLog.AddAsync(connection, new(now, station, by.Engineer, action, $"Socket {socket}: {by.Reason}"));
            await transaction.CommitAsync();
            return true;
        });
    }
}
