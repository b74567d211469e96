using UglyToad.PdfPig;

namespace Station.Tests.Reports;

internal static class PdfText
{
    /// <summary>Each page's text as drawn. Checks that it is A4, with no missing glyph and no text in the margins.</summary>
    public static IReadOnlyList<string> Pages(Action<Stream> write)
    {
        using var stream = new MemoryStream();
        write(stream);
        using var document = PdfDocument.Open(stream.ToArray());
        return
        [
            .. document.GetPages().Select(page =>
            {
                Assert.Equal((595, 842), (Math.Round(page.Width), Math.Round(page.Height)));
                Assert.DoesNotContain(page.Letters, letter =>
                    letter.Value == "\0" || letter.StartBaseLine.X < 40 || letter.EndBaseLine.X > 555 || letter.StartBaseLine.Y < 25);
                return page.Text;
            }),
        ];
    }
}
