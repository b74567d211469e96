namespace Station.Sequences;

/// <summary>Never stands beyond its end. The decoder skips by the lengths in a file, and then reads until it is exactly there.</summary>
internal sealed class ClampedStream(byte[] bytes) : MemoryStream(bytes, writable: false)
{
    public override long Seek(long offset, SeekOrigin loc) => Position = Math.Min(base.Seek(offset, loc), Length);
}
