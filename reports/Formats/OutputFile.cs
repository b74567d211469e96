using Station.Domain;

namespace Station.Reports;

/// <summary>Names and saves what Station writes. A file appears whole or not at all, and replaces another only if told.</summary>
internal static class OutputFile
{
    private const int LongestSerial = 40;

    /// <summary>A name that is safe on any system, whatever the serial holds.</summary>
    public static string NameOf(string serial, Guid run, string extension)
    {
        var safe = serial.Take(LongestSerial).Select((c, at) => char.IsAsciiLetterOrDigit(c) || (c == '-' && at > 0) ? c : '_');
        return $"{string.Concat(safe)}_{run}.{extension}";
    }

    public static void Save(string path, bool overwrite, Action<Stream> write) => SaveAsync(path, overwrite, file =>
    {
        write(file);
        return Task.CompletedTask;
    }).GetAwaiter().GetResult();

    public static async Task SaveAsync(string path, bool overwrite, Func<Stream, Task> write)
    {
        if (Directory.Exists(path) || (File.Exists(path) && !overwrite))
        {
            throw new BadInputException($"{path} already exists. Choose another name{(File.Exists(path) ? ", or add --overwrite" : "")}.");
        }

        var partial = $"{path}.{Guid.NewGuid():N}.part";
        try
        {
            Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
            using (var file = File.Create(partial))
            {
                await write(file);
            }

            File.Move(partial, path, overwrite);
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new BadInputException($"{path} cannot be written: {exception.Message}", exception);
        }
        finally
        {
            if (File.Exists(partial))
            {
                File.Delete(partial);
            }
        }
    }
}
