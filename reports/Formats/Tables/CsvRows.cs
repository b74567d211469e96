using System.Globalization;
using CsvHelper;
using CsvHelper.Configuration;

namespace Station.Reports;

/// <summary>The rows of a text file, with whichever separator makes a header of one of its first lines.</summary>
internal static class CsvRows
{
    private const int HeadCharacters = 1 << 20;
    private const string Separators = ",;\t|";

    public static IEnumerable<TableRow> Read(ImportFile file)
    {
        using var text = file.OpenText();
        var buffer = new char[Math.Min(file.Length, HeadCharacters)];
        var head = new string(buffer, 0, text.ReadBlock(buffer, 0, buffer.Length));
        var lines = head.Split(['\r', '\n'], DataRows.MostAboveHeader, StringSplitOptions.RemoveEmptyEntries)
            .SkipLast(head.Length < HeadCharacters ? 0 : 1)
            .Select(line => line.Length > HeadCharacters / 16 ? line[..(HeadCharacters / 16)] : line)
            .ToList();
        var separator = Separators.MaxBy(each => (
            lines.Select(line => Columns.Score(line.Split(each), file.Options)).DefaultIfEmpty().Max(), head.AsSpan().Count(each)));
        file.CheckRunSizes(RowEnds(separator));
        return Rows(file, separator);
    }

    /// <summary>A line break ends a row, unless it is in a cell that starts with a quote.</summary>
    private static Func<char, bool> RowEnds(char separator)
    {
        var (isQuoted, quoteCounts) = (false, true);
        return next =>
        {
            isQuoted ^= next == '"' && quoteCounts;
            var isBreak = next is '\r' or '\n';
            quoteCounts = isQuoted || isBreak || next == separator || (quoteCounts && next is ' ' or '"');
            return isBreak && !isQuoted;
        };
    }

    private static IEnumerable<TableRow> Rows(ImportFile file, char separator)
    {
        var line = 1L;
        using var text = file.OpenText();
        using var parser = new CsvParser(text, new CsvConfiguration(CultureInfo.InvariantCulture)
        {
            Delimiter = $"{separator}",
            IgnoreBlankLines = false,
            TrimOptions = TrimOptions.Trim,

            // An inch mark inside a cell is harmless. A quote that opens a cell and is not closed swallows the rows after it.
            BadDataFound = bad =>
            {
                if (bad.Field.TrimStart(' ') is ['"', ..])
                {
                    throw file.Bad(line, "a cell starts with a quote and does not end with one.");
                }
            },
        });
        while (parser.Read())
        {
            var row = new TableRow(line, Array.ConvertAll(parser.Record!, CellOf))
            {
                IsUnfinished = text.Peek() < 0 && parser.RawRecord is not [.., '\r' or '\n'],
            };
            text.StartRun(line = parser.RawRow + 1);
            yield return row;
        }
    }

    /// <summary>Files that were joined together keep their byte-order marks, and old programs end a file with Ctrl-Z.</summary>
    private static TableCell CellOf(string field) => field is "" or "\x1A" ? TableCell.Empty
        : TextGuard.Unprotect(field) is { } marked ? new(marked, IsText: true)
        : new(field.TrimStart('\uFEFF'));
}
