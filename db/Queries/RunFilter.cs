namespace Station.Db;

/// <summary>Which runs a question is about. Dates are inclusive, and are days in <paramref name="Zone"/>.</summary>
internal sealed record RunFilter(TimeZoneInfo Zone)
{
    public string? Product { get; init; }

    public string? Lot { get; init; }

    public string? Station { get; init; }

    public DateOnly? From { get; init; }

    public DateOnly? To { get; init; }
}
