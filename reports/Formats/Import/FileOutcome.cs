namespace Station.Reports;

/// <summary>What became of one file. One that fails its check adds nothing.</summary>
internal sealed record FileOutcome(string File)
{
    public FileFormat? Format { get; init; }

    public string? Encoding { get; init; }

    public long Runs { get; init; }

    public long Added { get; init; }

    public long AlreadyStored { get; init; }

    public long WithoutSerial { get; init; }

    /// <summary>Every choice that was made in reading it.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    public string? Error { get; init; }
}
