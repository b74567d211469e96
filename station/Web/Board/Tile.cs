using System.Collections.Immutable;
using Station.Domain;
using Station.Executive;

namespace Station.Web;

internal enum TileState
{
    Ready,
    Testing,
    Asking,
    Pass,
    Fail,
    Fault,
    Stopped,

    /// <summary>The last scan started no run.</summary>
    Refused,

    /// <summary>No ordinary unit would be taken.</summary>
    Locked,
}

/// <summary>What every screen shows of one socket at one moment.</summary>
internal sealed record Tile(string Socket)
{
    private const int MessagesKept = 3;

    /// <summary>Counts the changes that deserve a sound.</summary>
    public long Turn { get; init; }

    public string? Serial { get; init; }

    /// <summary>Set from the scan until the socket can take the next one.</summary>
    public Work? Work { get; init; }

    public Question? Question { get; init; }

    /// <summary>Held until the next scan.</summary>
    public RunRecord? Result { get; init; }

    /// <summary>What the sequence says to do with a unit that failed like this one.</summary>
    public LocalText? Advice { get; init; }

    /// <inheritdoc cref="Result"/>
    public Refusal? Refusal { get; init; }

    public ImmutableList<string> Messages { get; init; } = [];

    public SocketCondition Condition { get; init; } = SocketCondition.Fit;

    public TileState State => this switch
    {
        { Question.Asked.Answer.Task.IsCompleted: false } => TileState.Asking,
        { Work: not null } => TileState.Testing,
        { Result.Verdict: Verdict.Pass } => TileState.Pass,
        { Result.Verdict: Verdict.Fail } => TileState.Fail,
        { Result.Verdict: Verdict.Aborted } => TileState.Stopped,
        { Result: not null } => TileState.Fault,
        { Refusal: not null } => TileState.Refused,
        { Condition: { SafetyLock: not null } or { Blocks.Count: > 0 } } => TileState.Locked,
        _ => TileState.Ready,
    };

    /// <summary>The tile with nothing left of the last unit, so that its verdict cannot be taken for the next one's.</summary>
    public Tile Cleared() => new(Socket) { Turn = Turn, Condition = Condition };

    public Tile LockedBy(string? safetyLock) => this with { Condition = Condition with { SafetyLock = safetyLock } };

    /// <param name="now">A timestamp of the wall clock.</param>
    public Tile After(SocketEvent news, long now) => (news, Work) switch
    {
        (Announced { Message: var text }, _) => this with { Messages = [.. Messages.Remove(text).Add(text).TakeLast(MessagesKept)] },
        (RunStarted { Run: var run }, { } work) => this with { Work = work with { Run = run, StepBegan = now } },
        (StepStarted step, { } work) => this with { Work = work.At(step.Name, now) },
        (StepProgressed step, { } work) => this with { Work = work with { Activity = step } },
        (OperatorAsked asked, not null) => this with { Question = new(asked, now), Turn = Turn + 1 },
        _ => this,
    };
}

/// <param name="Since">A timestamp of the wall clock.</param>
internal sealed record Question(OperatorAsked Asked, long Since)
{
    public Prompt Prompt => Asked.Prompt;
}

/// <summary>Why a scan started no run.</summary>
/// <param name="Request">Null where the label itself was refused.</param>
internal sealed record Refusal(Exception Cause, TestRequest? Request)
{
    public IReadOnlyList<Breach> Breaches => (Cause as RuleRefusedException)?.Breaches ?? [];
}
