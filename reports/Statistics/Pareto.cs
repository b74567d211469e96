using System.Text.Json.Serialization;
using Station.Db;
using Station.Domain;

namespace Station.Reports;

/// <summary>A step and its first failed measurement, with the runs that ended there.</summary>
/// <param name="Verdict">Fail for the unit's own faults, and error for the station's.</param>
internal sealed record Cause(string? Step, string? Measurement, Verdict Verdict, [property: JsonIgnore] IReadOnlyList<Failure> Cases)
{
    public const string Nameless = "-";

    [JsonIgnore]
    public string Name => (Step ?? Wording.Say("(no step named)", "（未指明步骤）"))
        + (Measurement is null || Measurement == Step?.Split('/')[^1] ? "" : $": {Measurement}");

    /// <summary>Leads to its runs.</summary>
    [JsonIgnore]
    public Link Link => new(
        Topic.Failures, ("step", Step ?? Nameless), ("measurement", Measurement ?? Nameless),
        ("errors", Verdict == Verdict.Error ? "yes" : null));

    public int Failures => Cases.Count;

    /// <summary>The failures whose unit passed in a later run.</summary>
    public int PassedOnRetest => Cases.Count(failure => failure.PassedLater);

    public int Units => Serials.Count;

    public IReadOnlyList<string> Serials => [.. Cases.Select(failure => failure.Run.Serial).OfType<string>().Distinct()];
}

internal static class Pareto
{
    /// <summary>The causes of runs with this verdict, commonest first.</summary>
    public static IReadOnlyList<Cause> Of(IEnumerable<Failure> failures, Verdict verdict) =>
    [
        .. failures.Where(failure => failure.Run.Verdict == verdict)
            .GroupBy(failure => (failure.Step, Measurement: failure.Measurement?.Name))
            .Select(cases => new Cause(cases.Key.Step, cases.Key.Measurement, verdict, [.. cases.DistinctBy(failure => failure.Run.Id)]))
            .OrderByDescending(cause => cause.Failures)
            .ThenBy(cause => cause.Step, StringComparer.Ordinal)
            .ThenBy(cause => cause.Measurement, StringComparer.Ordinal),
    ];
}
