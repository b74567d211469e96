using System.Collections.Frozen;
using Station.Domain;

namespace Station.Reports;

/// <summary>
/// Picks the results out from among titles, empty rows, limit rows and totals. A header may come again, as in logs that were joined,
/// and limit rows apply to the results that follow them, on whichever side of the header they stand.
/// </summary>
internal sealed class DataRows(ImportFile file)
{
    public const int MostAboveHeader = 200;

    private static readonly FrozenSet<string> Asides =
    [
        .. ("total totals grandtotal sum count average avg mean median stdev stddev sigma cp cpk yield bin nominal target type "
            + "合计 总计 平均 summe").Split(' '),
    ];

    private readonly Dictionary<Role, TableRow> limitRows = [];
    private Columns? columns;
    private WideColumns? wide;
    private (TableRow Row, int Score)? likeliest;
    private int above;
    private long lastResult;
    private bool found;

    public IEnumerable<DataRow> Read(IEnumerable<TableRow> rows)
    {
        string? sheet = null;
        foreach (var row in rows.Where(row => row.Label is not null))
        {
            if (row.Sheet != sheet)
            {
                EndSheet(sheet);
                sheet = row.Sheet;
            }

            if (file.At(row.Line, () => Take(row), sheet) is { } data)
            {
                yield return data;
            }
        }

        EndSheet(sheet);
        if (!found)
        {
            throw NoHeader();
        }
    }

    private void EndSheet(string? sheet)
    {
        if (sheet is not null && columns is null)
        {
            file.Note($"The sheet {Printable.Quote(sheet)} has no header with a serial and a start, and was not read.");
        }

        (columns, wide, above) = (null, null, 0);
        limitRows.Clear();
    }

    private DataRow? Take(TableRow row)
    {
        if (columns is null && above >= MostAboveHeader)
        {
            return null;
        }

        if (columns is not null && HasStart(row, columns))
        {
            return Data(row, columns);
        }

        if (Columns.Missing(row, file.Options) is [])
        {
            StartTable(row);
        }
        else if (columns?.HasRowPerMeasurement != true && LimitRole(row) is { } role)
        {
            (limitRows[role], wide) = (row, null);
        }
        else if (columns is null)
        {
            above++;
            likeliest = Columns.Score(row.Cells.Select(cell => cell.Text), file.Options) is var score && score > (likeliest?.Score ?? -1)
                ? (row, score)
                : likeliest;
        }
        else if (row.Label is ['#', ..] || Asides.Contains(Words.Key(row.Label!)) || IsRemark(row, columns) || IsUnitRow(row))
        {
            file.Note($"Line {row.Line}, {Printable.Quote(row.Label!)}, is not a result and was not read.");
        }
        else
        {
            throw columns.Text(row, Role.Started) is { } text
                ? WrittenTime.Refusal(text)
                : new($"the row that starts with {Printable.Quote(row.Label!)} has no start time. Fill it in, or delete the row.");
        }

        return null;
    }

    /// <summary>Digits below the start make a result, unless they are a count in a row of totals, or part of a comment.</summary>
    private static bool HasStart(TableRow row, Columns header)
    {
        var start = Words.Plain(row[header.PlaceOf(Role.Started)].Text).Trim();
        return start.Any(char.IsAsciiDigit) && start is not ['#', ..] && !(start.Length < 8 && Asides.Contains(Words.Key(row.Label!)));
    }

    /// <summary>A sentence alone in its row, such as a footer. A lone word could be the serial of a row that was cut short.</summary>
    private static bool IsRemark(TableRow row, Columns header) =>
        row.Cells.Count(cell => !cell.IsBlank) == 1 && !row[0].IsBlank && row.Label!.Count(char.IsWhiteSpace) >= 2
            && header.Names.Count > 1;

    /// <summary>By its label, in a column with a role or else in front. Units also stand below the header without one.</summary>
    private Role? LimitRole(TableRow row)
    {
        var labels = row.Cells.Where((_, place) => columns?.RoleOf(place) < Role.Measured).Select(cell => cell.Text).Append(row.Label!);
        var roles =
            from label in labels
            from role in new[] { Role.Min, Role.Max, Role.Unit }
            where Headings.Of[role].Contains(Words.Key(label))
            select (Role?)role;
        return roles.FirstOrDefault() ?? (IsUnitRow(row) ? Role.Unit : null);
    }

    private bool IsUnitRow(TableRow row) => columns is not null && lastResult == 0
        && new[] { Role.Serial, Role.Verdict }.All(role => Words.IsPlaceholder(columns.Text(row, role) ?? ""))
        && row.Cells.All(cell => Numbers.Read(cell.Text.Replace(',', '.')) is null);

    private void StartTable(TableRow row)
    {
        var next = new Columns(row, file.Options);
        if (above > 0 && columns is null)
        {
            file.Note($"The header is in line {row.Line}. Above it, only rows of limits and units were read.");
        }

        // The limits of an earlier table do not fit other columns. Those that came after its last result belong to this one.
        if (columns is not null && !next.Names.SequenceEqual(columns.Names))
        {
            limitRows.Where(each => each.Value.Line < lastResult).Select(each => each.Key).ToList().ForEach(role => limitRows.Remove(role));
        }

        if (next.HasRowPerMeasurement
            && next.Names.Where((name, place) => name is not "" && next.RoleOf(place) is null).ToList() is [_, ..] unread)
        {
            file.Note($"These columns were not read: {Printable.Quote(unread)}. --column gives one a role.");
        }

        (columns, wide, lastResult, found) = (next, null, 0, true);
    }

    private DataRow Data(TableRow row, Columns header)
    {
        if (row.Cells.Skip(header.Names.Count).FirstOrDefault(cell => !cell.IsBlank) is { } extra)
        {
            throw new FormatException(
                $"{Printable.Quote(extra.Text)} stands beyond the header's {header.Names.Count} columns. "
                + "Give its column a heading, or put quotes around a cell that holds the separator.");
        }

        if (row.IsUnfinished && row.Cells.Count < header.Names.Count)
        {
            throw new FormatException("the file ends in the middle of this row. If the row is whole, end it with a line break.");
        }

        lastResult = row.Line;
        wide ??= header.HasRowPerMeasurement ? null : new(file, header, limitRows);
        return new(row, header, wide);
    }

    private BadInputException NoHeader()
    {
        if (likeliest is not var (row, _))
        {
            return file.Bad("it holds no table.");
        }

        var missing = Columns.Missing(row, file.Options).Select(role => role.Name()).ToList();
        return file.Bad(
            row.Line,
            $"no column is known as {string.Join(" or ", missing)} among "
            + $"{Printable.Quote([.. row.Cells.Where(cell => !cell.IsBlank).Select(cell => cell.Text.Trim())])}. "
            + $"If this is the header, add {string.Join(" ", missing.Select(role => $"--column {role}=HEADING"))}.");
    }
}
