using Station.Sequences;

namespace Station.Extending;

/// <summary>
/// What stands under a step's <c>with</c>. Read every key while the step is being made: any other key is refused as unknown. A
/// bad value is reported with its file and line, and a harmless one is returned so that reading can go on.
/// </summary>
public sealed class StepSettings
{
    private readonly Settings with;
    private bool isClosed;

    internal StepSettings(Settings with) => this.with = with;

    private Settings With => isClosed
        ? throw new InvalidOperationException("Read a step's settings when it is made, so that they are checked before a unit is powered.")
        : with;

    /// <summary>Whether a key is given. Each of the other methods demands its key.</summary>
    public bool Has(string key) => With.Optional(key) is not null;

    public double Number(string key, double min, double max) => With.Required(key).Number(min, max);

    public int WholeNumber(string key, int min, int max) => With.Required(key).Integer(min, max);

    public bool Flag(string key) => With.Required(key).Boolean();

    public string Text(string key) => With.Required(key).Text();

    public string Choice(string key, params string[] choices) => With.Required(key).Choice(choices) ?? choices[0];

    /// <summary>Written with its unit, as in <c>500 ms</c>.</summary>
    public TimeSpan Time(string key) => With.Required(key).Time();

    /// <summary>The file that the key names, relative to the sequence. Its hash goes into every record.</summary>
    public ReadOnlyMemory<byte> File(string key, int maxBytes) => With.Required(key).File(maxBytes)?.Bytes;

    /// <summary>Refuses the sequence at this step's line, for a mistake that no single value shows.</summary>
    public void Refuse(string message) => With.Refuse(message);

    internal void Close() => isClosed = true;
}
