using static Station.Devices.BarcoDeclare;
using static Station.Devices.Declare;

namespace Station.Devices;

/// <summary>
/// The commands of Barco's LCD and DLP projectors. Where a command has several bytes, the first is its opcode and the others are
/// constants, which the answer repeats.
/// </summary>
internal static class BarcoCommands
{
    public static readonly DeviceCommand PowerOn = Order("power-on", 0x65, "Leaves stand-by and strikes the lamp.");

    public static readonly DeviceCommand PowerOff = Order("power-off", 0x66, "Goes to stand-by.");

    public static readonly DeviceCommand Status = Query("status", 0x67,
        "Whether it is on, which says nothing of the light having settled.",
        Flag("power", U8(1).Bit(0)), Flag("text", U8(1).Bit(1)), Flag("muted", U8(1).Bit(2)), Flag("frozen", U8(1).Bit(3)),
        Flag("peripheral", U8(1).Bit(4)));

    public static readonly DeviceCommand Serial = Query("serial", 0x61, "The projector's serial number.", Counted("serial"));

    public static readonly DeviceCommand Type = Query("type", 0x6B, "The projector's type.", Counted("type"));

    public static readonly DeviceCommand SoftwareVersion = Query("software-version", 0x60,
        "The software's version.", Counted("version"));

    public static readonly DeviceCommand SoftwareType = Query("software-type", 0x6A, "The software's type.", Counted("type"));

    public static readonly DeviceCommand Language = Query("software-language", 0x69, "The software's language.", Counted("language"));

    public static readonly DeviceCommand RunTime = Query("run-time", 0x62, "How long the projector has run.",
        Number("seconds", BigEndian(U32(1)), "s"));

    public static readonly DeviceCommand LampRunTime = Query("lamp-run-time", 0x64, "How long the lamp has run.",
        Number("hours", BigEndian(U32(1)), "h"));

    public static readonly DeviceCommand LampMaxRunTime = SubQuery("lamp-max-run-time", 0x76, 0x89,
        "How long the lamp may run. Some models only.", Number("seconds", BigEndian(U32(2)), "s"));

    public static readonly DeviceCommand LampStrikes = SubQuery("lamp-strikes", 0x76, 0x8E,
        "How often a lamp with a memory chip was struck.", Number("strikes", BigEndian(U32(2))));

    public static readonly DeviceCommand LampSerial = Setting("lamp-serial", 0x68, 0x63,
        "The lamp's serial number. Only that of a lamp without a memory chip can be written.",
        Counted("serial") with { Allowed = ("7 digits", "[0-9]{7}") }).Dangerous("it resets the lamp's run time.");

    public static readonly DeviceCommand LampChipSerial = SubQuery("lamp-chip-serial", 0x76, 0x86,
        "The serial number of a lamp with a memory chip.", new StringField("serial", U8(2), StringForm.Terminated));

    public static readonly DeviceCommand LampPower = Setting("lamp-power", 0xC6, 0x6C, "The lamp's power. Some models only.",
        Choice("power", U8(1).Bit(0), "low", "high"));

    public static readonly DeviceCommand PanelSize = SubQuery("panel-size", 0xF0, 0x01, "The panel's size in pixels.",
        Number("width", BigEndian(U16(2))), Number("height", BigEndian(U16(4))));

    public static readonly DeviceCommand Blanking = Order("blanking", 0xE1,
        "Draws the shapes in order on a panel that starts all blanked. Optional, and it cannot be read back.",
        new ShapesField("shapes"));

    public static CommandSet Set { get; } = new("Barco projector",
    [
        PowerOn, PowerOff, Status, Serial, Type, SoftwareVersion, SoftwareType, Language, RunTime, LampRunTime, LampMaxRunTime,
        LampStrikes, LampSerial, LampChipSerial, LampPower, PanelSize, Blanking, .. BarcoPictureCommands.All,

        Order("address", 0x6D, "Changes the projector's address.", new Layout(Number("new_address", U8(1)))
        {
            Rules = [("the address is not 128, 254 or 255", values => values.Integer("new_address") is not (0x80 or 0xFE or 0xFF))],
        }).Dangerous("it stops answering at its old address."),

        Order("baud-rate", 0x75, "Changes the baud rate. One that the projector does not have gives 9600.",
            new StringField("baud", U8(1), StringForm.Terminated) { Allowed = ("a rate such as 2400", "[1-9][0-9]{2,5}") })
            .Dangerous("it stops answering at its old rate."),

        Order("key", 0x30, "Presses a key of the remote control, such as 8 for exit, 10 for enter or 14 for stand-by.",
            Number("key", U8(1))),
    ]);

    private static StringField Counted(string name) => new(name, U8(1), StringForm.Counted);
}
