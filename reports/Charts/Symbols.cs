using System.Text;
using QRCoder;
using Station.Domain;

namespace Station.Reports;

internal static class Symbols
{
    /// <summary>A tick, a cross, a warning triangle, a stop square or three dots.</summary>
    public static void DrawVerdict(ICanvas canvas, Box box, Verdict verdict)
    {
        var (ink, stroke) = (Ink.Of(verdict), box.Width * 0.1);
        if (verdict == Verdict.Error)
        {
            canvas.Polygon(ink, box.At(-0.04, 0.04), box.At(1.04, 0.04), box.At(0.5, 1));
            canvas.Line(Ink.White, stroke, box.At(0.5, 0.66), box.At(0.5, 0.38));
            canvas.Disc(Ink.White, box.At(0.5, 0.2), stroke * 0.6);
            return;
        }

        canvas.Disc(ink, box.Centre, box.Width / 2);
        switch (verdict)
        {
            case Verdict.Pass:
                canvas.Line(Ink.White, stroke, box.At(0.27, 0.49), box.At(0.43, 0.33), box.At(0.73, 0.66));
                break;
            case Verdict.Fail:
                canvas.Line(Ink.White, stroke, box.At(0.32, 0.32), box.At(0.68, 0.68));
                canvas.Line(Ink.White, stroke, box.At(0.32, 0.68), box.At(0.68, 0.32));
                break;
            case Verdict.Aborted:
                canvas.Polygon(Ink.White, box.At(0.31, 0.31), box.At(0.69, 0.31), box.At(0.69, 0.69), box.At(0.31, 0.69));
                break;
            default:
                canvas.Disc(Ink.White, box.At(0.27, 0.5), stroke * 0.7);
                canvas.Disc(Ink.White, box.At(0.5, 0.5), stroke * 0.7);
                canvas.Disc(Ink.White, box.At(0.73, 0.5), stroke * 0.7);
                break;
        }
    }

    /// <summary>The code fills the box, so the caller leaves white space around it.</summary>
    public static void DrawQrCode(ICanvas canvas, Box box, string text)
    {
        const int QuietModules = 4;
        var encoding = Ascii.IsValid(text) ? QRCodeGenerator.EciMode.Default : QRCodeGenerator.EciMode.Utf8;
        using var code = QRCodeGenerator.GenerateQrCode(
            text, QRCodeGenerator.ECCLevel.M, forceUtf8: !Ascii.IsValid(text), eciMode: encoding);
        var count = code.ModuleMatrix.Count - 2 * QuietModules;
        var size = box.Width / count;
        var modules =
            from row in Enumerable.Range(0, count)
            from column in Enumerable.Range(0, count)
            where code.ModuleMatrix[row + QuietModules][column + QuietModules]
            select new Box(box.Left + column * size, box.Top + row * size, size, size);
        canvas.Fill(Ink.Black, modules);
    }
}
