namespace Station.Web;

/// <summary>Counts wrong tries under any key, over a sliding five minutes. Its caller takes one try at a time.</summary>
internal sealed class Throttle(TimeProvider clock)
{
    public static readonly TimeSpan Window = TimeSpan.FromMinutes(5);

    private readonly Queue<(string Key, long Time)> wrong = [];

    public bool IsSpent(string key, int tries)
    {
        while (wrong.TryPeek(out var oldest) && clock.GetElapsedTime(oldest.Time) >= Window)
        {
            wrong.Dequeue();
        }

        return wrong.Count(each => each.Key == key) >= tries;
    }

    public void Count(string key) => wrong.Enqueue((key, clock.GetTimestamp()));
}
