using System.Collections.ObjectModel;

namespace Station.Domain;

/// <summary>Everything that is known about one attempt to test one unit.</summary>
internal sealed record RunRecord
{
    /// <summary>A version 7 UUID, so that ids from different stations never meet.</summary>
    public required Guid Id { get; init; }

    /// <summary>Null only in records from other testers that were given no serial.</summary>
    public required string? Serial { get; init; }

    public string? Lot { get; init; }

    public string? Part { get; init; }

    public required string Product { get; init; }

    /// <summary>The stage of the unit's route that this run belongs to.</summary>
    public required string Operation { get; init; }

    public required string Station { get; init; }

    public required string Socket { get; init; }

    public string? Operator { get; init; }

    public required bool Simulated { get; init; }

    /// <summary>Whether the unit is the station's reference unit, whose runs check the station and stay out of yield.</summary>
    public bool Reference { get; init; }

    /// <summary>With the station's offset from UTC at that moment.</summary>
    public required DateTimeOffset Started { get; init; }

    public double Seconds { get; init; }

    /// <summary>Where <see cref="Seconds"/> went.</summary>
    public TimeSpent? Time => TimeSpent.Of(this);

    public Verdict Verdict { get; init; } = Verdict.Running;

    public Ending? Ended { get; init; }

    /// <summary>What went wrong outside any step: a missing instrument, a unit not confirmed off.</summary>
    public string? Message { get; init; }

    /// <summary>What every reader must know of how the run came to start, such as an engineer's override.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    /// <summary>The version of Station that made the run.</summary>
    public required string Software { get; init; }

    public required SequenceSource Sequence { get; init; }

    /// <summary>What the unit said about itself, such as <c>controller</c> and <c>firmware</c>.</summary>
    public IReadOnlyDictionary<string, string> Identity { get; init; } = ReadOnlyDictionary<string, string>.Empty;

    /// <summary>The scanned serial of each part that is built into the unit, by its role.</summary>
    public IReadOnlyDictionary<string, string> Components { get; init; } = ReadOnlyDictionary<string, string>.Empty;

    /// <summary>Each instrument's identity, by its role in the socket.</summary>
    public IReadOnlyDictionary<string, string> Instruments { get; init; } = ReadOnlyDictionary<string, string>.Empty;

    /// <summary>Every planned step: setup, steps and teardown, in order.</summary>
    public IReadOnlyList<StepRecord> Steps { get; init; } = [];

    /// <summary>Ends the run. This is the one place where a run's verdict is worked out.</summary>
    /// <param name="fault">A fault of the station that belongs to no step.</param>
    public RunRecord End(Ending ended, double seconds, string? fault = null)
    {
        var finished = ended == Ending.Completed && Steps.All(step => step.Verdict is Verdict.Pass or Verdict.Skipped);
        var (verdict, message) =
            Steps.Any(step => step.Verdict == Verdict.Fail) ? (Verdict.Fail, fault)
            : fault is not null || Steps.Any(step => step.Verdict == Verdict.Error) ? (Verdict.Error, fault)
            : !finished ? (Verdict.Aborted, null)
            : Steps.Any(step => step.Measurements.Any(measurement => measurement.IsJudged)) ? (Verdict.Pass, null)
            : (Verdict.Error, "The run judged nothing: every step with a limit was skipped. Check the sequence's conditions.");
        return this with { Verdict = verdict, Ended = ended, Seconds = seconds, Message = message };
    }
}

/// <summary>The sequence file as it was when a run used it, with the images and pictures that it names.</summary>
/// <param name="Sha256">Of the file's bytes, in lower-case hex.</param>
internal sealed record SequenceSource(string Version, string Sha256, string Text, IReadOnlyList<SourceFile> Files);

internal sealed record SourceFile(string Name, string Sha256, long Bytes);
