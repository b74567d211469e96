using Station.Domain;

namespace Station.Executive;

/// <summary>
/// Bytes that outlive a run, such as a unit's calibration while its flash is erased. They are kept by product and serial.
/// </summary>
internal interface IUnitHistory
{
    /// <summary>What the record must say of the last answer, such as that other stations could not be asked.</summary>
    string? Caveat => null;

    /// <summary>Adds a copy, and flushes it to disk. Older copies stay.</summary>
    Task KeepAsync(RunRecord run, string name, byte[] bytes);

    /// <summary>The newest copy, or null if there is none.</summary>
    Task<byte[]?> RecallAsync(RunRecord run, string name);

    /// <summary>
    /// Whether another station may have left this unit half done: a run there did not pass, and none of that operation has since.
    /// True also when the other stations cannot be asked. What they kept is not known here.
    /// </summary>
    Task<bool> MayBeUnfinishedElsewhereAsync(RunRecord run) => Task.FromResult(false);

    /// <summary>The figures that a step of this name left in the newest passing runs of the same product and operation.</summary>
    Task<IReadOnlyList<Figure>> RecallFiguresAsync(RunRecord run, string step, int runs);

    /// <summary>What this unit last said under that name, and which unit of the product last said <paramref name="value"/>.</summary>
    Task<(string? Value, string? Serial)> RecallPairingAsync(string product, string serial, string name, string value);

    /// <summary>
    /// The serial of another unit that holds this component, or null. A unit gives a component up when another is scanned in its
    /// role, or when a later repair note names it.
    /// </summary>
    Task<string?> FindOtherUnitWithAsync(string component, string serial);
}
