namespace Station.Links;

/// <summary>The chips that have an MPSSE, by their D2XX type numbers.</summary>
internal enum FtdiChip
{
    Other = 0,
    FT2232H = 6,
    FT4232H = 7,
    FT232H = 8,
}

/// <summary>One channel as D2XX lists it.</summary>
/// <param name="Serial">Ends in the channel's letter on a chip with several. Empty if D2XX cannot reach the chip.</param>
internal sealed record FtdiDevice(string Serial, string Description, FtdiChip Chip, bool InUse);
