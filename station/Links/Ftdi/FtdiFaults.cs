using System.Globalization;

namespace Station.Links;

/// <summary>What can go wrong with an adapter, each with its cure.</summary>
internal sealed class FtdiFaults(string serial)
{
    private const string Replug = "Unplug it and plug it in again, and check its USB cable and hub.";

    public static LinkException NoLibrary(Exception cause) => new(
        "FTDI's D2XX library is not installed, or is for another processor, so no FTDI adapter can be used. "
        + (OperatingSystem.IsWindows()
            ? "Install FTDI's CDM driver package, which holds ftd2xx.dll."
            : "Get it from FTDI, copy libftd2xx.so to /usr/local/lib and run ldconfig."),
        cause);

    public static LinkException NoList(string reason) =>
        new($"D2XX could not list the FTDI adapters: {reason}. Unplug them and plug them in again.");

    public LinkException Unavailable(LinkException cause) => Fault($"cannot be opened. {cause.Message}", cause);

    public LinkException NotListed(IReadOnlyList<FtdiDevice> devices)
    {
        var named = devices.Where(device => device.Serial != "").Select(device => device.Serial).ToList();
        var present = named.Count == 0 ? "none" : string.Join(", ", named);
        return Fault(named.Count == devices.Count
            ? $"was not found. Serial numbers present: {present}. Check its USB cable and the serial number in the station file."
            : $"was not found, but an FTDI chip whose serial number cannot be read is plugged in. {Unreachable} "
                + $"Serial numbers present: {present}.");
    }

    public LinkException InUse() =>
        Fault("is in use. Close the program that has it open, such as another station. If there is none, plug it in again.");

    public LinkException NotOpened(uint status) => Fault($"could not be opened (D2XX status {status}). {Unreachable}");

    public LinkException NoMpsse() => Fault("has no MPSSE. Use an FT232H, an FT2232H, or channel A or B of an FT4232H.");

    public LinkException NoAcPins() => Fault("is an FT4232H, which has no AC pins. Move those wires to free AD pins.");

    public LinkException Lost(string call, uint status) =>
        Fault($"was unplugged or has failed ({call} gave D2XX status {status}). Check its USB cable and hub.");

    public LinkException Silent(int received, int owed) =>
        Fault($"stopped answering: {received} of {owed} bytes came within {Seconds(FtdiLimits.Reply)}. {Replug}");

    public LinkException OutOfStep() => Fault($"rejected a command (FAh) or sent bytes that were not asked for. {Replug}");

    public LinkException Hung() => Fault($"hangs: a D2XX call has not returned after {Seconds(FtdiLimits.Call)}. {Replug}");

    public LinkException Busy() => Fault($"was still busy with another transfer after {Seconds(FtdiLimits.Turn)}. {Replug}");

    public LinkException Closed() => Fault("has been closed.");

    public LinkException ClockLow() => Fault(
        $"found SCL held low for {Seconds(FtdiLimits.Reply)}. Check the pull-ups on SCL and SDA, and that the unit is powered.");

    public LinkException ClockNotFedBack() => Fault(
        $"waited {Seconds(FtdiLimits.Reply)} for the I2C clock and answered again after a reset. "
        + "Either the unit had SCL held low all that time, or AD7 is not joined to SCL. Check that wire and the unit's power.");

    public LinkException DataLow() =>
        Fault("found SDA held low. Check the pull-ups on SCL and SDA, that AD1 is joined to AD2, and that the unit is powered.");

    public LinkException PinStuck(string name, string line, bool high) =>
        Fault($"drives {name} {(high ? "high" : "low")}, but {line} does not follow. Check that line for a short or a second driver.");

    public LinkException NoSuchPin(string name) => Fault($"has no pin named {name}. Add it to the station file.");

    public LinkException NotAnOutput(string name) => Fault($"cannot set {name}, which is wired as an input.");

    public LinkException Disturbed(string pins, LinkException? cause) =>
        Fault($"let go of {pins} in a reset, so the unit may have restarted. Test it again from power-on. {cause?.Message}", cause);

    private static string Unreachable => OperatingSystem.IsWindows()
        ? "Close any program that has it, or its COM port, open."
        : "Either the kernel's ftdi_sio driver holds the chip, or this user lacks permission for the USB device, "
            + "or another program has it open. Add the udev rules that unbind ftdi_sio and grant access, then plug it in again.";

    private static string Seconds(TimeSpan time) => string.Create(CultureInfo.InvariantCulture, $"{time.TotalSeconds} s");

    private LinkException Fault(string what, Exception? cause = null) => new($"FTDI adapter {serial} {what}".TrimEnd(), cause);
}
