using System.Text;
using PdfSharp.Drawing;
using PdfSharp.Fonts;
using Station.Domain;

namespace Station.Reports;

/// <summary>
/// The embedded fonts. PDFsharp has no fallback and prints a missing glyph as a box, so text is cut into runs by font here.
/// Use only while <see cref="Pages"/> holds its lock.
/// </summary>
internal static class Fonts
{
    private const string Regular = "LiberationSans-Regular";
    private const string Bold = "LiberationSans-Bold";
    private const string Chinese = "DroidSansFallbackFull";
    private const double MeasuringSize = 10;

    private static readonly Dictionary<(string Face, double Size), XFont> Sized = [];
    private static readonly Dictionary<(Rune Rune, bool Bold), Glyph> Glyphs = [];
    private static readonly XGraphics Ruler;

    static Fonts()
    {
        GlobalFontSettings.FontResolver = new Resolver();
        Ruler = XGraphics.CreateMeasureContext(new(1000, 1000), XGraphicsUnit.Point, XPageDirection.Downwards);
    }

    public static double Width(Rune rune, TextStyle style) => GlyphOf(rune, style.Bold).WidthPerPoint * style.Size;

    public static double Width(string text, TextStyle style) => text.EnumerateRunes().Sum(rune => Width(rune, style));

    /// <summary>The text in pieces that each need one font.</summary>
    public static IEnumerable<(string Text, XFont Font, double Width)> Runs(string text, TextStyle style)
    {
        var (run, face, width) = (new StringBuilder(), Regular, 0.0);
        foreach (var glyph in text.EnumerateRunes().Select(rune => GlyphOf(rune, style.Bold)))
        {
            if (glyph.Face != face && run.Length > 0)
            {
                yield return (run.ToString(), Font(face, style.Size), width);
                (run, width) = (run.Clear(), 0);
            }

            run.Append(glyph.Text);
            (face, width) = (glyph.Face, width + glyph.WidthPerPoint * style.Size);
        }

        if (run.Length > 0)
        {
            yield return (run.ToString(), Font(face, style.Size), width);
        }
    }

    private static Glyph GlyphOf(Rune rune, bool bold)
    {
        if (!Glyphs.TryGetValue((rune, bold), out var glyph))
        {
            var latin = bold ? Bold : Regular;
            var (text, face) = Has(latin) ? ($"{rune}", latin) : Has(Chinese) ? ($"{rune}", Chinese) : ($"[U+{rune.Value:X4}]", latin);
            Glyphs[(rune, bold)] = glyph = new(text, face, Ruler.MeasureString(text, Font(face, MeasuringSize)).Width / MeasuringSize);
        }

        return glyph;

        bool Has(string face) =>
            Printable.Is(rune) && GlyphHelper.GlyphIndexFromCodePoint(rune.Value, Font(face, MeasuringSize)) != 0;
    }

    private static XFont Font(string face, double size) => Sized.TryGetValue((face, size), out var font)
        ? font
        : Sized[(face, size)] = new(face, size, XFontStyleEx.Regular, new XPdfFontOptions(PdfSharp.Pdf.PdfFontEncoding.Unicode));

    /// <param name="Text">The character, or its code point where it cannot be printed.</param>
    private sealed record Glyph(string Text, string Face, double WidthPerPoint);

    private sealed class Resolver : IFontResolver
    {
        public FontResolverInfo ResolveTypeface(string familyName, bool bold, bool italic) => new(familyName);

        public byte[] GetFont(string faceName)
        {
            using var resource = typeof(Fonts).Assembly.GetManifestResourceStream(faceName)!;
            var bytes = new byte[resource.Length];
            resource.ReadExactly(bytes);
            return bytes;
        }
    }
}
