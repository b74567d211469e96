namespace Station.Reports;

/// <summary>Says what one of a chart's inks means.</summary>
internal static class Key
{
    public static void Draw(ICanvas canvas, Point at, Ink ink, string meaning)
    {
        canvas.Fill(ink, new Box(at.X, at.Y - 3, 10, 6));
        canvas.Text(meaning, at.Moved(13, 0), TextStyle.Small);
    }
}
