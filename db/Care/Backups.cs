using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using System.Text.RegularExpressions;
using Dapper;
using Microsoft.Data.Sqlite;
using Station.Domain;

namespace Station.Db;

/// <param name="Removed">The older backups that made way for it.</param>
internal sealed record Backup(string File, long Bytes, long Runs, IReadOnlyList<string> Removed);

/// <summary>
/// One data folder's backups in one place, which other stations and other files may share. A name has the folder's own tag, then a
/// number that puts backups in order whatever the clock does, then the time.
/// </summary>
internal sealed partial class Backups(DataFolder data, string place, TimeProvider clock)
{
    private const string TimeFormat = "yyyyMMdd'T'HHmmss'Z'";

    /// <summary>Copies one moment of the database, and holds up no writer. The copy has its name only once it is checked.</summary>
    /// <param name="keep">How many of the folder's backups to leave here, this one included. Null leaves all.</param>
    public Task<Backup> MakeAsync(int? keep) => UseAsync((source, tag) => MakeAsync(source, $"station-{tag}", keep));

    /// <summary>A series of its own, which ordinary backups never push out. A migration that keeps failing keeps only its last.</summary>
    public Task<Backup> MakeBeforeVersionAsync(int version) =>
        UseAsync((source, tag) => MakeAsync(source, $"before-version-{version}-{tag}", keep: 1));

    /// <summary>When the newest was made, or null if there is none.</summary>
    public Task<DateTimeOffset?> NewestAsync() =>
        UseAsync((_, tag) => Task.FromResult(Existing($"station-{tag}") is [.., var newest] ? newest.Made : default(DateTimeOffset?)));

    /// <summary>A moment in UTC, as part of a file's name.</summary>
    public static string Stamp(DateTimeOffset time) => time.ToUniversalTime().ToString(TimeFormat, CultureInfo.InvariantCulture);

    [GeneratedRegex(@"^(?<series>.+)-(?<number>[0-9]{6,18})-(?<time>[0-9]{8}T[0-9]{6}Z)\.db$")]
    private static partial Regex Name();

    /// <summary>The tag differs for a database that was made anew, and for a copy in another place or on another computer.</summary>
    private Task<T> UseAsync<T>(Func<SqliteConnection, string, Task<T>> work) => data.GuardAsync(async () =>
    {
        data.RequireRecords();
        await using var source = await DatabaseFile.OpenToReadAsync(data.Database);
        await data.Schema.VersionAsync(source, data.Database);
        var origin = await source.QuerySingleAsync<string>("SELECT id FROM origin");
        var tag = SHA256.HashData(Encoding.UTF8.GetBytes($"{origin} {Environment.MachineName} {Path.GetFullPath(data.Database)}"));
        return await work(source, Convert.ToHexStringLower(tag.AsSpan(..4)));
    });

    private async Task<Backup> MakeAsync(SqliteConnection source, string series, int? keep)
    {
        try
        {
            using var alone = LockFile.TryTake(Path.Combine(place, $"{series}.lock"))
                ?? throw new StationFaultException($"Another backup of {data.Path} is being written to {place}. Wait for its end.");
            using var copy = await CheckedCopy.MakeAsync(source, Path.Combine(place, $"{series}.part"), data.Schema);
            var older = Existing(series);
            var file = Path.Combine(place, $"{series}-{older.LastOrDefault().Number + 1:D6}-{Stamp(clock.GetUtcNow())}.db");
            File.Move(copy.Path, file, overwrite: false);

            List<string> removed = [.. older.SkipLast((keep ?? int.MaxValue) - 1).Select(backup => backup.File)];
            removed.ForEach(File.Delete);
            return new(file, new FileInfo(file).Length, copy.Runs, removed);
        }
        catch (Exception exception) when (DatabaseFile.IsFailure(exception) && !DatabaseFile.IsDamage(exception))
        {
            throw new StationFaultException(
                $"The backup to {place} failed: {exception.Message.TrimEnd('.')}. Check that the folder can be written and has room.",
                exception);
        }
    }

    /// <summary>Oldest first.</summary>
    private List<(string File, long Number, DateTimeOffset? Made)> Existing(string series) =>
    [
        .. from file in Directory.Exists(place) ? Directory.GetFiles(place) : []
           let parts = Name().Match(Path.GetFileName(file)).Groups
           where parts["series"].Value == series
           let number = long.Parse(parts["number"].ValueSpan, CultureInfo.InvariantCulture)
           orderby number
           select (file, number, DateTimeOffset.TryParseExact(
               parts["time"].ValueSpan, TimeFormat, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out var made)
               ? made : default(DateTimeOffset?)),
    ];
}
