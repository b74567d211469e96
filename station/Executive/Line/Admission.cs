namespace Station.Executive;

/// <summary>The terms on which a unit was let into its socket.</summary>
internal sealed record Admission(bool IsReference, IReadOnlyList<string> Notes)
{
    /// <summary>How the note begins that says the server was away.</summary>
    public const string Unchecked = "Not checked across stations";

    /// <summary>How the note begins that says the run is dated later than the clock showed.</summary>
    public const string Redated = "Dated after the last record of this unit";

    public static Admission Ordinary { get; } = new(false, []);

    /// <summary>Readers put a unit's runs in order by date, so this one is dated no earlier, whatever the clock says.</summary>
    public DateTimeOffset? Earliest { get; init; }
}
