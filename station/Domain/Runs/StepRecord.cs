namespace Station.Domain;

/// <summary>The three lists of steps in a sequence, in the order they run.</summary>
internal enum Phase
{
    Setup,
    Steps,
    Teardown,
}

/// <summary>What became of one planned step. It describes the last attempt, which is the one that counts.</summary>
internal sealed record StepRecord(string Name, string Do, Phase Phase)
{
    public Verdict Verdict { get; init; } = Verdict.NotRun;

    /// <summary>How long this attempt took.</summary>
    public double Seconds { get; init; }

    /// <summary>Why the step did not pass, where its measurements do not already say so.</summary>
    public string? Message { get; init; }

    public IReadOnlyList<Measurement> Measurements { get; init; } = [];

    /// <summary>What a reader of the record must know whatever the verdict, such as what was not verified.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    public IReadOnlyList<Figure> Figures { get; init; } = [];

    /// <summary>The attempts before this one, oldest first.</summary>
    public IReadOnlyList<StepRecord> EarlierAttempts { get; init; } = [];
}
