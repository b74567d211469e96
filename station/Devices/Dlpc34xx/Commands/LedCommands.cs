using static Station.Devices.Declare;

namespace Station.Devices;

/// <summary>Illumination. Currents are codes for the PMIC; <see cref="LedBoard"/> knows what they are in mA.</summary>
internal static class LedCommands
{
    private static readonly Field[] Codes =
        [Number("red", U16(1).Bits(9, 0)), Number("green", U16(3).Bits(9, 0)), Number("blue", U16(5).Bits(9, 0))];

    public static readonly DeviceCommand Method = Setting("led-method", 0x50, 0x51,
        "Whether the currents are as set, or follow the picture (CAIC).",
        Choice("method", U8(1).Bits(1, 0), "manual", "caic"));

    public static readonly DeviceCommand Enable = Setting("led-enable", 0x52, 0x53, "Which LEDs may light.",
        Flag("red", U8(1).Bit(0)), Flag("green", U8(1).Bit(1)), Flag("blue", U8(1).Bit(2)));

    public static readonly DeviceCommand Current = Setting("led-current", 0x54, 0x55,
        "The LED currents, as PMIC codes up to the LED ceiling.", Codes);

    public static readonly DeviceCommand MaxCurrent = Setting("led-max-current", 0x5C, 0x5D,
        "The controller's own limit on the currents, as PMIC codes up to the LED ceiling.", Codes);

    public static IEnumerable<DeviceCommand> All =>
    [
        Method, Enable, Current, MaxCurrent,

        Query("caic-max-power", 0x57, "The most that the LEDs may draw under CAIC.", Number("power", U16(1), "W", 0.01m)),

        Query("caic-current", 0x5F, "The codes that CAIC has chosen for the present picture.", Codes),
    ];
}
