using System.Text;
using Station.Domain;
using Station.Links;

namespace Station.Hosting;

internal static class TraceFile
{
    /// <summary>A trace that is added to the end of a file, so that an earlier one is not lost. With no path, it has no file.</summary>
    public static Trace Open(string? path, Clock clock)
    {
        if (path is null)
        {
            return new(null, clock);
        }

        try
        {
            Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
            return new(new StreamWriter(path, append: true, new UTF8Encoding(encoderShouldEmitUTF8Identifier: false)), clock);
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new BadInputException($"The trace cannot be written to {path}: {exception.Message}", exception);
        }
    }
}
