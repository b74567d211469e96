using static Station.Devices.Declare;

namespace Station.Devices;

/// <summary>What the controller shows, and with which look.</summary>
internal static class DisplayCommands
{
    /// <summary>Frame periods are counted on a 15 MHz clock.</summary>
    public const decimal Tick = 1m / 15_000_000;

    public static readonly string[] Colours = [.. Domain.Names.All<ScreenColour>()];

    public static readonly DeviceCommand Source = Setting("source", 0x05, 0x06,
        "Where the picture comes from. Set that source up first.",
        Choice("source", U8(1).Bits(1, 0), "external", "test-pattern", "splash"));

    public static readonly DeviceCommand SplashSelect = Setting("splash-select", 0x0D, 0x0E,
        "Which stored picture splash-execute shows.", Number("index", U8(1)));

    public static readonly DeviceCommand SplashHeader = Query("splash-header", 0x0F, "The size and format of a stored picture.",
        Number("width", U16(1), "px"),
        Number("height", U16(3), "px"),
        Number("size", U32(5), "bytes"),
        Choice("pixel_format", U8(9), "rgb888", "rgb888-packed", "rgb565", "ycbcr422"),
        Choice("compression", U8(10), (0, "none"), (1, "rgb-rle"), (3, "yuv-rle")),
        Choice("colour_order", U8(11), "rgb", "grb"),
        Choice("chroma_order", U8(12), "cr-first", "cb-first"),
        Choice("byte_order", U8(13), "little-endian", "big-endian"))
        .Given(Number("index", U8(1)));

    public static readonly DeviceCommand Curtain = Setting("curtain", 0x16, 0x17, "Fills the screen with one colour.",
        Flag("enabled", U8(1).Bit(0)),
        Choice("colour", U8(1).Bits(3, 1), Colours).Otherwise("black"));

    // The pause is a guess: three frames, for the new sequence to be running before it is read back.
    public static readonly DeviceCommand Look = Setting("look", 0x22, 0x23, "A stored white point with its own duty cycles.",
        Number("look", U8(1)))
        .ReplyAdds(Number("sequence", U8(2)), Number("frame_period", U32(3), "s", Tick))
        .ThenPause(TimeSpan.FromMilliseconds(50));

    public static readonly DeviceCommand SequenceHeader = Query("sequence-header", 0x26,
        "Duty cycles and frame periods as the look has them, then as its sequence does. The two must agree.",
        [.. SequenceRecord("", 0), .. SequenceRecord("sequence_", 15)]);

    // A transfer while the picture loads from flash can hang the bus; TI's scripts wait this long.
    public static readonly DeviceCommand SplashExecute = Order("splash-execute", 0x35,
        "Loads the selected picture, once the source is splash.")
        .ThenPause(TimeSpan.FromMilliseconds(800));

    public static IEnumerable<DeviceCommand> All =>
    [
        Source, SplashSelect, SplashHeader, Curtain, Look, SequenceHeader, SplashExecute,

        Setting("freeze", 0x1A, 0x1B, "Holds the last frame, to hide a change of source or look.", Flag("frozen", U8(1).Bit(0))),

        Order("run-batch-file", 0x2D, "Runs stored commands. File 0 is the one that runs at every start.", Number("file", U8(1))),

        Order("batch-delay", 0xDB, "Waits. Valid only inside a batch file.", Number("delay", U16(1), "ms")),

        Setting("mirror-lock", 0x39, 0x3A, "Locks the DMD interface, for optical alignment in the factory.",
            Choice("state", U8(1).Bits(1, 0), (1, "locked"), (2, "unlocked"), (3, "unlocked-for-100-ms")))
            .Dangerous("misuse can harm the DMD."),
    ];

    private static Field[] SequenceRecord(string prefix, int after) =>
    [
        Number($"{prefix}red_duty", U16(after + 1), "%", 1m / 256),
        Number($"{prefix}green_duty", U16(after + 3), "%", 1m / 256),
        Number($"{prefix}blue_duty", U16(after + 5), "%", 1m / 256),
        Number($"{prefix}max_frame_period", U32(after + 7), "s", Tick),
        Number($"{prefix}min_frame_period", U32(after + 11), "s", Tick),
        Number($"{prefix}max_vectors", U8(after + 15).Bits(3, 0)),
    ];
}
