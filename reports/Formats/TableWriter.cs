using System.Buffers;
using System.Globalization;
using System.Text;
using CsvHelper;
using CsvHelper.Configuration;
using SpreadCheetah;
using SpreadCheetah.Styling;
using SpreadCheetah.Worksheets;
using Station.Domain;

namespace Station.Reports;

internal enum TableFormat
{
    Csv,
    Xlsx,
}

/// <summary>Streams rows as CSV or XLSX. Numbers keep every digit, and text never becomes a formula.</summary>
internal static class TableWriter
{
    // Excel's own limits.
    private const int SheetRows = 1_048_576, CellCharacters = 32_767;

    // Where Excel splits at semicolons or tabs, what follows an unquoted one would start a cell.
    private static readonly SearchValues<char> Quoted = SearchValues.Create(",;\t\"\r\n");

    /// <summary>The format that a file's name asks for: XLSX by its extension, and otherwise CSV.</summary>
    public static TableFormat FormatOf(string path) =>
        path.EndsWith(".xlsx", StringComparison.OrdinalIgnoreCase) ? TableFormat.Xlsx : TableFormat.Csv;

    /// <summary>Leaves the stream open. A null text is an empty cell.</summary>
    public static Task WriteAsync(
        Stream stream, TableFormat format, IReadOnlyList<string> header, IAsyncEnumerable<Value[]> rows,
        CancellationToken cancellation = default) => WriteAsync(stream, format, header, rows, (_, _) => false, cancellation);

    /// <param name="needsMark">Given a column's name and a text, whether CSV must mark it as text although it is no formula.</param>
    public static Task WriteAsync(
        Stream stream, TableFormat format, IReadOnlyList<string> header, IAsyncEnumerable<Value[]> rows,
        Func<string, string, bool> needsMark, CancellationToken cancellation) =>
        format == TableFormat.Csv
            ? WriteCsvAsync(stream, header, rows, needsMark, cancellation)
            : SpooledStream.WriteAsync(stream, spool => WriteXlsxAsync(spool, header, rows, cancellation), cancellation);

    private static async Task WriteCsvAsync(
        Stream stream, IReadOnlyList<string> header, IAsyncEnumerable<Value[]> rows, Func<string, string, bool> needsMark,
        CancellationToken cancellation)
    {
        // No byte-order mark, which scripts would take for part of the first name.
        await using var text = new StreamWriter(stream, new UTF8Encoding(false), 64 * 1024, leaveOpen: true);
        await using var csv = new CsvWriter(text, new CsvConfiguration(CultureInfo.InvariantCulture)
        {
            ShouldQuote = cell => cell.Field.AsSpan().ContainsAny(Quoted) || cell.Field is [.., ' '],
        });
        await foreach (var row in rows.Prepend([.. header.Select(name => (Value)name)]).WithCancellation(cancellation))
        {
            foreach (var (column, value) in header.Zip(row))
            {
                csv.WriteField(value switch
                {
                    { Text: { } words } => needsMark(column, words) ? TextGuard.Mark + words : TextGuard.Protect(words),
                    { IsMissing: true } => "",
                    _ => value.ToString(),
                });
            }

            await csv.NextRecordAsync();
        }
    }

    private static async Task WriteXlsxAsync(
        SpooledStream stream, IReadOnlyList<string> header, IAsyncEnumerable<Value[]> rows, CancellationToken cancellation)
    {
        var options = new SpreadCheetahOptions
        {
            CompressionLevel = SpreadCheetahCompressionLevel.Optimal,
            PreserveStringWhitespace = true,
            WriteCellReferenceAttributes = true,
        };
        await using var book = await Spreadsheet.CreateNewAsync(stream, options, cancellation);
        var (bold, sheets) = (book.AddStyle(new Style { Font = { Bold = true } }), 0);
        await StartSheetAsync();
        await foreach (var row in rows.WithCancellation(cancellation))
        {
            if (book.NextRowNumber > SheetRows)
            {
                await StartSheetAsync();
            }

            await book.AddRowAsync(Array.ConvertAll(row, CellOf), cancellation);
            await stream.PassOnAsync(cancellation);
        }

        await book.FinishAsync(cancellation);

        async Task StartSheetAsync()
        {
            var sheet = new WorksheetOptions { FrozenRows = 1, DefaultColumnWidth = 18 };
            await book.StartWorksheetAsync($"Sheet{++sheets}", sheet, cancellation);
            await book.AddHeaderRowAsync(header.Select(XmlText.Escape).ToArray(), bold, cancellation);
        }
    }

    /// <summary>A text cell is never a formula, so it needs no guard. Excel has no NaN or infinity: those are text too.</summary>
    private static DataCell CellOf(Value value) => value switch
    {
        { IsMissing: true } => new((string?)null),
        { Number: { } number, IsUsable: true } => new(number),
        { Boolean: { } boolean } => new(boolean),
        { Text: { Length: > CellCharacters } text } => throw new BadInputException(
            $"The text that starts '{text[..20]}' is longer than the 32,767 characters of a spreadsheet's cell. Use CSV."),
        _ => new(XmlText.Escape(value.ToString())),
    };
}
