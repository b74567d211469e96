using System.Globalization;
using System.IO.Compression;
using System.Text;
using System.Xml;
using ExcelDataReader;
using ExcelDataReader.Exceptions;
using Station.Domain;

namespace Station.Reports;

/// <summary>The rows of a workbook's visible sheets, one sheet after another.</summary>
internal static class WorkbookRows
{
    // Sheets pack about 10 to 1. A zip bomb packs about 1,000 to 1.
    private const long MostPacking = 200, AlwaysUnpacked = 16 << 20;

    // ExcelDataReader asks for Windows-1252 as soon as it is set up.
    static WorkbookRows() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    public static IEnumerable<TableRow> Read(ImportFile file)
    {
        var unpacked = Guarded(file, () => UnpackedBytes(file));
        file.Stream.Position = 0;
        using var book = Guarded(file, () => ExcelReaderFactory.CreateOpenXmlReader(file.Stream, new() { LeaveOpen = true }));
        var (wanted, sheets) = (file.Options.Sheet, new List<string>());
        for (var more = book.ResultsCount > 0; more; more = Guarded(file, book.NextResult))
        {
            sheets.Add(book.Name);
            if (wanted is null && book.VisibleState is not (null or "visible"))
            {
                file.Note($"The hidden sheet {Printable.Quote(book.Name)} was not read. --sheet reads it.");
            }
            else if (wanted is null || Words.Key(wanted) == Words.Key(book.Name))
            {
                foreach (var row in SheetRows(file, book, unpacked))
                {
                    yield return row;
                }
            }
        }

        if (wanted is not null && !sheets.Any(name => Words.Key(name) == Words.Key(wanted)))
        {
            throw file.Bad($"it has no sheet {Printable.Quote(wanted)}. {Spelling.Suggest(wanted, sheets)}");
        }
    }

    /// <summary>No part is ever unpacked beyond the size that the archive gives for it, so those sizes can be trusted as bounds.</summary>
    private static double UnpackedBytes(ImportFile file)
    {
        using var archive = new ZipArchive(file.Stream, ZipArchiveMode.Read, leaveOpen: true);
        var unpacked = archive.Entries.Sum(entry => (double)entry.Length);
        return unpacked > AlwaysUnpacked && unpacked > MostPacking * file.Length
            ? throw file.Bad($"it would unpack to {(long)unpacked >> 20} MiB, which is past the limit of {MostPacking} times its size.")
            : archive.Entries.Any(entry => entry.Name.Equals("workbook.xml", StringComparison.OrdinalIgnoreCase)) ? unpacked
            : throw file.Bad("this zip archive is not an XLSX workbook. If it holds result files, unpack it and import the folder.");
    }

    private static IEnumerable<TableRow> SheetRows(ImportFile file, IExcelDataReader sheet, double unpacked)
    {
        // Every cell up to the furthest one is visited, so a tiny sheet with one far corner would take hours.
        if ((double)sheet.FieldCount * sheet.RowCount > unpacked + (4 * AlwaysUnpacked))
        {
            throw file.Bad(
                $"the sheet {Printable.Quote(sheet.Name)} reaches over {sheet.RowCount} rows and {sheet.FieldCount} columns, nearly all "
                + "empty. Delete the stray cells.");
        }

        // Cells that are merged down a column, such as a serial beside its measurements, hold their value in the first row only.
        var merges = (sheet.MergeCells ?? []).ToLookup(range => range.FromRow);
        var merged = new (int ToRow, TableCell? Cell)[sheet.FieldCount];
        for (var index = 0; Guarded(file, sheet.Read); index++)
        {
            var cells = new TableCell[sheet.FieldCount];
            for (var column = 0; column < cells.Length; column++)
            {
                cells[column] = merged[column] is (var last, { } above) && index <= last ? above : CellOf(sheet, column);
            }

            foreach (var range in merges[index].Where(range => range.FromColumn < cells.Length))
            {
                merged[range.FromColumn] = (range.ToRow, cells[range.FromColumn]);
            }

            yield return new(index + 1, cells) { Sheet = sheet.Name };
        }
    }

    private static TableCell CellOf(IExcelDataReader sheet, int column) => sheet.GetValue(column) switch
    {
        null => TableCell.Empty,

        // A serial that was typed as a number keeps its leading zeros only in its format.
        double number when double.IsInteger(number) && sheet.GetNumberFormatString(column) is ['0', '0', ..] zeros
            && zeros.All(c => c == '0') =>
            new(number.ToString(zeros, CultureInfo.InvariantCulture), number),
        double number => new(number.ToString(number >= 1e15 ? "E16" : "R", CultureInfo.InvariantCulture), number),
        DateTime { Year: < 1905 } clock => new(clock.ToString("HH:mm:ss.FFF", CultureInfo.InvariantCulture)),
        DateTime { TimeOfDay.Ticks: 0 } day => new(day.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture)),
        DateTime time => new(time.ToString("yyyy-MM-dd HH:mm:ss.FFF", CultureInfo.InvariantCulture)),
        var other => new(Convert.ToString(other, CultureInfo.InvariantCulture)!),
    };

    /// <summary>The library throws whatever a damaged part happens to cause. It refuses a DTD in any of them.</summary>
    private static T Guarded<T>(ImportFile file, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception exception) when (exception is not (BadInputException or OutOfMemoryException))
        {
            var cause = exception is XmlException or InvalidDataException or ExcelReaderException
                ? exception.Message.Split(". ")[0].TrimEnd('.')
                : "a part of it is damaged";
            throw file.Bad($"this is not a sound XLSX workbook: {cause}. Save it again.");
        }
    }
}
