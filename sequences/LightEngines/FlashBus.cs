using Station.Devices;
using Station.Domain;
using Station.Links;

namespace Station.Sequences;

/// <summary>The fixture's way into the unit's flash chips: the SPI bus, and RESETZ to keep the controllers off it.</summary>
internal sealed class FlashBus(ISpiLink link, IPinLink pins, Clock clock)
{
    public const string ResetZ = "RESETZ";

    /// <summary>The leader's flash first.</summary>
    /// <exception cref="StationFaultException">The fixture cannot select so many.</exception>
    public IReadOnlyList<SpiFlash> Chips(int count) => count <= link.Chips
        ? [.. Enumerable.Range(0, count).Select(chip => new SpiFlash(link, chip, clock))]
        : throw new StationFaultException(
            $"The sequence writes {count} flashes, and the socket's SPI link can select {link.Chips}, so nothing was erased. "
            + "Wire the second chip select and name it in the station file, or set 'flashes: 1' for a board with one flash.");

    public Task TakeAsync(CancellationToken cancellation) => pins.SetAsync(ResetZ, false, cancellation);

    public async Task ReleaseAsync(CancellationToken cancellation)
    {
        try
        {
            await link.ReleaseAsync(cancellation);
        }
        finally
        {
            await pins.SetAsync(ResetZ, true, cancellation);
        }
    }
}
