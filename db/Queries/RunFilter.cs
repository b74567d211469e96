namespace Station.Db;

/// <summary>Which runs a question is about. Dates are inclusive, and are days in <paramref name="Zone"/>.</summary>
internal sealed record RunFilter(TimeZoneInfo Zone)
{
    public string? Product { get; init; }

    public string? Lot { get; init; }

    public string? Station { get; init; }

    public DateOnly? From { get; init; }

    public DateOnly? To { get; init; }

    /// <summary>The values for <see cref="Sql"/>.</summary>
    internal object Parameters => new
    {
        Product,
        Lot,
        Station,
        from = From is { } first ? StoredTime.StartOf(first, Zone) : long.MinValue,
        until = To is { } last && last < DateOnly.MaxValue ? StoredTime.StartOf(last.AddDays(1), Zone) : long.MaxValue,
    };

    /// <summary>A condition on <c>runs</c>. Filters that are not set are left out, so that the indexes can be used.</summary>
    internal string Sql => "runs.started >= @from AND runs.started < @until"
        + (Product is null ? "" : " AND runs.product = @Product")
        + (Lot is null ? "" : " AND runs.lot = @Lot")
        + (Station is null ? "" : " AND runs.station = @Station");
}
