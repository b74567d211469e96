namespace Station.Benchmarks;

/// <summary>A figure beside what it is held against, in the same unit.</summary>
internal sealed record Result(string Figure, double Ours, string Against, double Theirs, string Unit)
{
    public double? AtMost { get; init; }

    public double? AtLeast { get; init; }

    private double Ratio => Ours / Theirs;

    public override string ToString() => $"{Figure}: {Ours:#,0.###} {Unit} against {Theirs:#,0.###} for {Against}, {Ratio:0.###} times"
        + (AtMost is { } most ? $"; at most {most:0.###}: {Word(Ratio <= most)}" : "")
        + (AtLeast is { } least ? $"; at least {least:0.###}: {Word(Ratio >= least)}" : "");

    private static string Word(bool isMet) => isMet ? "met" : "MISSED";
}
