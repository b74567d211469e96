using Station.Domain;

namespace Station.Db;

/// <summary>How one unit fared at one operation of one product. All but <see cref="Verdicts"/> describes its first run.</summary>
/// <param name="Verdicts">Of every run that has ended, oldest first, whatever its day.</param>
internal sealed record UnitOutcome(
    string Product, string? Lot, string Station, string Socket, string? Operator, DateTimeOffset Started, IReadOnlyList<Verdict> Verdicts)
    : IPlaced
{
    public string Operation { get; init; } = "test";

    public double Seconds { get; init; }
}
