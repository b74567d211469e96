namespace Station.Reports;

internal readonly record struct Point(double X, double Y)
{
    public Point Moved(double right, double down) => new(X + right, Y + down);
}

internal readonly record struct Box(double Left, double Top, double Width, double Height)
{
    public double Right => Left + Width;

    public double Bottom => Top + Height;

    public Point Centre => At(0.5, 0.5);

    public Point[] Outline => [At(0, 0), At(1, 0), At(1, 1), At(0, 1), At(0, 0)];

    /// <summary>The point at these fractions of the width and height, from the bottom left as on a graph.</summary>
    public Point At(double across, double up) => new(Left + across * Width, Bottom - up * Height);
}
