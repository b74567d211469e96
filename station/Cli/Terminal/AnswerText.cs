using Station.Reports;

namespace Station.Cli;

/// <summary>How the passages of an answer read on a terminal. Charts are left to the page and the PDF.</summary>
internal static class AnswerText
{
    public static void Show(this Screen screen, IEnumerable<Passage> passages)
    {
        foreach (var passage in passages)
        {
            switch (passage)
            {
                case Section section:
                    screen.Line();
                    screen.Line(Screen.Bold(section.Heading));
                    screen.Show(section.Passages);
                    break;
                case Remark remark:
                    screen.Line(Screen.Dim(remark.Text));
                    break;
                case Alert alert:
                    screen.Warn($"! {alert.Text}");
                    break;
                case Headlines headlines:
                    var items = headlines.Items;
                    screen.Table(
                        [.. items.Select(item => item.Name)],
                        [[.. items.Select(item => (Span)item.Figure)], [.. items.Select(item => Screen.Dim(item.Detail))]]);
                    screen.Line();
                    break;
                case Listing listing:
                    screen.Table(
                        [.. listing.Headings.Select(heading => heading.Text)],
                        listing.Rows.Select(
                            row => Array.ConvertAll(row, entry => entry.Ink is null ? entry.Text : Screen.Bold(entry.Text))));
                    break;
            }
        }
    }
}
