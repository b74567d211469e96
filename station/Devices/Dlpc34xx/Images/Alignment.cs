namespace Station.Devices;

internal static class Alignment
{
    /// <summary>What flash reads where nothing was written, and so what fills the gaps in an image.</summary>
    public const byte Erased = 0xFF;

    public static int Up(int length, int multiple) => (length + multiple - 1) / multiple * multiple;
}
