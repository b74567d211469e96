namespace Station.Reports;

/// <summary>
/// The room that limits leave a process, in units of three sigma. With the sigma within these are Cp, Cpl, Cpu and Cpk, and with
/// the overall one Pp, Ppl, Ppu and Ppk. Each is null without the limits that it needs, and all are with no spread.
/// </summary>
internal readonly record struct Capability(double? Both, double? Lower, double? Upper)
{
    /// <summary>What is commonly demanded of Cpk and Ppk.</summary>
    public const double Enough = 1.33;

    public double? Worst => new[] { Lower, Upper }.Min();

    public static Capability Of(double? mean, double? sigma, double? min, double? max) =>
        sigma > 0 ? new((max - min) / (6 * sigma), (mean - min) / (3 * sigma), (max - mean) / (3 * sigma)) : default;
}
