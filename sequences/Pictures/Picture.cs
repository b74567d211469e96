namespace Station.Sequences;

/// <param name="Rgb">Red, green and blue bytes, in rows from the top.</param>
internal sealed record Picture(int Width, int Height, byte[] Rgb)
{
    /// <summary>The largest DMD. No picture needs more pixels than this.</summary>
    public const int MaxWidth = 1920, MaxHeight = 1080;

    /// <summary>As large as fits, in its own proportions, in the middle of a black picture of this size.</summary>
    public Picture Letterboxed(int width, int height)
    {
        var fitted = Fitted(width, height);
        var (left, top, rgb) = ((width - fitted.Width) / 2, (height - fitted.Height) / 2, new byte[3 * width * height]);
        for (var y = 0; y < fitted.Height; y++)
        {
            Array.Copy(fitted.Rgb, 3 * y * fitted.Width, rgb, 3 * ((top + y) * width + left), 3 * fitted.Width);
        }

        return new(width, height, rgb);
    }

    /// <summary>Scaled to touch these bounds. Each new pixel is the mean of the area that it covers, so thin lines survive.</summary>
    public Picture Fitted(int maxWidth, int maxHeight) => Fitted(Rgb, Width, Height, maxWidth, maxHeight);

    /// <inheritdoc cref="Fitted(int, int)"/>
    public static Picture Fitted(ReadOnlySpan<byte> old, int oldWidth, int oldHeight, int maxWidth, int maxHeight)
    {
        var scale = Math.Min((double)maxWidth / oldWidth, (double)maxHeight / oldHeight);
        var (width, height) = (Math.Max(1, (int)Math.Round(oldWidth * scale)), Math.Max(1, (int)Math.Round(oldHeight * scale)));
        var (columns, rows, rgb) = (Cover.Along(oldWidth, width), Cover.Along(oldHeight, height), new byte[3 * width * height]);
        for (var pixel = 0; pixel < width * height; pixel++)
        {
            double red = 0.5, green = 0.5, blue = 0.5;
            var (column, row) = (columns[pixel % width], rows[pixel / width]);
            for (var y = (int)row.Start; y < row.End; y++)
            {
                var ofRow = row.ShareOf(y);
                for (var x = (int)column.Start; x < column.End; x++)
                {
                    var at = 3 * (y * oldWidth + x);
                    var share = ofRow * column.ShareOf(x);
                    red += share * old[at];
                    green += share * old[at + 1];
                    blue += share * old[at + 2];
                }
            }

            (rgb[3 * pixel], rgb[3 * pixel + 1], rgb[3 * pixel + 2]) = ((byte)red, (byte)green, (byte)blue);
        }

        return new(width, height, rgb);
    }

    /// <summary>Turned and mirrored as an EXIF orientation from 1 to 8 says.</summary>
    public Picture Upright(int orientation)
    {
        var (swapsAxes, flipsX, flipsY) = (orientation >= 5, orientation is 2 or 3 or 7 or 8, orientation is 3 or 4 or 6 or 7);
        var (width, height, rgb) = (swapsAxes ? Height : Width, swapsAxes ? Width : Height, new byte[Rgb.Length]);
        for (var pixel = 0; pixel < width * height; pixel++)
        {
            var (x, y) = swapsAxes ? (pixel / width, pixel % width) : (pixel % width, pixel / width);
            Array.Copy(Rgb, 3 * ((flipsY ? Height - 1 - y : y) * Width + (flipsX ? Width - 1 - x : x)), rgb, 3 * pixel, 3);
        }

        return new(width, height, rgb);
    }

    /// <summary>The stretch of old pixels that a new one covers, along one axis.</summary>
    private readonly record struct Cover(double Start, double End)
    {
        public static Cover[] Along(int from, int to) =>
            [.. Enumerable.Range(0, to).Select(index => new Cover((double)index * from / to, (double)(index + 1) * from / to))];

        public double ShareOf(int old) => (Math.Min(End, old + 1) - Math.Max(Start, old)) / (End - Start);
    }
}
