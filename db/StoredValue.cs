using Station.Domain;

namespace Station.Db;

/// <summary>A value as the columns of <c>measurements</c>. SQLite has no NaN, so that is a number left NULL.</summary>
internal readonly record struct StoredValue(long Kind, double? Number, string? Text)
{
    private const long NumberKind = 1, TextKind = 2, BooleanKind = 3;

    public static StoredValue Of(Value value) => value switch
    {
        { Number: { } number } => new(NumberKind, double.IsNaN(number) ? null : number, null),
        { Text: { } text } => new(TextKind, null, text),
        { Boolean: { } boolean } => new(BooleanKind, boolean ? 1 : 0, null),
        _ => default,
    };

    public Value ToValue() => Kind switch
    {
        NumberKind => Number ?? double.NaN,
        TextKind => Text,
        BooleanKind => Number == 1,
        _ => Value.Missing,
    };
}
