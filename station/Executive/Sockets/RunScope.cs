using System.Collections.Immutable;
using Station.Domain;

namespace Station.Executive;

/// <summary>What a step may know of its run. It is a snapshot, so a step that outlives its attempt disturbs nothing.</summary>
/// <param name="Record">As it was when the run began.</param>
/// <param name="Values">The usable measurements so far.</param>
internal sealed record RunScope(
    SocketParts Socket, RunRecord Record, ImmutableDictionary<string, Value> Values, ImmutableList<object> HandedOn)
{
    public ImmutableDictionary<string, string> Components { get; private init; } = [];

    public RunScope After(AttemptResult step) => this with
    {
        Components = Components.SetItems(step.Components),
        Values = Values.SetItems(
            from measurement in step.Record.Measurements
            where measurement.Value.IsUsable
            select KeyValuePair.Create(measurement.Name, measurement.Value)),
        HandedOn = step.Record.Verdict == Verdict.Pass ? HandedOn.AddRange(step.HandedOn) : HandedOn,
    };
}
