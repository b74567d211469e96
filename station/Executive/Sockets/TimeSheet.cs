using Station.Domain;

namespace Station.Executive;

/// <summary>What a socket may be busy with. When several go on at once, the first of them here is the one that counts.</summary>
internal enum Spending
{
    Locks,
    Operator,
    Instruments,
    Bus,
    Waits,
    Station,
}

/// <summary>Books each moment of a socket's time to one <see cref="Spending"/>.</summary>
internal sealed class TimeSheet(Clock clock)
{
    private readonly Lock gate = new();
    private readonly HashSet<Entry> open = [];
    private readonly double[] seconds = new double[Enum.GetValues<Spending>().Length];
    private long since = clock.GetTimestamp();

    /// <summary>Starts a run. Whatever a step that hung has left open is forgotten.</summary>
    public void Begin()
    {
        lock (gate)
        {
            open.Clear();
            Array.Clear(seconds);
            since = clock.GetTimestamp();
        }
    }

    /// <summary>Counts until the result is disposed of.</summary>
    public IDisposable Count(Spending spending)
    {
        var entry = new Entry(this, spending);
        Note(entry, isOpen: true);
        return entry;
    }

    /// <summary>The time since the last account. Null while all of it is the station's own, which then goes into the next.</summary>
    public TimeSpent? Account()
    {
        lock (gate)
        {
            Book();
            if (seconds.AsSpan(..(int)Spending.Station).IndexOfAnyExcept(0) < 0)
            {
                return null;
            }

            var spent = new TimeSpent(
                Of(Spending.Bus), Of(Spending.Waits), Of(Spending.Instruments),
                Of(Spending.Locks), Of(Spending.Operator), Of(Spending.Station));
            Array.Clear(seconds);
            return spent;
        }

        double Of(Spending spending) => Math.Round(seconds[(int)spending], 6);
    }

    private void Note(Entry entry, bool isOpen)
    {
        lock (gate)
        {
            Book();
            _ = isOpen ? open.Add(entry) : open.Remove(entry);
        }
    }

    private void Book()
    {
        var now = clock.GetTimestamp();
        var spending = open.Count == 0 ? Spending.Station : open.Min(entry => entry.Spending);
        seconds[(int)spending] += clock.GetElapsedTime(since, now).TotalSeconds;
        since = now;
    }

    private sealed class Entry(TimeSheet sheet, Spending spending) : IDisposable
    {
        public Spending Spending => spending;

        public void Dispose() => sheet.Note(this, isOpen: false);
    }
}
