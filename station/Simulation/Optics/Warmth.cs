namespace Station.Simulation;

/// <summary>The LEDs' rise in temperature, in °C: from Start at the time Since, it approaches Target exponentially.</summary>
internal readonly record struct Warmth(double Start, double Target, TimeSpan Since)
{
    public const double NominalRise = 6;
    private const double TimeConstantSeconds = 1;

    public double RiseAt(TimeSpan time) =>
        Target + (Start - Target) * Math.Exp(-Math.Max(0, (time - Since).TotalSeconds) / TimeConstantSeconds);

    /// <param name="load">The new current, as a multiple of the nominal one.</param>
    public Warmth Towards(double load, TimeSpan from) => new(RiseAt(from), NominalRise * load, from);
}
