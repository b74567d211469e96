using System.Globalization;

namespace Station.Links;

/// <summary>
/// Writes every transfer as a line of tab-separated text: seconds since the run began, the link, <c>W</c> or <c>R</c>, the bytes
/// in hex or a pin's level, and sometimes a remark. A trace that cannot be written stops, and never disturbs a transfer.
/// </summary>
internal sealed class Trace(TextWriter writer, TimeProvider time) : IDisposable
{
    private readonly Lock gate = new();
    private long start = time.GetTimestamp();

    /// <summary>Why the trace is incomplete, if it is.</summary>
    public string? Fault { get; private set; }

    /// <summary>Starts the seconds again from zero, under a comment.</summary>
    public void Begin(string comment)
    {
        start = time.GetTimestamp();
        Write($"# {comment.ReplaceLineEndings(" ")}");
    }

    public void Add(string link, char direction, string content, string? remark = null)
    {
        var line = string.Create(CultureInfo.InvariantCulture, $"{time.GetElapsedTime(start).TotalSeconds:0.000000}\t{link}\t{direction}\t{content}");
        Write(remark is null ? line : $"{line}\t{remark.ReplaceLineEndings(" ")}");
    }

    public void Dispose() => Guard(writer.Dispose);

    // Each line is flushed, since the last ones before a crash are the ones that matter.
    private void Write(string line) => Guard(() =>
    {
        if (Fault is null)
        {
            writer.Write(line + '\n');
            writer.Flush();
        }
    });

    private void Guard(Action write)
    {
        lock (gate)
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
}
