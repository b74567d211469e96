using System.IO.Compression;
using System.Text;
using System.Xml.Linq;
using Station.Reports;

namespace Station.Tests.Reports;

public sealed class TableWriterTests
{
    [Theory]
    [InlineData("=1+1", "'=1+1")]
    [InlineData("+86 21", "'+86 21")]
    [InlineData("-A1", "'-A1")]
    [InlineData("@SUM(A1)", "'@SUM(A1)")]
    [InlineData("\t=1", "\"'\t=1\"")]
    [InlineData("'quoted'", "''quoted'")]
    [InlineData("a;=1", "\"a;=1\"")]
    [InlineData("007", "007")]
    public async Task Text_in_a_CSV_never_starts_a_formula(string text, string cell) =>
        Assert.Equal($"a,b\r\n{cell},-0.30000000000000004\r\n", Encoding.UTF8.GetString(await WriteAsync(TableFormat.Csv, text)));

    [Fact]
    public async Task A_workbook_holds_text_as_text_and_every_digit_of_a_number()
    {
        using var book = new ZipArchive(new MemoryStream(await WriteAsync(TableFormat.Xlsx, "=1+1\e")));
        var sheet = XElement.Load(book.GetEntry("xl/worksheets/sheet1.xml")!.Open());

        Assert.Equal(
            [("inlineStr", "=1+1_x001B_"), (null, "-0.30000000000000004")],
            sheet.Descendants(sheet.Name.Namespace + "c").Skip(2).Select(cell => ((string?)cell.Attribute("t"), cell.Value)));
        Assert.Empty(sheet.Descendants(sheet.Name.Namespace + "f"));
    }

    private static async Task<byte[]> WriteAsync(TableFormat format, string text)
    {
        using var stream = new MemoryStream();
        Value[][] rows = [[text, -0.1 - 0.2]];
        await TableWriter.WriteAsync(stream, format, ["a", "b"], rows.ToAsyncEnumerable());
        return stream.ToArray();
    }
}
