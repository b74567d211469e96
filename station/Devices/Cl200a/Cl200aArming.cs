namespace Station.Devices;

/// <summary>
/// Which heads of one meter wait for triggers. Taking control of the meter may undo that for every head, and such a head then
/// repeats its last reading without a word. So one socket's set-up is noted here for the others. Use it only in the link's turn.
/// </summary>
internal sealed class Cl200aArming
{
    private readonly HashSet<int> everArmed = [];
    private readonly HashSet<int> disarmed = [];

    public void Arm(int head)
    {
        everArmed.Add(head);
        disarmed.Remove(head);
    }

    public void DisarmAll() => disarmed.UnionWith(everArmed);

    public bool WasDisarmed(int head) => disarmed.Contains(head);
}
