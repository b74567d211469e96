using PdfSharp;
using PdfSharp.Pdf;

namespace Station.Reports;

/// <summary>A4 pages that are filled from the top down.</summary>
internal sealed class Pages : IDisposable
{
    public const double Left = 42;
    public const double Width = 595 - 2 * Left;
    public const double Height = Bottom - Top;

    private const double Top = 50;
    private const double Bottom = 792;
    private const double HeadingHeight = 29;

    // PDFsharp's fonts, and our measurements of them, are shared by the whole process.
    private static readonly Lock OneAtATime = new();

    private readonly PdfDocument document = new();
    private PdfCanvas canvas;
    private double y = Top;

    private Pages() => canvas = AddPage();

    /// <summary>The height that is still free on this page.</summary>
    public double Room => Bottom - y;

    /// <param name="footer">Printed on every page, so that a loose page can be placed.</param>
    public static void Write(Stream output, string title, string footer, bool simulated, Action<Pages> compose)
    {
        using var buffer = new MemoryStream();
        lock (OneAtATime)
        {
            using var pages = new Pages();
            compose(pages);
            pages.Finish(footer, simulated);
            pages.document.Info.Title = simulated ? $"SIMULATED: {title}" : title;
            pages.document.Info.Creator = "Station";
            pages.document.Save(buffer);
        }

        buffer.WriteTo(output);
    }

    /// <summary>Draws in the next strip of the page, or of a new page if it does not fit.</summary>
    public void Draw(double height, Action<ICanvas, Box> draw)
    {
        var box = Take(height);
        draw(canvas, box);
    }

    public void Skip(double height) => y += height;

    /// <summary>Turns the page unless this much is free.</summary>
    public void Need(double height)
    {
        if (height > Room && y > Top)
        {
            canvas.Dispose();
            (canvas, y) = (AddPage(), Top);
        }
    }

    public void Title(string title, string aside)
    {
        var box = Take(38);
        var (style, asideStyle) = (new TextStyle(21, Ink.Accent, Bold: true), new TextStyle(11, Ink.Muted));
        aside = canvas.Shorten(aside, asideStyle, Width / 2);
        canvas.Text(canvas.Shorten(title, style, Width - Fonts.Width(aside, asideStyle) - 8), new(box.Left, box.Top + 12), style);
        canvas.Text(aside, new(box.Right, box.Top + 15.5), asideStyle, Align.Right);
        canvas.Fill(Ink.Accent, box with { Top = box.Top + 29, Height = 1.2 });
    }

    public void Chapter(string title)
    {
        var (box, style) = (Take(y > Top ? 48 : 26), new TextStyle(14, Ink.Accent, Bold: true));
        canvas.Text(canvas.Shorten(title, style, Width), new(box.Left, box.Bottom - 16), style);
        canvas.Fill(Ink.Accent, box with { Top = box.Bottom - 5, Height = 0.7 });
    }

    /// <param name="keepWith">The height of what must follow on the same page.</param>
    public void Heading(string text, Ink? ink = null, double keepWith = 60)
    {
        Need(HeadingHeight + keepWith);
        var box = Take(y > Top ? HeadingHeight : HeadingHeight / 2);
        var style = new TextStyle(10.5, ink ?? Ink.Accent, Bold: true);
        canvas.Text(canvas.Shorten(text, style, Width), new(box.Left, box.Bottom - 10), style);
    }

    public void Paragraph(string text, TextStyle style)
    {
        foreach (var line in Wrapping.Lines(text, style, Width))
        {
            var box = Take(style.LineHeight);
            canvas.Text(line, box.At(0, 0.5), style);
        }
    }

    public void Dispose()
    {
        canvas.Dispose();
        document.Dispose();
    }

    private Box Take(double height)
    {
        Need(height);
        y += height;
        return new(Left, y - height, Width, height);
    }

    private PdfCanvas AddPage()
    {
        var page = document.AddPage();
        page.Size = PageSize.A4;
        return new(page);
    }

    private void Finish(string footer, bool simulated)
    {
        canvas.Dispose();
        for (var index = 0; index < document.PageCount; index++)
        {
            using var margins = new PdfCanvas(document.Pages[index]);
            var foot = new Box(Left, Bottom + 10, Width, 18);
            margins.Fill(Ink.Rule, foot with { Height = 0.6 });
            margins.Text(margins.Shorten(footer, TextStyle.Small, Width - 70), foot.At(0, 0.5), TextStyle.Small);
            margins.Text($"Page {index + 1} of {document.PageCount}", foot.At(1, 0.5), TextStyle.Small, Align.Right);
            if (simulated)
            {
                var band = new Box(Left, Top - 28, Width, 18);
                margins.Fill(Ink.Simulated, band);
                margins.Text("SIMULATED: no real unit was tested", band.Centre, new(10, Ink.White, Bold: true), Align.Centre);
            }
        }
    }
}
