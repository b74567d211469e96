using Station.Domain;

namespace Station.Db;

/// <summary>Where and when something was tested: all that it can be grouped by.</summary>
internal interface IPlaced
{
    string Product { get; }

    string Operation { get; }

    string? Lot { get; }

    string Station { get; }

    string Socket { get; }

    string? Operator { get; }

    DateTimeOffset Started { get; }
}

/// <summary>A run that has ended, without its steps.</summary>
/// <param name="IsFirst">Whether it is its unit's first at this product and operation. True of a run with no serial.</param>
internal sealed record RunBrief(
    Guid Id, string? Serial, string Product, string Operation, string? Lot, string Station, string Socket, string? Operator,
    DateTimeOffset Started, Verdict Verdict, bool IsFirst) : IPlaced;

/// <summary>One thing that kept a run from passing. Only a step's last attempt counts.</summary>
/// <param name="Step">Null where the run names none, as with a missing instrument.</param>
/// <param name="Measurement">The step's first failed measurement, or null where it has none.</param>
/// <param name="PassedLater">Whether a later run of the unit passed this operation.</param>
internal sealed record Failure(RunBrief Run, string? Step, Measurement? Measurement, string? Message, bool PassedLater);
