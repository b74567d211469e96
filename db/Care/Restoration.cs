using Dapper;
using Microsoft.Data.Sqlite;
using Station.Domain;
using Station.Executive;

namespace Station.Db;

/// <summary>A backup put in the place of a folder's database.</summary>
/// <param name="KeptAside">A data folder that holds what was replaced. Null if there was nothing.</param>
/// <param name="CarriedOver">How many runs were added from there to the backup's <paramref name="Runs"/>.</param>
/// <param name="Lost">How many of its records could not be read or trusted. Null if none could.</param>
internal sealed record Restoration(string Database, long Runs, string? KeptAside, long CarriedOver, long? Lost)
{
    /// <exception cref="BadInputException">The backup is damaged, or not of this station. Nothing was changed.</exception>
    /// <exception cref="StationFaultException">A Station is running on the folder, or it cannot be written.</exception>
    public static Task<Restoration> MakeAsync(DataFolder folder, string backup, TimeProvider clock) => folder.GuardAsync(async () =>
    {
        if (!File.Exists(backup) || Path.GetFullPath(backup) == Path.GetFullPath(folder.Database))
        {
            throw new BadInputException($"{backup} is not a backup. Name a file that `station db backup` made.");
        }

        using var alone = Owner.ExcludeAll(folder);
        using var copy = await CopyAsync(folder, backup);
        (long Runs, long? Lost) salvaged;
        await using (var restored = await DatabaseFile.OpenAsync(copy.Path))
        {
            salvaged = File.Exists(folder.Database) ? await SalvageAsync(folder, restored, backup) : (0, 0);
            await MakeReadyAsync(restored, backup, clock.GetLocalNow());
        }

        return new Restoration(folder.Database, copy.Runs, Swap(folder, copy.Path, clock.GetUtcNow()), salvaged.Runs, salvaged.Lost);
    });

    private static async Task<CheckedCopy> CopyAsync(DataFolder folder, string backup)
    {
        try
        {
            await using var source = await DatabaseFile.OpenToReadAsync(backup);
            await folder.Schema.VersionAsync(source, backup);
            return await CheckedCopy.MakeAsync(source, $"{folder.Database}.part", folder.Schema);
        }
        catch (StationFaultException foreign)
        {
            throw new BadInputException($"Nothing was restored. {foreign.Message}", foreign);
        }
        catch (Exception damage) when (DatabaseFile.IsDamage(damage))
        {
            throw new BadInputException($"Nothing was restored. {backup} is damaged: {damage.Message} Try an older backup.", damage);
        }
    }

    /// <summary>Refuses another station's records, as far as the present database can still say whose it is.</summary>
    private static async Task<(long Runs, long? Lost)> SalvageAsync(DataFolder folder, SqliteConnection restored, string backup)
    {
        try
        {
            await using var present = await DatabaseFile.OpenToReadAsync(folder.Database);
            if ((await WhoseAsync(present), await WhoseAsync(restored)) is ({ } ours, { } theirs) && ours != theirs)
            {
                throw new BadInputException(
                    $"Nothing was restored. {backup} holds {theirs}, and {folder.Path} holds {ours}. "
                    + "If it is the right backup, restore it into an empty folder with --data.");
            }

            return await IsCurrentAsync(present) && await IsCurrentAsync(restored)
                ? await new Salvage(folder, present, restored).CarryOverAsync()
                : (0, null);
        }
        catch (Exception exception) when (DatabaseFile.IsFailure(exception) || exception is StationFaultException)
        {
            return (0, null);
        }

        async Task<bool> IsCurrentAsync(SqliteConnection database) =>
            await folder.Schema.VersionAsync(database, database.DataSource) == folder.Schema.Latest;

        async Task<string?> WhoseAsync(SqliteConnection database)
        {
            try
            {
                var (kind, name) = (await new RunReader(folder, database).IsSimulatedAsync(), await new Outbox(database).StationAsync());
                return kind is null ? null : $"{(kind.Value ? "simulated" : "real")} runs{(name is null ? "" : $" of station {name}")}";
            }
            catch (Exception exception) when (DatabaseFile.IsDamage(exception))
            {
                return null;
            }
        }
    }

    /// <summary>Whoever has signed out since the backup must not be signed in again by it.</summary>
    private static async Task MakeReadyAsync(SqliteConnection restored, string backup, DateTimeOffset now)
    {
        var station = await new Outbox(restored).StationAsync() ?? Environment.MachineName;
        await AuditLog.AddAsync(restored, new(now, station, Environment.UserName, AuditAction.Restored, Path.GetFullPath(backup)));
        await restored.ExecuteAsync("DELETE FROM sessions; PRAGMA journal_mode = WAL");
    }

    /// <summary>The old log goes first, since SQLite would play it into the new file. Nothing is deleted at any point.</summary>
    /// <returns>Where the old files are now, if there were any.</returns>
    private static string? Swap(DataFolder folder, string replacement, DateTimeOffset now)
    {
        var name = Path.Combine(folder.Path, $"replaced-{Backups.Stamp(now)}");
        var aside = new DataFolder(
            Enumerable.InfiniteSequence(2, 1).Select(number => $"{name}-{number}").Prepend(name).First(path => !Path.Exists(path)));
        Directory.CreateDirectory(aside.Path);
        foreach (var ending in new[] { DatabaseFile.Log, DatabaseFile.LogIndex }.Where(ending => File.Exists(folder.Database + ending)))
        {
            File.Move(folder.Database + ending, aside.Database + ending);
        }

        if (File.Exists(folder.Database))
        {
            File.Replace(replacement, folder.Database, aside.Database);
        }
        else
        {
            File.Move(replacement, folder.Database);
        }

        if (Directory.GetFiles(aside.Path) is [])
        {
            Directory.Delete(aside.Path);
            return null;
        }

        return aside.Path;
    }
}
