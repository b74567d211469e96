using System.Globalization;

namespace Station.Links;

/// <summary>
/// Notes every transfer as a line of tab-separated text: seconds since the run began, the link, <c>W</c> or <c>R</c>, the bytes
/// in hex or a pin's level, and sometimes a remark. A file that cannot be written is given up, and never disturbs a transfer.
/// </summary>
/// <param name="file">Gets every line in full. Without it there is only <see cref="Shortened"/>.</param>
internal sealed class Trace(TextWriter? file, TimeProvider time) : IDisposable
{
    private const int MostLinesKept = 30_000;

    // Counted in characters, of which a byte takes three.
    private const int LongestKeptWhole = 3 * 64, KeptOfPayload = 3 * 4;

    private readonly Lock gate = new();
    private readonly Queue<string> kept = [];
    private string heading = "";
    private long dropped;
    private long start = time.GetTimestamp();

    /// <summary>Why the file is incomplete, if it is.</summary>
    public string? Fault { get; private set; }

    /// <summary>Told a link's name when it becomes busy. What it returns is disposed of when that ends.</summary>
    public Func<string, IDisposable>? Busy { get; set; }

    public TimeSpan Elapsed => time.GetElapsedTime(start);

    /// <summary>Starts a run: the seconds go from zero again, under a comment.</summary>
    public void Begin(string comment)
    {
        lock (gate)
        {
            (start, heading, dropped) = (time.GetTimestamp(), $"# {comment.ReplaceLineEndings(" ")}\n", 0);
            kept.Clear();
            Write(heading);
        }
    }

    /// <summary>Adds a line that is no transfer.</summary>
    public void Comment(string text)
    {
        var line = $"# {text.ReplaceLineEndings(" ")}\n";
        lock (gate)
        {
            kept.Enqueue(line);
            Write(line);
        }
    }

    /// <param name="content">It may go on to further columns.</param>
    public void Add(string link, char direction, string content, string? remark = null)
    {
        var head = string.Create(CultureInfo.InvariantCulture, $"{Elapsed.TotalSeconds:0.000000}\t{link}\t{direction}\t");
        var tail = remark is null ? "\n" : $"\t{remark.ReplaceLineEndings(" ")}\n";
        var bytesEnd = content.IndexOf('\t', StringComparison.Ordinal) is >= 0 and var tab ? tab : content.Length;
        var brief = bytesEnd <= LongestKeptWhole
            ? content
            : $"{content[..KeptOfPayload]}{TraceLine.Ellipsis} {(bytesEnd + 1) / 3} bytes{content[bytesEnd..]}";
        lock (gate)
        {
            kept.Enqueue(head + brief + tail);
            dropped += kept.Count > MostLinesKept && kept.TryDequeue(out _) ? 1 : 0;
            if (file is not null)
            {
                Write(head + content + tail);
            }
        }
    }

    /// <summary>This run's trace with long payloads cut to their first bytes, or null if nothing was transferred.</summary>
    public string? Shortened()
    {
        lock (gate)
        {
            return kept.Count == 0
                ? null
                : heading + (dropped == 0 ? "" : $"# The first {dropped} transfers are left out.\n") + string.Concat(kept);
        }
    }

    public void Dispose() => Guard(() => file?.Dispose());

    // Each line is flushed, since the last ones before a crash are the ones that matter.
    private void Write(string line) => Guard(() =>
    {
        if (Fault is null)
        {
            file?.Write(line);
            file?.Flush();
        }
    });

    private void Guard(Action write)
    {
        try
        {
            write();
        }
        catch (Exception exception) when (exception is IOException or ObjectDisposedException)
        {
            Fault ??= exception.Message;
        }
    }
}
