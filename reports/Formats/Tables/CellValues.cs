using System.Text.RegularExpressions;
using Station.Domain;

namespace Station.Reports;

/// <summary>Reads cells as values. Whether <c>1,234</c> is near one or near a thousand is settled by the file's other numbers.</summary>
internal sealed partial class CellValues(ImportFile file)
{
    private readonly HashSet<DecimalMark> seen = [];
    private bool hasWarned;

    /// <summary>For a measurement whose tester recorded no verdict of its own.</summary>
    public static Verdict Judge(Value value, Limit? limit) =>
        value.IsMissing ? Verdict.NotRun : value.IsUsable && limit?.Admits(value) != false ? Verdict.Pass : Verdict.Fail;

    public static string? TypeOf(Value value) =>
        value.IsMissing ? null : value.Text is not null ? "text" : value.Boolean is not null ? "boolean" : "number";

    /// <summary>Whether an unmarked cell with this text could be read as anything but that text.</summary>
    public static bool MightBeMisread(string text) =>
        Words.IsPlaceholder(text) || bool.TryParse(text, out _) || Readings(Words.Plain(text)) is not (null, null)
        || WithUnit().Match(Words.Plain(text)) is { Success: true } match && Readings(match.Groups["number"].Value) is not (null, null);

    /// <summary>Call this for every cell that may hold a number, before any is read.</summary>
    public void Observe(TableCell cell)
    {
        if (cell is { Number: null, IsText: false } && cell.Text.AsSpan().ContainsAny('.', ',')
            && Readings(Words.Plain(cell.Text).Trim()) is var readings)
        {
            seen.UnionWith(readings switch { (not null, null) => [DecimalMark.Point], (null, not null) => [DecimalMark.Comma], _ => [] });
        }
    }

    /// <param name="unit">The column's own, which a cell may repeat after its number.</param>
    /// <exception cref="FormatException">Its decimal mark is in doubt.</exception>
    public Value Read(TableCell cell, string? unit = null)
    {
        var text = cell.Text.Trim();
        return cell.Number is { } stored ? stored
            : cell.IsText ? cell.Text
            : Words.IsPlaceholder(text) ? Value.Missing
            : bool.TryParse(text, out var flag) ? flag
            : NumberOf(Words.Plain(unit is not null && text.EndsWith(unit, StringComparison.Ordinal) ? text[..^unit.Length] : text).Trim())
                ?? (Value)text;
    }

    /// <summary>Judges it, and warns where text fails a limit on numbers, since that may be a number in a strange spelling.</summary>
    public Measurement Measure(string name, Value value, string? unit, Limit? limit)
    {
        if (value.Text is { } text && (limit?.Min ?? limit?.Max) is not null && !hasWarned)
        {
            hasWarned = true;
            file.Note($"Some values that have limits are not numbers, and fail them. The first is {Printable.Quote(text)}.");
        }

        return new(name, value, unit, limit, Judge(value, limit));
    }

    /// <summary>Null where both cells are empty. Text is a limit only where both cells agree on it.</summary>
    public Limit? LimitOf(TableCell min, TableCell max, string? unit) => (BoundIn(min, unit), BoundIn(max, unit)) switch
    {
        ({ IsMissing: true }, { IsMissing: true }) => null,
        ({ Number: null } low, var high) when low == high => new() { EqualTo = low },
        var (low, high) => new() { Min = Bound(low), Max = Bound(high) },
    };

    private static double? Bound(Value value) => value.IsMissing || value.Number is double.NaN ? null
        : value.Number ?? throw new FormatException($"the limit {Printable.Quote(value.ToString())} is not a number.");

    /// <summary>The number with a decimal point and with a decimal comma, the other mark being between thousands.</summary>
    private static (double? Point, double? Comma) Readings(string text)
    {
        // Accountants' formats write a negative number as (5) or 5-.
        text = text switch { ['(', .. var inner, ')'] => $"-{inner}", [_, .., '-'] => $"-{text[..^1]}", _ => text };
        return (Reading(text), text.AsSpan().ContainsAny('.', ',') ? Reading(string.Concat(text.Select(Swapped))) : Reading(text));

        static char Swapped(char each) => each == '.' ? ',' : each == ',' ? '.' : each;

        static double? Reading(string text) => Numbers.Read(text)
            ?? (Grouped().IsMatch(text) ? Numbers.Read(string.Concat(text.Where(each => each is not (',' or ' ' or '\'')))) : null);
    }

    /// <summary>A limit is a number even where it is marked as text. Python writes None for no limit.</summary>
    private Value BoundIn(TableCell cell, string? unit) =>
        cell.Text.Trim() is "None" or "none" ? Value.Missing : Read(cell with { IsText = false }, unit);

    private double? NumberOf(string text)
    {
        var (point, comma) = Readings(text);
        if (point is null || comma is null || point.Equals(comma))
        {
            return point ?? comma;
        }

        // Only such as 1.234 and 1,234 are left. Testers do not group thousands, so a point with no comma in sight is a decimal one.
        var hasPoint = text.Contains('.');
        DecimalMark? mark = file.Options.DecimalMark
            ?? (seen.Count == 1 ? seen.First() : seen.Count == 0 && hasPoint ? DecimalMark.Point : null);
        if (file.Options.DecimalMark is null && mark is { } taken && (taken == DecimalMark.Point) != hasPoint)
        {
            file.Note(
                $"Its other numbers have a decimal {taken.Name()}, so the other mark was taken to group thousands. --decimal settles it.");
        }

        return mark is null
            ? throw new FormatException(
                $"{Printable.Quote(text)} could be {(Value)point.Value} or {(Value)comma.Value}. "
                + "Say which with --decimal point or --decimal comma.")
            : mark == DecimalMark.Point ? point : comma;
    }

    // No more than two groups, so that an IP address stays text.
    [GeneratedRegex(@"^[-+]?[1-9][0-9]{0,2}([, '][0-9]{3}){1,2}(\.[0-9]+)?$")]
    private static partial Regex Grouped();

    [GeneratedRegex(@"^(?<number>[-+0-9][-+0-9.,' eE]{0,40}?|[.,][0-9]{1,40}) ?([\p{L}%°][^0-9']{0,7}[0-9]?)?$")]
    private static partial Regex WithUnit();
}
