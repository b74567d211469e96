using Station.Domain;

namespace Station.Sequences;

/// <summary>Brings a filter colorimeter into line with a reference instrument, for one product's light.</summary>
/// <param name="Description">What goes into the record.</param>
internal sealed record ColourCorrection(string Description, Func<Tristimulus, Tristimulus> Apply)
{
    public static ColourCorrection None { get; } = new("none", light => light);

    /// <summary>Either a 3 x 3 <c>matrix</c> on X, Y and Z, or offsets <c>dx</c> and <c>dy</c> with a <c>gain</c> on lumens.</summary>
    public static ColourCorrection Read(Settings settings)
    {
        var (dx, dy) = (settings.Optional("dx")?.Number(-0.02, 0.02), settings.Optional("dy")?.Number(-0.02, 0.02));
        var gain = settings.Optional("gain")?.Number(0.1, 10);
        if (settings.Optional("matrix") is not { } matrix)
        {
            return (dx ?? dy ?? gain) is null ? None : Offsets(dx ?? 0, dy ?? 0, gain ?? 1);
        }

        if ((dx ?? dy ?? gain) is not null)
        {
            matrix.Refuse("give either 'matrix' or 'dx', 'dy' and 'gain', not both.");
        }

        return Matrix([.. matrix.List(exactly: 3).Select(row => row.List(exactly: 3).Select(cell => cell.Number(-10, 10)).ToArray())]);
    }

    private static ColourCorrection Offsets(double dx, double dy, double gain) => new(
        $"dx {(Value)dx}, dy {(Value)dy}, gain {(Value)gain}",
        light => new Chromaticity(light.Chromaticity.X + dx, light.Chromaticity.Y + dy).At(light.Y * gain));

    private static ColourCorrection Matrix(double[][] rows)
    {
        return new($"matrix {RecordJson.Write(rows)}", light => new(Row(0, light), Row(1, light), Row(2, light)));

        double Row(int row, Tristimulus light) => rows[row][0] * light.X + rows[row][1] * light.Y + rows[row][2] * light.Z;
    }
}
