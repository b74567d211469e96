using Station.Executive;

namespace Station.Extending;

/// <summary>Something that a step promises to measure. A value of another kind fails.</summary>
public sealed class Quantity
{
    private Quantity(Executive.Quantity inner)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(inner.Name, "name");
        Inner = inner;
    }

    internal Executive.Quantity Inner { get; }

    public static Quantity Number(string name, string? unit = null) => new(new(name, unit, ValueKind.Number));

    public static Quantity Text(string name) => new(Executive.Quantity.Text(name));

    /// <summary>A yes or no that must be yes, with no limit in the sequence.</summary>
    public static Quantity Check(string name) => new(Executive.Quantity.Check(name));
}
