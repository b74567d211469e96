using Station.Domain;

namespace Station.Executive;

/// <summary>What the line rules ask of the records. The rules keep no state of their own, so a restart changes nothing.</summary>
internal interface ILineHistory
{
    /// <summary>How often the unit has failed this operation since its last repair note.</summary>
    Task<int> FailuresSinceRepairAsync(string product, string operation, string serial);

    /// <summary>Of the unit's latest run at this operation. Null if it has had none.</summary>
    Task<Verdict?> LastVerdictAsync(string product, string operation, string serial);

    /// <summary>The first moment after all of the unit's runs and repair notes. Null if it has none.</summary>
    Task<DateTimeOffset?> EarliestNextAsync(string serial);

    /// <summary>The sequence that this version stands for: the one last run under it without an override. Null for a new version.</summary>
    Task<SequenceSource?> SequenceOfAsync(string product, string operation, string version);

    /// <summary>
    /// How many different units have failed in the socket since it last passed one or was unlocked. Runs of the reference unit
    /// and runs under an override neither count nor clear the count.
    /// </summary>
    Task<int> UnitsFailedInARowAsync(string station, string socket);

    Task<int> RunsSinceServiceAsync(string station, string socket);

    /// <summary>Of the socket's latest reference run that passed or failed. Null unless that was in the shift.</summary>
    Task<Verdict?> ReferenceVerdictAsync(string station, string socket, string product, string operation, Shift shift);
}
