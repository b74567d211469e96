namespace Station.Reports;

/// <param name="Width">In points.</param>
/// <param name="Inset">Extra space on its left, to keep text away from numbers in the column before.</param>
internal sealed record Column(string Heading, double Width, Align Align = Align.Left, double Inset = 0);

/// <param name="Span">How many columns the cell covers.</param>
internal sealed record Cell(string Text, TextStyle Style, int Span = 1)
{
    public static implicit operator Cell(string text) => new(text, TextStyle.Body);
}

internal sealed record Row(params IReadOnlyList<Cell> Cells)
{
    public Ink? Background { get; init; }

    /// <summary>How far the first cell is set in, in points.</summary>
    public double Indent { get; init; }

    /// <summary>Keeps the row from being the last on its page.</summary>
    public bool HeadsOthers { get; init; }
}

/// <summary>Rows of wrapped text that run on from page to page, under repeated headings if the columns have any.</summary>
internal sealed class Table(params IReadOnlyList<Column> columns)
{
    private const double SidePadding = 4;
    private const double EndPadding = 1.6;

    private static readonly double LineHeight = TextStyle.Body.LineHeight;
    public static readonly TextStyle HeadingStyle = new(7.5, Ink.White, Bold: true);

    public bool Ruled { get; init; } = true;

    public void Draw(Pages pages, IEnumerable<Row> rows)
    {
        DrawHeadings(pages);
        foreach (var row in rows)
        {
            var cells = LayOut(row);
            var lines = cells.Max(cell => cell.Lines.Count);

            // A tall row is split between pages, since it may fit on none.
            var together = HeightOf(lines) > Pages.Height / 4 ? 1 : lines + (row.HeadsOthers ? 2 : 0);
            for (var done = 0; done < lines;)
            {
                if (HeightOf(together) > pages.Room)
                {
                    pages.Need(Pages.Height);
                    DrawHeadings(pages);
                }

                var count = Math.Clamp((int)((pages.Room - 2 * EndPadding) / LineHeight), 1, lines - done);
                pages.Draw(HeightOf(count), (canvas, box) => DrawLines(canvas, box, row, cells, done, count));
                done += count;
            }
        }
    }

    private static double HeightOf(int lines) => lines * LineHeight + 2 * EndPadding;

    private void DrawHeadings(Pages pages)
    {
        if (columns.Any(column => column.Heading.Length > 0))
        {
            var row = new Row([.. columns.Select(column => new Cell(column.Heading, HeadingStyle))]) { Background = Ink.Accent };
            pages.Draw(HeightOf(1), (canvas, box) => DrawLines(canvas, box, row, LayOut(row), 0, 1));
        }
    }

    private void DrawLines(ICanvas canvas, Box box, Row row, List<PlacedCell> cells, int first, int count)
    {
        if (row.Background is { } background)
        {
            canvas.Fill(background, box);
        }

        if (Ruled)
        {
            canvas.Line(Ink.Rule, 0.4, box.At(0, 0), box.At(1, 0));
        }

        foreach (var cell in cells)
        {
            foreach (var (index, line) in cell.Lines.Skip(first).Take(count).Index())
            {
                canvas.Text(line, new(cell.X, box.Top + EndPadding + (index + 0.5) * LineHeight), cell.Style, cell.Align);
            }
        }
    }

    private List<PlacedCell> LayOut(Row row)
    {
        var (placed, column, left) = (new List<PlacedCell>(), 0, Pages.Left);
        foreach (var cell in row.Cells)
        {
            var width = columns.Skip(column).Take(cell.Span).Sum(covered => covered.Width);
            var (from, to) = (left + SidePadding + (column == 0 ? row.Indent : columns[column].Inset), left + width - SidePadding);
            var align = columns[column].Align;
            placed.Add(new(Wrapping.Lines(cell.Text, cell.Style, to - from), align == Align.Right ? to : from, cell.Style, align));
            (column, left) = (column + cell.Span, left + width);
        }

        return placed;
    }

    private sealed record PlacedCell(List<string> Lines, double X, TextStyle Style, Align Align);
}
