using System.Buffers.Binary;
using System.Globalization;
using Station.Domain;

namespace Station.Devices;

internal readonly record struct PanelSize(int Width, int Height)
{
    public override string ToString() => $"{Width} × {Height}";
}

/// <summary>By the letter of the solid one. A hole's is the same in lower case.</summary>
internal enum ShapeKind : byte
{
    Circle = (byte)'C',
    Line = (byte)'L',
    Rectangle = (byte)'R',
    Triangle = (byte)'T',
}

/// <summary>One shape of programmable blanking. A solid blanks its inside, and a hole lets the picture through.</summary>
/// <param name="Numbers">In pixels from the top left, in the order that <see cref="NumbersOf"/> gives.</param>
internal sealed record BlankingShape(bool IsHole, ShapeKind Kind, params IReadOnlyList<int> Numbers)
{
    private const int LowerCase = 0x20;

    public int Length => 1 + 2 * Numbers.Count;

    public static IReadOnlyList<string> NumbersOf(ShapeKind kind) => kind switch
    {
        ShapeKind.Circle => ["x", "y", "radius"],
        ShapeKind.Line => ["y", "x1", "x2"],
        ShapeKind.Rectangle => ["x1", "y1", "x2", "y2"],
        _ => ["x1", "y1", "x2", "y2", "x3", "y3"],
    };

    /// <summary>Reads, for example, <c>hole circle 350 250 200</c>. Commas do for spaces.</summary>
    /// <exception cref="BadInputException">The text is no shape.</exception>
    public static BlankingShape Parse(string text)
    {
        var kinds = Enum.GetValues<ShapeKind>();
        if (text.Split([' ', ','], StringSplitOptions.RemoveEmptyEntries)
            is not [("solid" or "hole") and var fill, var name, .. var words]
            || kinds.Where(each => each.Name() == name).ToList() is not [var kind])
        {
            throw new BadInputException(
                $"'{text.Trim()}' is no shape. Give solid or hole, then one of: {string.Join(", ", kinds.Select(Usage))}.");
        }

        var numbers = words.Select(word =>
            ushort.TryParse(word, NumberStyles.None, CultureInfo.InvariantCulture, out var number) ? number : -1);
        return words.Length == NumbersOf(kind).Count && !numbers.Contains(-1)
            ? new(fill == "hole", kind, [.. numbers])
            : throw new BadInputException(
                $"'{text.Trim()}' must be {fill} {Usage(kind)}, in whole pixels from 0 to {ushort.MaxValue}.");
    }

    /// <summary>The shape that the bytes start with, if they do.</summary>
    public static BlankingShape? Decode(ReadOnlySpan<byte> bytes)
    {
        var kind = (ShapeKind)(bytes[0] & ~LowerCase);
        var numbers = new int[NumbersOf(kind).Count];
        if (!Enum.IsDefined(kind) || bytes.Length < 1 + 2 * numbers.Length)
        {
            return null;
        }

        for (var index = 0; index < numbers.Length; index++)
        {
            numbers[index] = BinaryPrimitives.ReadUInt16BigEndian(bytes[(1 + 2 * index)..]);
        }

        return new((bytes[0] & LowerCase) != 0, kind, numbers);
    }

    public static string Usage(ShapeKind kind) => $"{kind.Name()} {string.Join(' ', NumbersOf(kind))}";

    public byte[] Encode() =>
        [(byte)((int)Kind | (IsHole ? LowerCase : 0)), .. Numbers.SelectMany(number => new[] { (byte)(number >> 8), (byte)number })];

    public override string ToString() =>
        $"{(IsHole ? "hole" : "solid")} {Kind.Name()} {string.Join(' ', Numbers.Select(number => (Value)number))}";
}

/// <summary>A whole message of shapes, as text with semicolons between them.</summary>
internal sealed record ShapesField(string Name) : Field(Name, new Position(0, 8))
{
    public override string Range => "shapes with ; between them, each solid or hole and then "
        + string.Join(", or ", Enum.GetValues<ShapeKind>().Select(BlankingShape.Usage));

    public static string Join(IEnumerable<BlankingShape> shapes) => string.Join("; ", shapes);

    /// <exception cref="BadInputException">Part of the text is no shape.</exception>
    public static IReadOnlyList<BlankingShape> Split(Value shapes) => [.. shapes.ToString().Split(';').Select(BlankingShape.Parse)];

    /// <summary>A shape that is wrong throws, since that can say which one it is.</summary>
    public override bool Admits(Value value) => value.Text is not null && Split(value).Count > 0;

    public override Value Decode(ReadOnlySpan<byte> message)
    {
        List<BlankingShape> shapes = [];
        while (!message.IsEmpty && BlankingShape.Decode(message) is { } shape)
        {
            shapes.Add(shape);
            message = message[shape.Length..];
        }

        return message.IsEmpty ? Join(shapes) : Value.Missing;
    }

    public override void Encode(Value value, Span<byte> message) =>
        Split(value).SelectMany(shape => shape.Encode()).ToArray().CopyTo(message);

    public override int EndWith(Value value) => value.IsMissing ? int.MaxValue : Split(value).Sum(shape => shape.Length);
}
