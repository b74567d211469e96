namespace Station.Sequences;

/// <summary>Reduces a picture to a few colours, without dithering, which would defeat run-length coding.</summary>
internal static class Palette
{
    private static readonly int[] Channels = [16, 8, 0];

    /// <summary>Splits the group of colours with the most error at its mean, until there are enough groups.</summary>
    /// <returns>The colours as 0xRRGGBB, and each pixel's place among them.</returns>
    public static (IReadOnlyList<int> Colours, byte[] Indices) Reduce(Picture picture, int most)
    {
        var pixels = picture.Rgb.Chunk(3).Select(rgb => rgb[0] << 16 | rgb[1] << 8 | rgb[2]).ToList();
        List<Group> groups = [new([.. pixels.CountBy(colour => colour)])];
        while (groups.Count < most && groups.MaxBy(group => group.Worst.Error) is { Counts.Length: > 1 } widest)
        {
            groups.Remove(widest);
            groups.AddRange(widest.Split());
        }

        var places = groups.SelectMany((group, place) => group.Counts.Select(count => (count.Key, (byte)place))).ToDictionary();
        return ([.. groups.Select(group => group.Colour)], [.. pixels.Select(colour => places[colour])]);
    }

    /// <param name="Counts">How many pixels have each colour.</param>
    private sealed record Group(KeyValuePair<int, int>[] Counts)
    {
        public (double Error, int Channel) Worst { get; } = Channels.Max(channel =>
        {
            var mean = Mean(Counts, channel);
            return (Counts.Sum(count => count.Value * Math.Pow(Level(count.Key, channel) - mean, 2)), channel);
        });

        public int Colour => Channels.Sum(channel => (int)Math.Round(Mean(Counts, channel)) << channel);

        public IEnumerable<Group> Split()
        {
            var mean = Mean(Counts, Worst.Channel);
            return Counts.GroupBy(count => Level(count.Key, Worst.Channel) > mean, (_, half) => new Group([.. half]));
        }

        private static int Level(int colour, int channel) => colour >> channel & 0xFF;

        private static double Mean(KeyValuePair<int, int>[] counts, int channel) =>
            counts.Sum(count => (double)count.Value * Level(count.Key, channel)) / counts.Sum(count => count.Value);
    }
}
