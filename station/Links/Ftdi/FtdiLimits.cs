namespace Station.Links;

internal static class FtdiLimits
{
    /// <summary>For a reply, and for a stretched clock. TI allows a DLPC34xx 0.5 s a transfer, and 0.8 s to load a splash.</summary>
    public static readonly TimeSpan Reply = TimeSpan.FromSeconds(1.5);

    /// <summary>After this, D2XX has overrun its own timeout and the call is abandoned.</summary>
    public static readonly TimeSpan Call = TimeSpan.FromSeconds(2.5);

    /// <summary>For a turn on the channel. It outlasts a missing reply and the reset that follows it.</summary>
    public static readonly TimeSpan Turn = TimeSpan.FromSeconds(4);

    /// <summary>
    /// The bytes of one round trip: under 50 ms of bus time so that pins get their turn, and no more than the smallest FIFO
    /// (1 KiB) holds along with the marks around them. At 100 kHz a flash write of 1,025 bytes makes two.
    /// At least 16, so that cancelling never cuts a short command into another valid one.
    /// </summary>
    public static int Chunk(double kilohertz) => (int)Math.Clamp(kilohertz * 47 / 9, 16, 1000);
}
