namespace Station.Devices;

/// <summary>
/// Which heads of one meter wait for triggers. Taking control of the meter may undo that for every head, and such a head then
/// repeats its last reading without a word. So one socket's set-up is noted here for the others. So are the triggers,
/// which every head obeys. But for <see cref="Triggers"/>, use it only in the link's turn.
/// </summary>
internal sealed class Cl200aArming
{
    private readonly HashSet<int> everArmed = [];
    private readonly HashSet<int> disarmed = [];
    private long triggers;
    private long confirmed;

    /// <summary>How many have been begun.</summary>
    public long Triggers => Volatile.Read(ref triggers);

    /// <summary>Call it before the trigger is sent. Returns the trigger's number.</summary>
    public long BeginTrigger() => Interlocked.Increment(ref triggers);

    /// <summary>Says that the meter was given its time for this trigger, and answered afterwards.</summary>
    public void Confirm(long trigger) => confirmed = trigger;

    /// <summary>Whether the heads hold a finished measurement that began after <see cref="Triggers"/> stood at this count.</summary>
    public bool HasMeasuredSince(long count) => confirmed > count && confirmed == Triggers;

    public void Arm(int head)
    {
        everArmed.Add(head);
        disarmed.Remove(head);
    }

    public void DisarmAll() => disarmed.UnionWith(everArmed);

    public bool WasDisarmed(int head) => disarmed.Contains(head);
}
