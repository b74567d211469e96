namespace Station.Domain;

/// <summary>Sample firmware boots only in the simulator. It carries a mark so that it is never flashed to a real unit.</summary>
internal static class SampleImage
{
    public static ReadOnlySpan<byte> Mark => "STATION SAMPLE FIRMWARE - NOT FOR REAL HARDWARE"u8;

    public static bool IsMarked(ReadOnlySpan<byte> image) => image.IndexOf(Mark) >= 0;
}
