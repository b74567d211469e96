using static Station.Devices.Declare;

namespace Station.Devices;

/// <summary>What the controller says of itself. Reading a status clears its fault bits.</summary>
internal static class StatusCommands
{
    private const int DllValues = 51;

    public static readonly string[] Pairs = ["a", "b", "c", "d", "e", "f", "g", "h"];

    private static readonly Field[] Version =
    [
        Text("version", U32(1), "major.minor.patch", raw => $"{raw >> 24}.{(raw >> 16) & 0xFF}.{raw & 0xFFFF}"),
        Number("major", U8(4)), Number("minor", U8(3)), Number("patch", U16(1)),
    ];

    private static readonly Field[] TrainingSummary =
    [
        Choice("pair", U8(1).Bits(3, 0), Pairs),
        Flag("selected", U8(1).Bit(4)),
        Flag("error", U8(1).Bit(5)),
        Number("chosen", U8(2).Bits(5, 0)),
        Number("low", U8(3).Bits(5, 0)),
        Number("high", U8(4).Bits(5, 0)),
    ];

    // The guide's table has b4 as "erase complete". Its text, TI's code and the firmware all have it as busy.
    public static readonly DeviceCommand ShortStatus = Query("short-status", 0xD0, "The state of the controller in one byte.",
        Flag("initialised", U8(1).Bit(0)),
        Fault("communication_error", U8(1).Bit(1)),
        Fault("system_error", U8(1).Bit(3)),
        Flag("erasing", U8(1).Bit(4)),
        Fault("flash_error", U8(1).Bit(5)),
        Fault("sensing_sequence_error", U8(1).Bit(6)),
        Flag("main_application", U8(1).Bit(7)));

    public static readonly DeviceCommand SystemStatus = Query("system-status", 0xD1, "The state of the DMD, LEDs and sequencer.",
        Fault("dmd_device_error", U8(1).Bit(0)),
        Fault("dmd_interface_error", U8(1).Bit(1)),
        Fault("dmd_training_error", U8(1).Bit(2)),
        Flag("red_led_on", U8(2).Bit(0)),
        Flag("green_led_on", U8(2).Bit(1)),
        Flag("blue_led_on", U8(2).Bit(2)),
        Fault("red_led_error", U8(2).Bit(3)),
        Fault("green_led_error", U8(2).Bit(4)),
        Fault("blue_led_error", U8(2).Bit(5)),
        Fault("led_not_connected", U8(2).Bit(6)),
        Fault("sequence_aborted", U8(3).Bit(0)),
        Fault("sequence_error", U8(3).Bit(1)),
        Fault("supply_voltage_low", U8(3).Bit(2)),
        // Sources disagree on where the bits of byte 3 lie, so any of them counts.
        Fault("other_sequencer_or_supply_error", U8(3).Bits(7, 3)),
        Flag("dual_controller", U8(4).Bit(2)),
        Flag("follower_answered", U8(4).Bit(3)),
        Fault("product_configuration_error", U8(4).Bit(4)),
        Fault("watchdog_reset", U8(4).Bit(5)));

    public static readonly DeviceCommand SoftwareVersion = Query("software-version", 0xD2, "The version of TI's application.",
        new Layout(Version) { Alternative = new(Version) { PaddedTo = 8 } });

    public static readonly DeviceCommand CommunicationStatus = Query("communication-status", 0xD3, "Why a command was rejected.",
        new Layout(Rejection(5)) { Alternative = new(Rejection(1)) })
        .Given(Constant(U8(1), 0x02));

    // The codes are those of TI's libraries. The guide gives 9 for the DLPC3437.
    public static readonly DeviceCommand ControllerId = Query("controller-id", 0xD4, "Which controller this is.",
        Number("id", U8(1).Bits(3, 0)),
        Choice("controller", U8(1).Bits(3, 0),
            (0, "DLPC3430"), (1, "DLPC3433"), (2, "DLPC3432"), (3, "DLPC3434"), (4, "DLPC3435"),
            (5, "DLPC3438"), (6, "DLPC3436"), (7, "DLPC3437"), (8, "DLPC3472"), (9, "DLPC3439"),
            (10, "DLPC3440"), (11, "DLPC3478"), (12, "DLPC3479"), (15, "DLPC3470")));

    // The byte count is left out of the ID, because the guide's value for it is probably a misprint.
    public static readonly DeviceCommand DmdId = Query("dmd-id", 0xD5, "Which DMD is fitted.",
        Text("id", U32(1), "bytes 1, 3 and 4 in hex", raw => $"{raw & 0xFF:X2} {(raw >> 16) & 0xFF:X2} {raw >> 24:X2}"),
        Text("bytes", U32(1), "all four in hex",
            raw => $"{raw & 0xFF:X2} {(raw >> 8) & 0xFF:X2} {(raw >> 16) & 0xFF:X2} {raw >> 24:X2}"))
        .Given(Constant(U8(1), 0x00));

    public static readonly DeviceCommand Temperature = Query("temperature", 0xD6, "The thermistor, if the firmware was built for one.",
        Number("temperature", U16(1).Bits(11, 0), "°C", 0.1m, sign: Sign.AndMagnitude));

    public static readonly DeviceCommand FlashVersion = Query("flash-version", 0xD9, "The version given to the image by its builder.",
        Version);

    public static readonly DeviceCommand Training = Query("training", 0xDC, "The last DMD training of one pin pair, in DLL values.",
        TrainingSummary)
        .Given(Choice("pair", U8(1).Bits(3, 0), Pairs), Constant(U8(1).Bit(4), 0));

    public static readonly DeviceCommand TrainingProfile = Query("training-profile", 0xDC,
        "The same, with the result at each DLL value.",
        new Layout([.. TrainingSummary, Profile(5)]) { Alternative = new(Profile(1)) })
        .Given(Choice("pair", U8(1).Bits(3, 0), Pairs), Constant(U8(1).Bit(4), 1));

    public static IEnumerable<DeviceCommand> All =>
    [
        ShortStatus, SystemStatus, SoftwareVersion, CommunicationStatus, ControllerId, DmdId, Temperature, FlashVersion,
        Training, TrainingProfile,
    ];

    private static Field[] Rejection(int at) =>
    [
        Fault("unknown_opcode", U8(at).Bit(0)),
        Fault("invalid_value", U8(at).Bit(1)),
        Fault("processing_error", U8(at).Bit(2)),
        Fault("batch_file_error", U8(at).Bit(3)),
        Fault("wrong_read_length", U8(at).Bit(4)),
        Fault("wrong_parameter_count", U8(at).Bit(5)),
        Fault("bus_timeout", U8(at).Bit(6)),
        Number("opcode", U8(at + 1)),
    ];

    private static Field Profile(int at) =>
        Text("profile", Bytes(at, at + 6).Bits(DllValues - 1, 0), $"P or F for each of {DllValues} DLL values",
            raw => string.Concat(Enumerable.Range(0, DllValues).Select(value => ((raw >> value) & 1) == 0 ? 'P' : 'F')));
}
