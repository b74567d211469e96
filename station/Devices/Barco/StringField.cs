using System.Text;
using System.Text.RegularExpressions;
using Station.Domain;

namespace Station.Devices;

internal enum StringForm
{
    /// <summary>A length byte, then the characters.</summary>
    Counted,

    /// <summary>The characters, then 00.</summary>
    Terminated,
}

/// <summary>Text of any length that ends a message. Bytes that do not hold it whole decode to a message that is too long.</summary>
/// <param name="At">Its first byte.</param>
internal sealed record StringField(string Name, Position At, StringForm Form) : Field(Name, At)
{
    /// <summary>The text that may be sent, in words and as a pattern. Without it the field is only read.</summary>
    public (string Words, string Pattern)? Allowed { get; init; }

    public override string Range => Allowed?.Words ?? "text";

    private int First => At.First / 8;

    public override bool Admits(Value value) =>
        Allowed is var (_, pattern) && value.Text is { } text && Regex.IsMatch(text, $@"\A(?:{pattern})\z");

    public override Value Decode(ReadOnlySpan<byte> message) => message[First..] switch
    {
        [var count, .. var text] when Form == StringForm.Counted && text.Length == count => Encoding.Latin1.GetString(text),
        [.. var text, 0] when Form == StringForm.Terminated && !text.Contains((byte)0) => Encoding.Latin1.GetString(text),
        _ => Value.Missing,
    };

    public override void Encode(Value value, Span<byte> message)
    {
        var text = Encoding.Latin1.GetBytes(value.ToString());
        byte[] bytes = Form == StringForm.Counted ? [(byte)text.Length, .. text] : [.. text, 0];
        bytes.CopyTo(message[First..]);
    }

    public override int EndWith(Value value) => value.Text is { } text ? First + text.Length + 1 : int.MaxValue;
}
