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
    /// The bytes of one round trip: at most half of the smallest FIFO, and about 50 ms of bus time so that pins get their turn.
    /// At least 16, so that cancelling never cuts a short command into another valid one.
    /// </summary>
    public static int Chunk(double kilohertz) => (int)Math.Clamp(kilohertz * 50 / 9, 16, 512);
}
