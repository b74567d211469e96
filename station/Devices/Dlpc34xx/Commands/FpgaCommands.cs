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
        Text("bytes", Bytes(1, 6), "all six in hex", raw => string.Join(' ', Enumerable.Range(0, 6).Select(i => $"{(raw >> 8 * i) & 0xFF:X2}"))));

    public static IEnumerable<DeviceCommand> All =>
    [
        Version,
    ];
}
