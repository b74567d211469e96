namespace Station.Simulation;

/// <summary>A decoded splash picture. Pixels are converted when asked for, since most runs never look at them.</summary>
internal sealed class SplashPicture(int width, int height, Func<int, int, (byte, byte, byte)> pixelAt)
{
    private static readonly double[] Linear = [.. Enumerable.Range(0, 256).Select(level => Math.Pow(level / 255.0, Scene.Gamma))];

    private Rgb? mean;

    public int Width => width;

    public int Height => height;

    /// <summary>The share of each colour's light that the picture lets through.</summary>
    public Rgb Mean => mean ??= Average();

    /// <summary>From the top left.</summary>
    public (byte Red, byte Green, byte Blue) this[int x, int y] => pixelAt(x, y);

    private Rgb Average()
    {
        var sum = default(Rgb);
        for (var i = 0; i < width * height; i++)
        {
            var (red, green, blue) = this[i % width, i / width];
            sum += new Rgb(Linear[red], Linear[green], Linear[blue]);
        }

        return sum * (1.0 / (width * height));
    }
}
