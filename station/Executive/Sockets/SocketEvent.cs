using Station.Domain;

namespace Station.Executive;

/// <summary>What a socket tells whoever is watching. Events are queued, so a slow screen never holds up a powered unit.</summary>
internal abstract record SocketEvent;

internal sealed record RunStarted(RunRecord Run) : SocketEvent;

internal sealed record StepStarted(string Name) : SocketEvent;

internal sealed record StepProgressed(string Activity, double? Fraction) : SocketEvent;

/// <summary>Sent for each attempt, once it is in the journal.</summary>
internal sealed record StepFinished(StepRecord Step) : SocketEvent;

/// <param name="Answer">Cancelled when the step ends without one.</param>
internal sealed record OperatorAsked(Prompt Prompt, TaskCompletionSource<Value> Answer) : SocketEvent;

internal sealed record Announced(string Message) : SocketEvent;

/// <summary>Sent whether or not the event log can be written.</summary>
internal sealed record EventLogged(StationEvent Entry) : SocketEvent;

/// <summary>Sent once the record is on disk, or is known not to be.</summary>
internal sealed record RunEnded(RunRecord Run) : SocketEvent;
