namespace Station.Reports;

/// <summary>Holds a zip archive's writes until they are passed on. Some are synchronous, which a web response refuses.</summary>
internal sealed class SpooledStream(Stream target) : MemoryStream
{
    /// <summary>False, so that an archive never goes back to bytes that have left.</summary>
    public override bool CanSeek => false;

    public static async Task WriteAsync(Stream target, Func<SpooledStream, Task> write, CancellationToken cancellation)
    {
        using var spool = new SpooledStream(target);
        await write(spool);
        await spool.PassOnAsync(cancellation);
    }

    public async Task PassOnAsync(CancellationToken cancellation)
    {
        if (Length > 0)
        {
            await target.WriteAsync(GetBuffer().AsMemory(0, (int)Length), cancellation);
            SetLength(0);
        }
    }
}
