using static Station.Devices.Declare;

namespace Station.Devices;

/// <summary>The XPR FPGA, which takes in the video and drives the pixel-shift actuator.</summary>
internal static class FpgaCommands
{
    // The order is the guide's. TI's scripts for a sibling put the 32-bit word first, so the bytes are kept as well.
    public static readonly DeviceCommand Version = Query("fpga-version", 0x64, "The version of the FPGA's design.",
        Number("eco_revision", U8(1)),
        Number("arm_major", U8(2)),
        Number("major", U32(3).Bits(19, 12)),
        Number("minor", U32(3).Bits(27, 20)),
        Number("build", U32(3).Bits(11, 0)),
        Number("build_level", U32(3).Bits(31, 28)),
        Text("bytes", Bytes(1, 6), "all six in hex",
            raw => string.Join(' ', Enumerable.Range(0, 6).Select(i => $"{(raw >> 8 * i) & 0xFF:X2}"))));

    public static IEnumerable<DeviceCommand> All =>
    [
        Version,

        Setting("fpd-link-map", 0x4B, 0x4C, "How pixels lie on the FPD-Link lanes. Modes 7 and 8 use both buses.",
            Number("mode", U8(3).Bits(3, 0), min: 1, max: 8)),

        Setting("fpga-chroma", 0x4D, 0x4E, "The order of the chroma samples.", Choice("order", U8(1).Bit(3), "cb-cr", "cr-cb")),

        Setting("fpga-input-size", 0x60, 0x61, "The size of external video.",
            new Layout(Number("width", U16(1), "px", oneOf: [1280, 1366, 1920]), Number("height", U16(3), "px", oneOf: [720, 768, 1080]))
            {
                Rules =
                [
                    ("the size is 1280 x 720, 1366 x 768 or 1920 x 1080",
                        size => (size.Integer("width"), size.Integer("height")) is (1280, 720) or (1366, 768) or (1920, 1080)),
                ],
            }),

        Setting("fpga-source", 0x62, 0x63, "Where the FPGA takes its picture from.",
            Choice("source", U8(1).Bits(1, 0), "test-pattern", "parallel", "fpd-link")),

        Setting("parallel-video", 0x6B, 0x6C, "The polarities on the parallel port.",
            Choice("sampling_edge", U8(1).Bit(0), "falling", "rising"),
            Choice("valid", U8(1).Bit(1), "active-low", "active-high"),
            Choice("hsync", U8(1).Bit(2), "active-low", "active-high"),
            Choice("vsync", U8(1).Bit(3), "active-low", "active-high")),

        Setting("video-format", 0x6D, 0x6E, "The format of external video.",
            Choice("format", U8(1).Bits(2, 0), "rgb888", "rgb565", "rgb666", "ycbcr422", "ycbcr444", "ycbcr565", "ycbcr666")),

        Query("fpga-status", 0x6F, "Whether the FPGA's key was accepted, and whether it is shifting pixels.",
            Flag("keying_passed", U8(1).Bit(0)),
            Flag("xpr_mode", U8(1).Bit(1))),

        // The guide prints a range of 10 bits, but the maximum that it gives in ns takes 18.
        Setting("actuator-latency", 0x70, 0x71, "The actuator's latency. Unless manual, the sequence's own is used.",
            Number("latency", Bytes(1, 3).Bits(17, 0), "ns", 133.333m),
            Flag("manual", U8(4).Bit(0)))
            .ReplyAdds(Flag("auto_scaling", U8(4).Bit(1))),

        Setting("actuator-gain", 0x72, 0x73, "Scales the actuator's waveform.", Number("gain", U8(1), step: 1m / 128)),

        Setting("actuator-segment-length", 0x74, 0x75, "The length of one segment of the waveform.", Number("length", U16(1), min: 2)),

        Setting("actuator-sync-delay", 0x76, 0x77, "The actuator's delay, in a unit that the guide does not give.",
            new Layout(Number("delay", Bytes(1, 3)), Flag("manual", U8(4).Bit(0)), Flag("rescale", U8(4).Bit(1)))
            {
                Rules = [("rescale needs manual", values => values.Flag("manual") || !values.Flag("rescale"))],
            }),

        Setting("actuator-offset", 0x78, 0x79, "Shifts the actuator's waveform.", Number("offset", U16(1).Bits(11, 0), step: 1m / 128)),
    ];
}
