namespace Station.Links;

/// <summary>
/// What each line of a channel is for, and how its outputs were last commanded. Lines are bit masks, as in
/// <see cref="LineStates"/>. An output is at rest when low, an open-drain one when let go; otherwise it is asserted.
/// </summary>
internal sealed class FtdiLines(string serial)
{
    public const int AcLines = 0xFF00;

    private readonly Lock gate = new();
    private readonly Dictionary<int, string> uses = [];
    private int pushPull;
    private int asserted;
    private int disturbed;

    public bool UsesAc => Locked(() => uses.Keys.Any(line => (line & AcLines) != 0));

    public LineStates Outputs => Locked(() => new LineStates(asserted & pushPull, asserted | pushPull));

    /// <summary>The pins that were asserted at a reset and have not been commanded since, or null if there are none.</summary>
    public string? Disturbed => Locked(() =>
        disturbed == 0 ? null : string.Join(" and ", uses.Where(use => (use.Key & disturbed) != 0).Select(use => use.Value)));

    /// <summary>Gives a line such as <c>AD4</c> to one use, and returns its mask.</summary>
    public int Claim(string name, string use, PinMode mode = PinMode.Input) => Locked(() =>
    {
        var line = name.ToUpperInvariant() switch
        {
            ['A', 'D', >= '0' and <= '7' and var digit] => 0x001 << (digit - '0'),
            ['A', 'C', >= '0' and <= '7' and var digit] => 0x100 << (digit - '0'),
            _ => throw new FormatException($"FTDI adapter {serial} has no line '{name}' for {use}. Use AD0 to AD7 or AC0 to AC7."),
        };
        if (!uses.TryAdd(line, use))
        {
            throw new FormatException($"Line {name} of FTDI adapter {serial} cannot be both {uses[line]} and {use}. Move the pin.");
        }

        pushPull |= mode == PinMode.Output ? line : 0;
        return line;
    });

    public void Command(int lines, bool assert) =>
        Locked(() => (asserted, disturbed) = (assert ? asserted | lines : asserted & ~lines, disturbed & ~lines));

    public void NoteReset() => Locked(() => disturbed = asserted);

    private T Locked<T>(Func<T> action)
    {
        lock (gate)
        {
            return action();
        }
    }
}
