namespace Station.Simulation;

/// <summary>A CXN0102's settings as the bytes of their requests. The arrays are replaced, never changed.</summary>
internal sealed record LaserSettings(byte[] Geometry, byte[] Alignment, int Biphase, byte[] Picture)
{
    public static LaserSettings FromFactory(Chance chance) => new(
        [0, 0, 0, 0x64, 0, 0, 0, 0, 0],
        [
            0, .. Enumerable.Range(0, 4).Select(_ => (byte)chance.Between(-24, 24)),
            .. Enumerable.Range(0, 5).Select(_ => (byte)chance.Between(6, 14)), .. chance.Bytes(3),
        ],
        chance.Between(-20, 20),
        new byte[9]);

    public bool IsInRange =>
        Within(Geometry[0], 30) && (sbyte)Geometry[1] is >= -20 and <= 30 && Geometry is [_, _, <= 3, 0x64, 0, 0, 0, 0, 0]
        && Alignment[..5].All(offset => Within(offset, 120)) && Alignment[5..10].All(offset => offset <= 20)
        && Math.Abs(Alignment[5] - Alignment[6]) <= 14 && Math.Abs(Alignment[7] - Alignment[8]) <= 14
        && Biphase is >= -100 and <= 100
        && Within(Picture[0], 15) && Within(Picture[1], 31) && Picture[2..6].All(gain => Within(gain, 15))
        && Picture is [.., 0, <= 6, 0];

    /// <summary>Where the operands of a picture request lie among those of 41h.</summary>
    public static Range? PictureBytes(byte opcode) => (opcode & 0xFE) switch
    {
        0x40 => 0..9,
        0x42 => 1..2,
        0x44 => 0..1,
        0x46 => 2..4,
        0x48 => 4..6,
        0x4E => 7..8,
        _ => null,
    };

    /// <summary>One step of a guided alignment. Its stages go vertical, then horizontal, for R1, G1, both greens and blue.</summary>
    public LaserSettings Nudged(int stage, bool plus)
    {
        int[] lasers = (stage / 2) switch { 0 => [1], 1 => [3], 2 => [2, 3], _ => [4] };

        // Plus is up, and the vertical offsets count downward.
        var (first, step) = stage % 2 == 0 ? (5, plus ? -1 : 1) : (0, plus ? 1 : -1);
        return this with
        {
            Alignment =
            [.. Alignment.Select((offset, at) => (byte)(lasers.Contains(at - first) ? offset + step : offset))]
        };
    }

    /// <summary>These stored settings, with the parts of the live ones that a save names.</summary>
    public LaserSettings Saving(LaserSettings live, int geometry, int optics, bool picture) => new(
        geometry switch { 1 => live.Geometry, 2 => [.. Geometry[..2], live.Geometry[2], .. Geometry[3..]], _ => Geometry },
        optics is 1 or 2 ? live.Alignment : Alignment,
        optics is 1 or 3 ? live.Biphase : Biphase,
        picture ? live.Picture : Picture);

    private static bool Within(byte signed, int most) => Math.Abs((int)(sbyte)signed) <= most;
}
