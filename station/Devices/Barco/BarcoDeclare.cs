using static Station.Devices.Declare;

namespace Station.Devices;

/// <summary>Declarations of commands that have two bytes. Their fields start at byte 2.</summary>
internal static class BarcoDeclare
{
    public static DeviceCommand SubQuery(string name, byte opcode, byte second, string summary, params Field[] reply) =>
        Query(name, opcode, summary, [Constant(U8(1), second), .. reply]).Given(Constant(U8(1), second));

    public static DeviceCommand SubOrder(string name, byte opcode, byte second, string summary, params Field[] fields) =>
        Order(name, opcode, summary, [Constant(U8(1), second), .. fields]);

    /// <summary>A picture setting, which is written after 20 and read after 21.</summary>
    public static DeviceCommand Item(string name, byte item, string summary, Field value) =>
        Setting(name, 0x20, 0x21, summary, Constant(U8(1), item), value).Given(Constant(U8(1), item));
}
