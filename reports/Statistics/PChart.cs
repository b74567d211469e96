namespace Station.Reports;

/// <summary>The share of bad units in each group, against limits that widen as the group gets smaller.</summary>
internal sealed record PChart(double Centre)
{
    public static PChart Of(IEnumerable<(long Bad, long Units)> groups)
    {
        var (bad, units) = groups.Aggregate((Bad: 0L, Units: 0L), (sum, group) => (sum.Bad + group.Bad, sum.Units + group.Units));
        return new(units == 0 ? 0 : (double)bad / units);
    }

    public ControlLimits LimitsFor(long units)
    {
        var limits = ControlLimits.Around(Centre, Math.Sqrt(Centre * (1 - Centre) / units)).FromZero();
        return limits with { Upper = Math.Min(1, limits.Upper) };
    }
}
