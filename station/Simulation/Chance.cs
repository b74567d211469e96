using System.Globalization;
using System.Text;

namespace Station.Simulation;

/// <summary>
/// Random numbers that depend on the seed and the names alone, in every process and version of .NET: an FNV-1a hash
/// feeding SplitMix64. Neither <see cref="Random"/> nor <see cref="string.GetHashCode()"/> promises that.
/// </summary>
internal sealed class Chance
{
    private ulong state = 0xCBF29CE484222325;

    public Chance(int seed, params string[] names)
    {
        foreach (var b in Encoding.UTF8.GetBytes(string.Join('\0', [seed.ToString(CultureInfo.InvariantCulture), .. names])))
        {
            state = (state ^ b) * 0x100000001B3;
        }
    }

    /// <summary>A whole number, both ends included.</summary>
    public int Between(int low, int high) => low + (int)(Next() % (ulong)(high - low + 1));

    public double Normal(double mean, double sigma) =>
        mean + sigma * Math.Sqrt(-2 * Math.Log(1 - Fraction())) * Math.Cos(Math.Tau * Fraction());

    public byte[] Bytes(int count)
    {
        var bytes = new byte[count];
        for (var i = 0; i < count; i++)
        {
            bytes[i] = (byte)Next();
        }

        return bytes;
    }

    private double Fraction() => (Next() >> 11) / (double)(1UL << 53);

    private ulong Next()
    {
        var z = state += 0x9E3779B97F4A7C15;
        z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9;
        z = (z ^ (z >> 27)) * 0x94D049BB133111EB;
        return z ^ (z >> 31);
    }
}
