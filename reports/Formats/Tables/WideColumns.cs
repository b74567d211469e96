using System.Text.RegularExpressions;
using Station.Domain;

namespace Station.Reports;

/// <summary>The columns without a role, in a table with a row for each run: measurements, their limits, and remarks.</summary>
internal sealed partial class WideColumns
{
    private readonly List<Measured> measured = [];
    private readonly List<(int Place, string Name)> remarks = [];
    private readonly TableRow lows, highs;

    public WideColumns(ImportFile file, Columns header, IReadOnlyDictionary<Role, TableRow> limitRows)
    {
        (lows, highs, var units) = (RowOf(Role.Min), RowOf(Role.Max), RowOf(Role.Unit));
        var free = header.Names.Select((heading, place) => new Column(place, heading, Headings.Split(heading).Name))
            .Where(column => header.RoleOf(column.Place) is null or Role.Measured && column.Heading is not "")
            .ToList();
        var bounds = BoundsAmong(free, [.. free.Where(column => !IsSure(column))], file.Options);
        var (steps, unused) = (new UniqueNames(), bounds.Keys.ToHashSet());
        var boundPlaces = bounds.Values.SelectMany(each => new[] { each.Min, each.Max }).ToHashSet();
        List<string> loosely = [];
        foreach (var column in free.Where(column => !boundPlaces.Contains(column.Place)))
        {
            var told = file.Options.Limits.FirstOrDefault(each => Columns.Matches(each.Key, column.Heading)).Value;
            var key = told is not null ? Words.Key(told)
                : new[] { Words.Key(column.Name), Unnumbered(column.Name) }.FirstOrDefault(bounds.ContainsKey);
            if (key is null && !IsSure(column) && Remark().IsMatch(column.Name))
            {
                remarks.Add((column.Place, column.Name));
                continue;
            }

            var (min, max, name) = key is null or "" ? (-1, -1, "")
                : bounds.TryGetValue(key, out var pair) ? pair
                : throw new FormatException($"--limit names {Printable.Quote(told!)}, but no such columns end in _min or _max.");
            unused.Remove(key ?? "");
            loosely.AddRange(key is not null && told is null && key != Words.Key(column.Name) ? [$"{column.Name}={name}"] : []);
            var unit = units[column.Place].Text.Trim() is var text && !Words.IsPlaceholder(text)
                ? text.Trim('[', ']')
                : Headings.Split(column.Heading).Unit;
            measured.Add(new(column.Place, steps.Next(column.Name), column.Name, unit, min, max));
        }

        Note(loosely, "Limit columns were matched by leaving numbers out of names", "--limit MEASUREMENT=NAME settles it.");
        Note(
            [.. unused.Select(key => bounds[key].Name)],
            "These limit columns match no measurement, and were not used",
            "--limit MEASUREMENT=NAME uses one.");
        Note(
            [.. remarks.Select(each => each.Name)],
            "These columns were kept as notes",
            "--column measured=HEADING makes one a measurement.");

        TableRow RowOf(Role role) => limitRows.GetValueOrDefault(role) ?? new(0, []);

        bool IsSure(Column column) => header.RoleOf(column.Place) is Role.Measured
            || new[] { lows, highs }.Any(row => row[column.Place].Text.Any(char.IsAsciiDigit));

        void Note(List<string> names, string what, string cure)
        {
            if (names is not [])
            {
                file.Note($"{what}: {Printable.Quote(names)}. {cure}");
            }
        }
    }

    public IEnumerable<TableCell> NumberCells(TableRow row) =>
        measured.SelectMany(column => new[] { row[column.Place], Low(column, row), High(column, row) });

    public IEnumerable<string> NotesOf(TableRow row) =>
        remarks.Where(each => !row[each.Place].IsBlank).Select(each => $"{each.Name}: {row[each.Place].Text.Trim()}");

    /// <summary>Each column is a step. A cell holds a measurement, a verdict, a dash for no value, or nothing if not reached.</summary>
    /// <returns>With each, whether its column has a limit.</returns>
    public IEnumerable<(StepRecord Step, bool HasLimit)> StepsOf(TableRow row, CellValues values) => measured.Select(column =>
    {
        var (cell, step) = (row[column.Place], new StepRecord(column.Step, column.Step, Phase.Steps));
        var (value, limit) = (values.Read(cell, column.Unit), values.LimitOf(Low(column, row), High(column, row), column.Unit));
        return (
            value.Text is { Length: > 1 } text && Words.VerdictOf(text) is { } verdict ? step with { Verdict = verdict }
            : values.Measure(column.Name, value, column.Unit, limit) is { Value.IsMissing: false } measurement
                ? step with { Verdict = measurement.Verdict, Measurements = [measurement] }
            : limit is null && cell.Text.Trim() is "-" ? step with { Verdict = Verdict.Pass }
            : step,
            limit is not null);
    });

    /// <summary>A column that ends in <c>_min</c> or <c>_max</c> is a limit if it has its twin, or a measurement to go with.</summary>
    private static Dictionary<string, (int Min, int Max, string Name)> BoundsAmong(
        List<Column> all, List<Column> candidates, ImportOptions options)
    {
        Dictionary<string, (int Min, int Max, string Name)> bounds = [];
        foreach (var column in candidates)
        {
            if (BoundName().Match(column.Name) is { Success: true, Groups: var parts } && parts["of"].Value is var name)
            {
                var (min, max, _) = bounds.GetValueOrDefault(Words.Key(name), (-1, -1, name));
                bounds[Words.Key(name)] = parts["min"].Success ? (column.Place, max, name) : (min, column.Place, name);
            }
        }

        HashSet<string> wanted = [.. all.Select(column => column.Name).Concat(options.Limits.Values).Select(Words.Key)];
        return bounds.Where(each => each.Value is ( >= 0, >= 0, _) || wanted.Contains(each.Key)).ToDictionary();
    }

    /// <summary><c>Cell_Voltage_CH_1</c> and <c>S8_Cell_Voltage</c> are both a cell voltage.</summary>
    private static string Unnumbered(string name) => Words.Key(Numbering().Replace(name, ""));

    private TableCell Low(Measured column, TableRow row) => column.Min >= 0 ? row[column.Min] : lows[column.Place];

    private TableCell High(Measured column, TableRow row) => column.Max >= 0 ? row[column.Max] : highs[column.Place];

    [GeneratedRegex("^(?<of>.{1,200}?)[ _.-]((?<min>min|lsl|low(er)?[ _]?limit)|max|usl|(high|upper)[ _]?limit)$", RegexOptions.IgnoreCase)]
    private static partial Regex BoundName();

    [GeneratedRegex("(?<=^|[ _])(ch(annel)?[ _]?|[a-z])?[0-9]+(?=$|[ _])", RegexOptions.IgnoreCase)]
    private static partial Regex Numbering();

    [GeneratedRegex(
        "(^|[ _.-])(no|nr|number|id|index|rev|revision|version|comments?|remarks?|notes?|count.of.tests?|attempt|shift)[.]?$|^(#|序号|备注)$",
        RegexOptions.IgnoreCase)]
    private static partial Regex Remark();

    private sealed record Column(int Place, string Heading, string Name);

    /// <param name="Min">The place of its limit column, or -1.</param>
    private sealed record Measured(int Place, string Step, string Name, string? Unit, int Min, int Max);
}
