namespace Station.Links;

/// <summary>The trace holds nothing more for this link.</summary>
internal sealed class TraceEndedException(string message) : LinkException(message);

/// <summary>
/// A trace, played back. Each link keeps its own place in the file, so the order of transfers matters within a link and not between
/// links. Several runs in one file are played one after another.
/// </summary>
/// <param name="reached">Told the recorded time of each transfer as it is played.</param>
internal sealed class Replay(string path, Action<TimeSpan> reached) : IDisposable
{
    private readonly Dictionary<string, ReplayLink> links = [];
    private readonly Dictionary<string, Queue<string>> comments = [];
    private bool isChecked;

    public string Path => path;

    public ReplayLink this[string link] => links.TryGetValue(link, out var known) ? known : links[link] = new ReplayLink(this, link);

    /// <summary>Reads the whole file once, so that a bad line is reported before any transfer and not in the middle of a run.</summary>
    /// <exception cref="FormatException">It cannot be replayed.</exception>
    public void Check()
    {
        if (!isChecked && TraceReader.Read(path).FirstOrDefault(line => line.IsShortened) is { } shortened)
        {
            throw new FormatException(
                $"{path}:{shortened.Number}: the flash payloads in this trace were shortened, so it can be decoded but not replayed. "
                + "Record the run again with --trace.");
        }

        isChecked = true;
    }

    public IEnumerator<TraceLine> LinesOf(string link)
    {
        Check();
        return TraceReader.Read(path).Where(line => line.Link == link).GetEnumerator();
    }

    /// <summary>The rest of the next comment that starts so, or null if there is no more.</summary>
    public string? NextComment(string head) =>
        (comments[head] = comments.GetValueOrDefault(head) ?? new(TraceReader.Comments(path, head))).TryDequeue(out var next) ? next : null;

    public void Reach(TimeSpan time) => reached(time);

    public void Dispose()
    {
        foreach (var link in links.Values)
        {
            link.Dispose();
        }
    }
}
