using System.Collections.Concurrent;

namespace Station.Tests.Faults;

/// <summary>The figures of a run of kills, and every breach of the promise in it.</summary>
internal sealed class KillTally
{
    private readonly ConcurrentDictionary<string, int> counts = [];

    public ConcurrentQueue<string> Breaches { get; } = [];

    public int this[string what] => counts.GetValueOrDefault(what);

    public void Count(string what) => counts.AddOrUpdate(what, 1, (_, count) => count + 1);

    /// <summary>Counts a check, and keeps it as a breach unless it holds.</summary>
    public void Check(string what, bool holds, string detail)
    {
        Count(what);
        if (!holds)
        {
            Breaches.Enqueue($"{what}: {detail}");
        }
    }

    public override string ToString() => string.Join(
        '\n',
        [.. counts.OrderBy(each => each.Key, StringComparer.Ordinal).Select(each => $"{each.Value,6}  {each.Key}"),
            $"{Breaches.Count,6}  breaches", .. Breaches]);
}
