using System.Text;

namespace Station.Links;

/// <summary>Reads what <see cref="Trace"/> writes, or a person did, one line at a time.</summary>
internal static class TraceReader
{
    /// <summary>In characters: room for a transfer of 1 MiB.</summary>
    public const int LongestLine = 4 << 20;

    /// <summary>The transfers in a file, which is opened when the first is asked for.</summary>
    /// <exception cref="FormatException">The file cannot be read, or a line is wrong. The message says where.</exception>
    public static IEnumerable<TraceLine> Read(string path)
    {
        using var reader = Open(path);
        var text = new StringBuilder();
        for (var number = 1L; ReadLine(reader, text, path, number) is { } line; number++)
        {
            if (line.AsSpan().TrimStart() is not ([] or ['#', ..]))
            {
                yield return Parse(line, path, number);
            }
        }
    }

    /// <summary>What follows <paramref name="head"/> in each comment that starts with it.</summary>
    public static IEnumerable<string> Comments(string path, string head)
    {
        using var reader = Open(path);
        var (text, start) = (new StringBuilder(), $"# {head}");
        for (var number = 1L; ReadLine(reader, text, path, number) is { } line; number++)
        {
            if (line.StartsWith(start, StringComparison.Ordinal))
            {
                yield return line[start.Length..];
            }
        }
    }

    private static StreamReader Open(string path)
    {
        try
        {
            // A station may still be writing it.
            return new StreamReader(new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete));
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new FormatException(
                Directory.Exists(path) ? $"{path} is a folder, not a trace."
                : File.Exists(path) ? $"The trace {path} cannot be read: {fault.Message}"
                : $"The trace {path} does not exist.",
                fault);
        }
    }

    private static string? ReadLine(StreamReader reader, StringBuilder text, string path, long number)
    {
        text.Clear();
        int next;
        while ((next = reader.Read()) is not (-1 or '\n'))
        {
            text.Append(text.Length < LongestLine
                ? (char)next
                : throw new FormatException($"{path}:{number}: the line is longer than the limit of {LongestLine >> 20} MiB."));
        }

        return next == -1 && text.Length == 0 ? null : text.ToString().TrimEnd('\r');
    }

    private static TraceLine Parse(string line, string path, long number)
    {
        try
        {
            return TraceLine.Parse(line, number);
        }
        catch (FormatException wrong)
        {
            throw new FormatException($"{path}:{number}: {wrong.Message}", wrong);
        }
    }
}
