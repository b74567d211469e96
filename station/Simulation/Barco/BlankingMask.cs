namespace Station.Simulation;

/// <summary>Which pixels programmable blanking lets through. A shape takes in the pixels on its outline.</summary>
internal sealed class BlankingMask
{
    /// <summary>Null where none was sent, and all is open.</summary>
    private readonly List<Shape>? shapes;

    public BlankingMask(int width, int height) => (Width, Height) = (width, height);

    private BlankingMask(int width, int height, List<Shape> shapes) : this(width, height) => this.shapes = shapes;

    public int Width { get; }

    public int Height { get; }

    /// <summary>How many pixels the worst shape reaches past the panel. A shape that runs backwards counts as one.</summary>
    public int Overreach => shapes?.Max(shape => new[]
    {
        0, -shape.Left, -shape.Top, shape.Right - Width + 1, shape.Bottom - Height + 1,
        shape.Left > shape.Right || shape.Top > shape.Bottom ? 1 : 0,
    }.Max()) ?? 0;

    /// <summary>The last shape that covers a pixel decides, and where none does it is blanked.</summary>
    public bool IsOpen(int x, int y) => shapes is null || shapes.FindLast(shape => shape.Covers(x, y)) is { IsHole: true };

    /// <summary>Part of the mask, a row a line: <c>#</c> where it is blanked and <c>.</c> where it is open.</summary>
    public IEnumerable<string> Draw(int left, int top, int width, int height) =>
        Enumerable.Range(top, height).Select(y => string.Concat(Enumerable.Range(left, width).Select(x => IsOpen(x, y) ? '.' : '#')));

    /// <summary>
    /// The mask that these bytes draw on the same panel. Null if they are not a list of shapes that this model has.
    /// </summary>
    public BlankingMask? Redrawn(byte[] data, BarcoVariant model)
    {
        List<Shape> list = [];
        while (data is [var letter, .. var rest])
        {
            var kind = (char)letter;
            var count = kind switch
            {
                'R' or 'r' => 4,
                'C' or 'c' => 3,
                'L' or 'l' when model.HasLinesAndTriangles => 3,
                'T' or 't' when model.HasLinesAndTriangles => 6,
                _ => 0,
            };
            if (count == 0 || rest.Length < 2 * count)
            {
                return null;
            }

            int[] numbers = [.. rest[..(2 * count)].Chunk(2).Select(pair => pair[0] * 256 + pair[1])];
            list.Add(Shape.Of(kind, numbers, model.EndsAreExclusive ? 1 : 0));
            data = rest[(2 * count)..];
        }

        return list.Count > 0 && list.Count <= model.MostShapes ? new(Width, Height, list) : null;
    }

    /// <param name="Inside">Which pixels within the bounds belong to it.</param>
    private sealed record Shape(bool IsHole, int Left, int Top, int Right, int Bottom, Func<long, long, bool> Inside)
    {
        public static Shape Of(char letter, int[] n, int shortOfEnd) => (char.ToUpperInvariant(letter), char.IsLower(letter)) switch
        {
            ('R', var isHole) => new(isHole, n[0], n[1], n[2] - shortOfEnd, n[3] - shortOfEnd, (_, _) => true),
            ('L', var isHole) => new(isHole, n[1], n[0], n[2] - shortOfEnd, n[0], (_, _) => true),
            ('C', var isHole) => new(isHole, n[0] - n[2], n[1] - n[2], n[0] + n[2], n[1] + n[2],
                (x, y) => (x - n[0]) * (x - n[0]) + (y - n[1]) * (y - n[1]) <= (long)n[2] * n[2]),
            var (_, isHole) => Triangle(isHole, [n[0], n[2], n[4]], [n[1], n[3], n[5]]),
        };

        public bool Covers(int x, int y) => x >= Left && x <= Right && y >= Top && y <= Bottom && Inside(x, y);

        /// <summary>A pixel is inside unless it lies to the left of one edge and to the right of another.</summary>
        private static Shape Triangle(bool isHole, int[] xs, int[] ys) => new(isHole, xs.Min(), ys.Min(), xs.Max(), ys.Max(), (x, y) =>
        {
            long[] sides = [Side(0, 1), Side(1, 2), Side(2, 0)];
            return sides.Min() >= 0 || sides.Max() <= 0;

            long Side(int from, int to) => (xs[to] - xs[from]) * (y - ys[from]) - (ys[to] - ys[from]) * (x - xs[from]);
        });
    }
}
