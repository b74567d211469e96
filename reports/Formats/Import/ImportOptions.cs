using System.Collections.ObjectModel;
using System.Text;
using Station.Domain;

namespace Station.Reports;

internal enum DateOrder
{
    Dmy,
    Mdy,
    Ymd,
}

internal enum DecimalMark
{
    Point,
    Comma,
}

/// <summary>What the user says about the files, where they do not say it themselves.</summary>
/// <param name="Zone">Of times that carry none.</param>
internal sealed record ImportOptions(TimeZoneInfo Zone)
{
    public Encoding? Encoding { get; init; }

    public DateOrder? DateOrder { get; init; }

    public DecimalMark? DecimalMark { get; init; }

    public string? Sheet { get; init; }

    public string? Product { get; init; }

    public string? Operation { get; init; }

    public string? Station { get; init; }

    public string? Lot { get; init; }

    /// <summary>Columns by their headings. An empty heading says that no column has this role.</summary>
    public IReadOnlyList<(Role Role, string Heading)> Columns { get; init; } = [];

    /// <summary>For a measurement's heading, the heading of its limit columns without their <c>_min</c> and <c>_max</c>.</summary>
    public IReadOnlyDictionary<string, string> Limits { get; init; } = ReadOnlyDictionary<string, string>.Empty;

    /// <summary>A table's own words for verdicts.</summary>
    public IReadOnlyDictionary<string, Verdict> Verdicts { get; init; } = ReadOnlyDictionary<string, Verdict>.Empty;
}
