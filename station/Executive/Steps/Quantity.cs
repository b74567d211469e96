using Station.Domain;

namespace Station.Executive;

internal enum ValueKind
{
    Number,
    Text,
    Boolean,

    /// <summary>Not known until it is measured, as with an expression's result.</summary>
    Any,
}

/// <summary>Something that a step promises to measure.</summary>
internal sealed record Quantity(string Name, string? Unit = null, ValueKind Kind = ValueKind.Number)
{
    /// <summary>What the step itself demands. A sequence's limit adds to this and cannot widen it.</summary>
    public Limit? Limit { get; init; }

    public static Quantity Text(string name) => new(name, Kind: ValueKind.Text);

    /// <summary>A yes or no that must be yes.</summary>
    public static Quantity Check(string name) => new(name, Kind: ValueKind.Boolean) { Limit = new() { EqualTo = true } };

    public Measurement Judge(Value value)
    {
        var wellTyped = Kind switch
        {
            ValueKind.Number => value.Number is not null,
            ValueKind.Text => value.Text is not null,
            ValueKind.Boolean => value.Boolean is not null,
            _ => true,
        };
        var passes = wellTyped && value.IsUsable && Limit?.Admits(value) != false;
        return new(Name, value, Unit, Limit, passes ? Verdict.Pass : Verdict.Fail);
    }

    public Measurement Unmeasured(Verdict verdict) => new(Name, Value.Missing, Unit, Limit, verdict);
}
