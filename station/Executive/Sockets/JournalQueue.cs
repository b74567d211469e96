namespace Station.Executive;

/// <summary>Writes to the journal in order, and keeps whatever could not be written until it can.</summary>
internal sealed class JournalQueue
{
    private readonly Queue<Func<Task>> unwritten = [];

    /// <summary>Why something is still unwritten, or null when nothing is.</summary>
    public string? Fault { get; private set; }

    /// <summary>After a fault this only queues, since each try at a locked database would keep a powered unit waiting.</summary>
    /// <returns>Whether this, and everything before it, is now written.</returns>
    public async Task<bool> WriteAsync(Func<Task> write)
    {
        Add(write);
        return Fault is null && await FlushAsync();
    }

    public void Add(Func<Task> write) => unwritten.Enqueue(write);

    public async Task<bool> FlushAsync()
    {
        try
        {
            while (unwritten.TryPeek(out var write))
            {
                await write();
                unwritten.Dequeue();
            }

            Fault = null;
        }
        catch (Exception exception)
        {
            Fault = $"The record cannot be written. {Outcome.Of(exception).Message}";
        }

        return Fault is null;
    }
}
