using System.Globalization;
using Station.Domain;

namespace Station.Devices;

internal enum Sign
{
    None,
    TwosComplement,

    /// <summary>The top bit means minus, and the rest is the size.</summary>
    AndMagnitude,
}

/// <summary>A count, or a quantity in fixed point. Values are in the field's unit, never in raw steps.</summary>
/// <param name="Step">What one count stands for. A value between two steps is sent as the nearer, unless the step is 1.</param>
/// <param name="Min">The lowest value that may be sent. <see cref="Declare.Number"/> takes it from the width by default.</param>
/// <param name="OneOf">The only values allowed, where the range has gaps.</param>
internal sealed record NumberField(
    string Name, Position At, double Min, double Max, decimal Step, Sign Sign, string? Symbol, IReadOnlyList<double>? OneOf)
    : Field(Name, At)
{
    public override string? Unit => Symbol;

    public override string Range => OneOf is null
        ? string.Create(CultureInfo.InvariantCulture, $"{(Step == 1 ? "a whole number from " : "")}{Min} to {Max} {Unit}").TrimEnd()
        : "one of " + string.Join(", ", OneOf.Select(allowed => (Value)allowed));

    private long TopBit => 1L << (At.Width - 1);

    public override bool Admits(Value value) =>
        value.Number is { } number && number >= Min && number <= Max
        && (Step != 1 || double.IsInteger(number)) && OneOf?.Contains(number) != false;

    public override Value Parse(string text)
    {
        if (text.StartsWith("0x", StringComparison.OrdinalIgnoreCase))
        {
            return uint.TryParse(text[2..], NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture, out var hex) ? hex : text;
        }

        return double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) ? number : text;
    }

    public override Value Decode(ReadOnlySpan<byte> message)
    {
        var raw = At.Read(message);
        var steps = Sign switch
        {
            Sign.TwosComplement when raw >= TopBit => raw - 2 * TopBit,
            Sign.AndMagnitude when raw >= TopBit => TopBit - raw,
            _ => raw,
        };
        return (double)(steps * Step);
    }

    public override void Encode(Value value, Span<byte> message)
    {
        var steps = (long)Math.Round((decimal)value.Number.GetValueOrDefault() / Step, MidpointRounding.AwayFromZero);
        At.Write(Sign == Sign.AndMagnitude && steps < 0 ? TopBit - steps : steps, message);
    }
}
