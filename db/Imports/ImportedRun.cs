using Station.Domain;

namespace Station.Db;

/// <summary>A finished run from a file. The same file always gives it the same id.</summary>
/// <param name="HasOwnId">Whether the file names the run. One that it does not is also known by its serial and start.</param>
internal sealed record ImportedRun(RunRecord Run, bool HasOwnId)
{
    /// <summary>What a run has where its file does not say.</summary>
    public const string Unknown = "unknown", UsualOperation = "test";

    /// <summary>About how many rows it adds to the database.</summary>
    public int Rows { get; } = 5 + Run.Steps.Sum(step => step.EarlierAttempts.Append(step).Sum(each => 1 + each.Measurements.Count));
}

internal enum Arrival
{
    Added,
    AlreadyStored,

    /// <summary>Already stored, but the file has another serial, start or verdict for it, or more measurements.</summary>
    Differs,
}
