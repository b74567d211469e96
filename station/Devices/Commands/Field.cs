using System.Globalization;
using Station.Domain;

namespace Station.Devices;

/// <summary>One named value in a message: where it lies, what it may be, and how it turns into bits and back.</summary>
internal abstract record Field(string Name, Position At)
{
    /// <summary>What is sent when no value is given. Missing if one must be.</summary>
    public Value Default { get; init; }

    /// <summary>Set if the field is there only for some choices of an earlier field.</summary>
    public (string Field, string[] Choices)? Condition { get; private init; }

    public virtual string? Unit => null;

    /// <summary>The values that the field takes, in words, for help and for refusals.</summary>
    public abstract string Range { get; }

    public Field When(string field, params string[] choices) => this with { Condition = (field, choices) };

    public Field Otherwise(Value value) => this with { Default = value };

    public bool IsPresent(FieldValues earlier) =>
        Condition is not var (field, choices) || choices.Contains(earlier.GetValueOrDefault(field).Text);

    public abstract bool Admits(Value value);

    /// <summary>What typed text stands for. Text that stands for nothing stays text, for <see cref="Admits"/> to refuse.</summary>
    public virtual Value Parse(string text) => text;

    public abstract Value Decode(ReadOnlySpan<byte> message);

    /// <summary>Writes a value that the field admits.</summary>
    public abstract void Encode(Value value, Span<byte> message);

    /// <summary>The length of the shortest message that holds this value.</summary>
    public virtual int EndWith(Value value) => At.End;
}

/// <summary>True when any of its bits is set.</summary>
/// <param name="IsFault">A status bit that is clear on a healthy unit.</param>
internal sealed record FlagField(string Name, Position At, bool IsFault) : Field(Name, At)
{
    public override string Range => "true or false";

    public override bool Admits(Value value) => value.Boolean is not null;

    public override Value Parse(string text) => text.ToUpperInvariant() switch
    {
        "TRUE" or "ON" or "1" => true,
        "FALSE" or "OFF" or "0" => false,
        _ => text,
    };

    public override Value Decode(ReadOnlySpan<byte> message) => At.Read(message) != 0;

    public override void Encode(Value value, Span<byte> message) => At.Write(value.Boolean == true ? 1 : 0, message);
}

/// <summary>A code that goes by a name. A code without one reads as, for example, <c>unknown-0A</c>.</summary>
internal sealed record ChoiceField(string Name, Position At, IReadOnlyList<(int Code, string Name)> Choices) : Field(Name, At)
{
    public override string Range => "one of " + string.Join(", ", Choices.Select(choice => choice.Name));

    public override bool Admits(Value value) => Choices.Any(choice => choice.Name == value.Text);

    public override Value Decode(ReadOnlySpan<byte> message)
    {
        var code = At.Read(message);
        return Choices.FirstOrDefault(choice => choice.Code == code).Name ?? $"unknown-{code:X2}";
    }

    public override void Encode(Value value, Span<byte> message) =>
        At.Write(Choices.First(choice => choice.Name == value.Text).Code, message);
}

/// <summary>Bits that are always the same, such as a key. They are never typed or shown.</summary>
internal sealed record ConstantField(Position At, long Raw) : Field("", At)
{
    public override string Range => Raw.ToString("X", CultureInfo.InvariantCulture);

    public override bool Admits(Value value) => value.Number == Raw;

    public override Value Decode(ReadOnlySpan<byte> message) => At.Read(message);

    public override void Encode(Value value, Span<byte> message) => At.Write(Raw, message);
}

/// <summary>A field that comes only in replies, and cannot be sent.</summary>
internal abstract record ReplyField(string Name, Position At) : Field(Name, At)
{
    public sealed override bool Admits(Value value) => false;

    public sealed override void Encode(Value value, Span<byte> message) => throw new NotSupportedException($"{Name} is only read.");
}

/// <summary>Bits of a reply put into text, such as a version.</summary>
internal sealed record TextField(string Name, Position At, string Form, Func<long, string> Spell) : ReplyField(Name, At)
{
    public override string Range => Form;

    public override Value Decode(ReadOnlySpan<byte> message) => Spell(At.Read(message));
}

/// <summary>A whole message of 32-bit words that mean nothing to the protocol, as hex.</summary>
internal sealed record DataField(string Name, int MaxLength) : Field(Name, new Position(0, 32))
{
    public override string Range => $"4 to {MaxLength} bytes in hex, a multiple of 4";

    public override bool Admits(Value value) =>
        value.Text is { Length: > 0 } hex && hex.Length % 8 == 0 && hex.Length / 2 <= MaxLength && hex.All(char.IsAsciiHexDigit);

    public override Value Parse(string text) => text.Replace(" ", "", StringComparison.Ordinal);

    public override Value Decode(ReadOnlySpan<byte> message) => Convert.ToHexString(message);

    public override void Encode(Value value, Span<byte> message) => Convert.FromHexString(value.ToString()).CopyTo(message);

    public override int EndWith(Value value) => value.ToString().Length / 2;
}
