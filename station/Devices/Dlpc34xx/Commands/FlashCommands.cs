using Station.Domain;
using static Station.Devices.Declare;

namespace Station.Devices;

/// <summary>The controller's flash. It does not check the order of these; <see cref="Dlpc34xxFlash"/> knows it.</summary>
internal static class FlashCommands
{
    public const int MaxWrite = 1024;
    public const int MaxRead = 256;

    private const string Corrupts = "a unit with a corrupt flash does not start, and can be recovered only over SPI.";

    private static readonly Field Block = Choice("block", U8(1),
    [
        .. Enum.GetValues<FlashBlock>().Select(block => ((int)block, block.Name())),
        (0x51, "one-sequence"), (0x61, "one-degamma"), (0x91, "one-splash"),
        (0xB1, "part-of-scratchpad0"), (0xB3, "part-of-scratchpad1"), (0xB5, "part-of-scratchpad2"), (0xB7, "part-of-scratchpad3"),
    ]);

    public static readonly DeviceCommand Precheck = Query("flash-precheck", 0xDD,
        "Whether this much would fit the selection. Advisory.",
        Flag("too_large", U8(1).Bit(0)), Flag("configuration_collapsed", U8(1).Bit(1)), Flag("unknown_identifier", U8(1).Bit(2)))
        .Given(Number("size", U32(1), "bytes"));

    public static readonly DeviceCommand Select = Order("flash-select", 0xDE,
        "What the other flash commands work on. Zeroes the length.",
        new Layout(Block, Number("id1", U8(2)).Otherwise(0), Number("id2", U8(3)).Otherwise(0), Number("id3", U8(4)).Otherwise(0))
        {
            Alternative = new(Block),
        });

    public static readonly DeviceCommand Length = Order("flash-length", 0xDF, $"Bytes in each transfer; at most {MaxRead} to read.",
        new Layout(Number("length", U16(1), "bytes", min: 4, max: MaxWrite))
        {
            Rules = [("length is a multiple of 4", values => values.Integer("length") % 4 == 0)],
        });

    public static readonly DeviceCommand Erase = Order("flash-erase", 0xE0, "Erases every sector of the selection.",
        Constant(U32(1), 0xDDCCBBAA)).Dangerous(Corrupts);

    public static readonly DeviceCommand WriteStart = Order("flash-write-start", 0xE1, "Writes at the start of the selection.",
        Data("data", MaxWrite)).Dangerous(Corrupts);

    public static readonly DeviceCommand WriteContinue = Order("flash-write-continue", 0xE2,
        "Writes on, even past the selection's end.", Data("data", MaxWrite)).Dangerous(Corrupts);

    public static readonly DeviceCommand ReadStart = Query("flash-read-start", 0xE3, "Reads from the start of the selection.",
        Data("data", MaxRead));

    public static readonly DeviceCommand ReadContinue = Query("flash-read-continue", 0xE4, "Reads on.", Data("data", MaxRead));

    public static IEnumerable<DeviceCommand> All =>
        [Precheck, Select, Length, Erase, WriteStart, WriteContinue, ReadStart, ReadContinue];
}
