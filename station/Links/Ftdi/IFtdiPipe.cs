namespace Station.Links;

/// <summary>
/// The bytes to and from one channel, freshly reset into MPSSE mode. Calls block, come from one thread, and throw
/// <see cref="LinkException"/> if the adapter has gone.
/// </summary>
internal interface IFtdiPipe : IDisposable
{
    FtdiChip Chip { get; }

    /// <summary>Returns how many bytes were taken within <see cref="FtdiLimits.Reply"/>.</summary>
    int Write(byte[] bytes);

    /// <summary>Returns how many bytes came within <see cref="FtdiLimits.Reply"/>.</summary>
    int Read(byte[] bytes);
}
