namespace Station.Reports;

/// <summary>Lays the passages of an answer on paper.</summary>
internal static class AnswerPages
{
    private const double CellPadding = 9;

    public static void Draw(Pages pages, IEnumerable<Passage> passages)
    {
        foreach (var passage in passages)
        {
            switch (passage)
            {
                case Section section:
                    pages.Heading(section.Heading);
                    Draw(pages, section.Passages);
                    break;
                case Remark remark:
                    var style = TextStyle.Quiet with { Size = 8 };
                    pages.Skip(4);
                    pages.Need(Math.Min(4, Wrapping.Lines(remark.Text, style, Pages.Width).Count) * style.LineHeight);
                    pages.Paragraph(remark.Text, style);
                    pages.Skip(2);
                    break;
                case Alert alert:
                    DrawAlert(pages, alert.Text);
                    break;
                case Headlines headlines:
                    pages.Draw(56, (canvas, box) => DrawHeadlines(canvas, box with { Top = box.Top + 2, Height = 50 }, headlines.Items));
                    break;
                case Drawing drawing:
                    pages.Heading(drawing.Title, keepWith: drawing.Height);
                    pages.Draw(drawing.Height, drawing.Draw);
                    break;
                case Listing listing:
                    DrawListing(pages, listing);
                    break;
            }
        }
    }

    private static void DrawAlert(Pages pages, string text)
    {
        var style = TextStyle.Body;
        var lines = Wrapping.Lines(text, style, Pages.Width - 32).Take(6).ToList();
        pages.Skip(3);
        pages.Draw(lines.Count * style.LineHeight + 8, (canvas, box) =>
        {
            canvas.Fill(Ink.Caution.Wash, box);
            Symbols.DrawVerdict(canvas, new(box.Left + 7, box.Top + 3.5, 11, 11), Domain.Verdict.Error);
            foreach (var (index, line) in lines.Index())
            {
                canvas.Text(line, new(box.Left + 26, box.Top + 4 + (index + 0.5) * style.LineHeight), style);
            }
        });
    }

    private static void DrawHeadlines(ICanvas canvas, Box box, IReadOnlyList<Headline> headlines)
    {
        const double Gap = 4;
        var width = (box.Width + Gap) / headlines.Count - Gap;
        foreach (var (index, (name, figure, detail, ink)) in headlines.Index())
        {
            var tile = box with { Left = box.Left + index * (width + Gap), Width = width };
            var style = new TextStyle(15, ink ?? Ink.Text, Bold: true);
            style = style with { Size = Math.Clamp(Math.Floor(15 * (width - 6) / Math.Max(1, Fonts.Width(figure, style))), 8, 15) };
            canvas.Fill(style.Ink.Tint(0.06), tile);
            canvas.Text(name, tile.At(0.5, 0.8), TextStyle.Small, Align.Centre);
            canvas.Text(canvas.Shorten(figure, style, width - 2), tile.At(0.5, 0.5), style, Align.Centre);
            canvas.Text(canvas.Shorten(detail, TextStyle.Small, width - 2), tile.At(0.5, 0.2), TextStyle.Small, Align.Centre);
        }
    }

    private static void DrawListing(Pages pages, Listing listing)
    {
        var rows = listing.Rows.Select(row => new Row([.. row.Select(entry =>
            new Cell(entry.Text, entry.Ink is { } ink ? TextStyle.Strong with { Ink = ink } : TextStyle.Body))])).ToList();
        var columns = listing.Headings.Select((heading, at) =>
        {
            var inset = at > 0 && (listing.Headings[at - 1].Align, heading.Align) == (Align.Right, Align.Left) ? CellPadding : 0;
            var widths = rows.Select(row => Fonts.Width(row.Cells[at].Text, row.Cells[at].Style));
            var widest = widths.Append(Fonts.Width(heading.Text, Table.HeadingStyle)).Max();
            return new Column(heading.Text, widest + CellPadding + inset, heading.Align, inset);
        }).ToList();
        pages.Skip(3);
        pages.Need(40);
        new Table([.. columns.Zip(Fit(columns.ConvertAll(each => each.Width)), (column, width) => column with { Width = width })])
            .Draw(pages, rows);
        pages.Skip(3);
    }

    /// <summary>Shares out spare room evenly. Where there is too little, only the widest columns give way, and wrap.</summary>
    private static IEnumerable<double> Fit(List<double> wanted)
    {
        var (room, left) = (Pages.Width, wanted.Count);
        foreach (var width in wanted.Order())
        {
            if (width * left > room)
            {
                return wanted.Select(each => Math.Min(each, room / left));
            }

            (room, left) = (room - width, left - 1);
        }

        return wanted.Select(each => each + room / wanted.Count);
    }
}
