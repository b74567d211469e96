using Station.Executive;

namespace Station.Sequences;

/// <summary>One thing that a sequence can <c>do</c>.</summary>
/// <param name="Create">Reads the step's settings. It runs once, when the sequence loads.</param>
/// <param name="Uses">What the step asks the socket for, so that a device which cannot do it is refused at loading.</param>
internal sealed record StepType(string Do, Func<StepSource, IStep> Create, params Type[] Uses);

/// <summary>What a step is made from: its own settings, and what the sequence has said before it.</summary>
/// <param name="Name">The step's name in the sequence.</param>
internal sealed record StepSource(string Name, Settings With, SequenceDraft Sequence);
