namespace Station.Sequences;

/// <summary>What the steps need to know of the board that drives an engine.</summary>
/// <param name="ControllerIds">The replies to D4h that are expected unless the sequence names others.</param>
/// <param name="DmdIds">Likewise for D5h, without its second byte.</param>
internal sealed record ControllerBoard(IReadOnlyList<int> ControllerIds, IReadOnlyList<string> DmdIds)
{
    public const string NothingIsStored = "a bare engine runs on the fixture's controller board, so nothing is stored or flashed.";

    /// <summary>Whether it has a second controller, with a flash of its own.</summary>
    public bool IsDual { get; init; }

    public bool HasFpga { get; init; }

    /// <summary>Whether a fixture can reach its flash over SPI.</summary>
    public bool HasSpi { get; init; }

    /// <summary>Whether its flash may hold a white balance that the maker set for this one unit.</summary>
    public bool MayHoldMakersWhite { get; init; }

    /// <summary>Whether it stays in the fixture, so that nothing about it is the unit's.</summary>
    public bool IsFixtures { get; init; }
}
