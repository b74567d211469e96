using System.Collections.ObjectModel;
using Station.Domain;

namespace Station.Executive;

/// <summary>What one attempt at a step left behind.</summary>
internal sealed record AttemptResult(
    StepRecord Record, Outcome Outcome, IReadOnlyDictionary<string, string> Identity, IReadOnlyList<object> HandedOn)
{
    public IReadOnlyDictionary<string, string> Components { get; init; } = ReadOnlyDictionary<string, string>.Empty;
}
