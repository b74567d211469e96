using Station.Domain;

namespace Station.Devices;

/// <summary>
/// What a projector's programmable blanking may be sent. It checks nothing itself, and a large coordinate can reset it.
/// </summary>
internal sealed record BlankingRules
{
    /// <summary>The manual gives no limit, so this is a guess.</summary>
    public int MostShapes { get; init; } = 32;

    /// <summary>Projectors of the BD2100's era have only rectangles and circles.</summary>
    public bool HasLinesAndTriangles { get; init; }

    /// <summary>
    /// Whether a rectangle or a line stops short of x2 and y2, which may then equal the width and the height. The manual does not say.
    /// </summary>
    public bool EndsAreExclusive { get; init; }

    private int Beyond => EndsAreExclusive ? 1 : 0;

    /// <param name="panel">Null to check only what does not depend on its size.</param>
    /// <exception cref="BadInputException">The list must not be sent.</exception>
    public void Require(IReadOnlyList<BlankingShape> shapes, PanelSize? panel)
    {
        if (shapes.Count == 0 || shapes.Count > MostShapes)
        {
            throw new BadInputException($"Blanking takes 1 to {MostShapes} shapes, not {shapes.Count}.");
        }

        foreach (var (index, shape) in shapes.Index())
        {
            if (Problem(shape, panel) is { } problem)
            {
                throw new BadInputException($"Shape {index + 1}, '{shape}', {problem}.");
            }
        }
    }

    private string? Problem(BlankingShape shape, PanelSize? panel) => (shape.Kind, shape.Numbers) switch
    {
        var (kind, numbers) when numbers.Count != BlankingShape.NumbersOf(kind).Count
            || numbers.Any(number => number is < 0 or > ushort.MaxValue)
            => $"must be {BlankingShape.Usage(kind)}, in whole pixels from 0 to {ushort.MaxValue}",
        (ShapeKind.Line or ShapeKind.Triangle, _) when !HasLinesAndTriangles
            => "needs a projector that is set as having lines and triangles",
        (ShapeKind.Rectangle, [var x1, var y1, var x2, var y2]) => Outside(panel, x1, y1, x2 - Beyond, y2 - Beyond),
        (ShapeKind.Line, [var y, var x1, var x2]) => Outside(panel, x1, y, x2 - Beyond, y),
        (ShapeKind.Circle, [var x, var y, var radius]) => Outside(panel, x - radius, y - radius, x + radius, y + radius),
        (_, var corners) => corners.Chunk(2).Select(at => Outside(panel, at[0], at[1], at[0], at[1]))
            .FirstOrDefault(each => each is not null),
    };

    private static string? Outside(PanelSize? panel, int left, int top, int right, int bottom) =>
        left > right || top > bottom ? "must run from left to right and from top to bottom"
        : left < 0 || top < 0 ? "leaves the panel at its left or its top"
        : panel is { } size && (right >= size.Width || bottom >= size.Height)
        ? $"leaves the {size} panel, whose last pixel is ({size.Width - 1}, {size.Height - 1})"
        : null;
}
