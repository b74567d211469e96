namespace Station.Db;

/// <summary>Which runs a question is about. Dates are inclusive, and are days in <paramref name="Zone"/>.</summary>
internal sealed record RunFilter(TimeZoneInfo Zone)
{
    public string? Product { get; init; }

    public string? Operation { get; init; }

    public string? Lot { get; init; }

    public string? Station { get; init; }

    public string? Socket { get; init; }

    public string? Operator { get; init; }

    public DateOnly? From { get; init; }

    public DateOnly? To { get; init; }

    /// <summary>The first moment, for periods that are not whole days.</summary>
    public DateTimeOffset? Since { get; init; }

    /// <summary>The first moment that is left out.</summary>
    public DateTimeOffset? Before { get; init; }

    /// <summary>Only runs of reference units, or only the others. Null picks both.</summary>
    public bool? Reference { get; init; }

    /// <summary>The values for <see cref="Sql"/>.</summary>
    internal object Parameters => new
    {
        Product,
        Operation,
        Lot,
        Station,
        Socket,
        Operator,
        from = Math.Max(
            From is { } first ? StoredTime.StartOf(first, Zone) : long.MinValue, Since?.ToUnixTimeMilliseconds() ?? long.MinValue),
        until = Math.Min(
            To is { } last && last < DateOnly.MaxValue ? StoredTime.StartOf(last.AddDays(1), Zone) : long.MaxValue,
            Before?.ToUnixTimeMilliseconds() ?? long.MaxValue),
    };

    /// <summary>A condition on <c>runs</c>. Filters that are not set are left out, so that the indexes can be used.</summary>
    internal string Sql => "runs.started >= @from AND runs.started < @until"
        + (Product is null ? "" : " AND runs.product = @Product")
        + (Operation is null ? "" : " AND runs.operation = @Operation")
        + (Lot is null ? "" : " AND runs.lot = @Lot")
        + (Station is null ? "" : " AND runs.station = @Station")
        + (Socket is null ? "" : " AND runs.socket = @Socket")
        + (Operator is null ? "" : " AND runs.operator = @Operator")
        + (Reference is { } reference ? $" AND runs.reference = {(reference ? 1 : 0)}" : "");
}
