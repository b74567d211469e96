using Station.Domain;

namespace Station.Reports;

/// <summary>How the figures of a run are drawn, on its certificate and on its unit's page.</summary>
internal static class FigureDrawings
{
    private const int LanesPerChart = 32;

    public static IEnumerable<Drawing> Of(Figure figure, string title) => figure switch
    {
        WhitePointFigure white => [new(title, WhitePointChart.Height, (canvas, box) => new WhitePointChart(canvas, white).Draw(box))],
        WindowsFigure windows => windows.Windows.Chunk(LanesPerChart).Select(lanes => windows with { Windows = lanes })
            .Select(part => new Drawing(title, WindowsChart.Height(part), (canvas, box) => WindowsChart.Draw(canvas, box, part))),
        _ => [],
    };
}
