using Station.Domain;

namespace Station.Simulation;

/// <summary>What every kind of bench does with the faults that it is given.</summary>
internal static class Defects
{
    private static readonly Tristimulus RoomLight = new Chromaticity(0.38, 0.38).At(40);

    /// <summary>What reaches the colorimeter beside the unit's own light, in lux.</summary>
    public static Tristimulus StrayLight(this IReadOnlyCollection<Fault> faults) => faults.Contains(Fault.LightLeak) ? RoomLight : default;

    /// <summary>A fault that a bench cannot show would leave a test passing for no reason.</summary>
    public static void RequireAmong(this IEnumerable<Fault> faults, IEnumerable<Fault> known)
    {
        if (faults.Except(known).FirstOrDefault() is { } unknown)
        {
            throw new ArgumentException($"'{unknown.Name}' is not one of the simulator's faults.", nameof(faults));
        }
    }
}
