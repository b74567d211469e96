using System.Globalization;
using Station.Domain;

namespace Station.Devices;

/// <summary>
/// Decimal digits, one to a byte as the values 0 to 9 and not as ASCII, with zeros on the left. Bytes that are no digits read as,
/// for example, <c>unknown-FFFF</c>.
/// </summary>
/// <param name="Meaning">What the digits stand for.</param>
internal sealed record DigitsField(string Name, Position At, Func<string, Value> Meaning) : Field(Name, At)
{
    public override string Range => $"up to {Count} digits";

    private int Count => At.Width / 8;

    public static DigitsField Text(string name, Position at) => new(name, at, digits => digits);

    public static DigitsField Number(string name, Position at) =>
        new(name, at, digits => int.Parse(digits, CultureInfo.InvariantCulture));

    public override bool Admits(Value value) =>
        value.Text is { Length: > 0 } text && text.Length <= Count && text.All(char.IsAsciiDigit);

    public override Value Decode(ReadOnlySpan<byte> message)
    {
        var bytes = message[(At.End - Count)..At.End].ToArray();
        return bytes.All(digit => digit <= 9) ? Meaning(string.Concat(bytes)) : $"unknown-{Convert.ToHexString(bytes)}";
    }

    public override void Encode(Value value, Span<byte> message) =>
        value.ToString().PadLeft(Count, '0').Select(digit => (byte)(digit - '0')).ToArray().CopyTo(message[(At.End - Count)..]);
}

/// <summary>80h to FEh are -1 to -127 °C, which is not two's complement.</summary>
internal sealed record OrionTemperatureField(string Name, Position At) : ReplyField(Name, At)
{
    public override string Unit => "°C";

    public override string Range => "-127 to 127 °C, or sensor-fault";

    public override Value Decode(ReadOnlySpan<byte> message) => At.Read(message) switch
    {
        0xFF => "sensor-fault",
        > 127 and var raw => 127 - raw,
        var raw => raw,
    };
}

/// <summary>A whole reply whose layout is not known, as hex.</summary>
internal sealed record RawReplyField(string Name) : ReplyField(Name, new Position(0, 8))
{
    public override string Range => "bytes in hex";

    public override Value Decode(ReadOnlySpan<byte> message) => Convert.ToHexString(message);

    public override int EndWith(Value value) => value.ToString().Length / 2;
}
