using Dapper;
using Microsoft.Data.Sqlite;

namespace Station.Db;

/// <summary>A database in one file, flushed to disk and found sound. Unless it is moved away, disposing of it deletes it.</summary>
internal sealed class CheckedCopy : IDisposable
{
    private CheckedCopy(string path) => Path = path;

    public string Path { get; }

    public long Runs { get; private set; }

    /// <param name="path">A working name. Whatever a killed process left under it is replaced.</param>
    /// <exception cref="InvalidDataException">The source is damaged.</exception>
    public static async Task<CheckedCopy> MakeAsync(SqliteConnection source, string path, Schema schema)
    {
        var copy = new CheckedCopy(path);
        copy.Dispose();
        try
        {
            await copy.RequireRoomAsync(source);
            await copy.FillAsync(source, schema);
            return copy;
        }
        catch
        {
            copy.Dispose();
            throw;
        }
    }

    public void Dispose() =>
        Array.ForEach(["-journal", DatabaseFile.Log, DatabaseFile.LogIndex, ""], ending => File.Delete(Path + ending));

    /// <summary>A copy that filled the disk would stop the sockets, if it is theirs.</summary>
    private async Task RequireRoomAsync(SqliteConnection source)
    {
        var bytes = await source.ExecuteScalarAsync<long>("SELECT page_count * page_size FROM pragma_page_count, pragma_page_size");
        var needed = bytes / DiskSpace.Megabyte + 1 + DiskPolicy.Usual.StopBelowMb;
        if (DiskSpace.FreeMegabytesAt(Path) is { } free && free < needed)
        {
            throw new IOException($"It needs {needed} MB, and the disk has {free} MB free.");
        }
    }

    private async Task FillAsync(SqliteConnection source, Schema schema)
    {
        await using (var target = await DatabaseFile.OpenAsync(Path))
        {
            source.BackupDatabase(target);
        }

        // A new connection, so that what is checked is read from the file.
        await using var written = await DatabaseFile.OpenAsync(Path);
        await written.ExecuteAsync("PRAGMA journal_mode = DELETE");
        if (await Damage.FindAsync(written, schema, Path) is [var first, ..])
        {
            throw new InvalidDataException(first);
        }

        Runs = await written.ExecuteScalarAsync<long>("SELECT count(*) FROM runs");
    }
}
