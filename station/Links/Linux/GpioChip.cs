using System.Device.Gpio;
using System.Device.Gpio.Drivers;
using System.Globalization;
using System.Runtime.InteropServices;
using LineMode = System.Device.Gpio.PinMode;

namespace Station.Links;

/// <summary>One of Linux's GPIO character devices, through libgpiod. Several sockets may each have some of its lines.</summary>
/// <param name="open">Opens a chip by its number.</param>
internal sealed class GpioChip(int chip, Func<int, GpioDriver> open) : BlockingLink<GpioController>(PathOf(chip))
{
    private readonly Dictionary<int, (string Name, PinMode Mode)> wired = [];

    // What each output was last set to. Reopening the chip must not drop another socket's PROJ_ON.
    private readonly Dictionary<int, bool> levels = [];

    public GpioChip(int chip) : this(chip, OpenDriver)
    {
    }

    /// <exception cref="FormatException">A line is not a number, or is wired twice.</exception>
    public IPinLink Pins(IReadOnlyDictionary<string, Pin> pins)
    {
        Dictionary<string, int> lines = [];
        foreach (var (name, pin) in pins)
        {
            lines[name] = ushort.TryParse(pin.Line, NumberStyles.None, CultureInfo.InvariantCulture, out var line)
                ? line
                : throw new FormatException($"{name} is wired to '{pin.Line}', but the lines of {Name} are numbers, such as 17.");
            if (!wired.TryAdd(line, (name, pin.Mode)))
            {
                throw new FormatException($"Line {line} of {Name} is wired to both {wired[line].Name} and {name}. Give each its own.");
            }
        }

        return new Named(this, lines);
    }

    protected override GpioController Open()
    {
        var controller = new GpioController(open(chip));
        try
        {
            foreach (var (line, (_, mode)) in wired)
            {
                var isHigh = levels.GetValueOrDefault(line, mode == PinMode.OpenDrain);
                var isDriven = mode == PinMode.Output || (mode == PinMode.OpenDrain && !isHigh);
                controller.OpenPin(line, isDriven ? LineMode.Output : LineMode.Input, mode == PinMode.Output && isHigh);
            }

            return controller;
        }
        catch
        {
            controller.Dispose();
            throw;
        }
    }

    protected override string Explain(Exception fault) => fault switch
    {
        FileNotFoundException or DirectoryNotFoundException => $"There is no GPIO chip {Name}. List the chips with gpiodetect.",
        UnauthorizedAccessException =>
            $"This user may not open {Name}. Add the user to the gpio group (sudo usermod -aG gpio $USER) and log in again.",
        PlatformNotSupportedException => $"{Name} needs Linux and libgpiod. Install that (sudo apt install gpiod).",
        _ => $"{Name} failed: {fault.GetBaseException().Message.TrimEnd('.')}. "
            + "Check with gpioinfo that its lines exist and that no other program uses them.",
    };

    private static string PathOf(int chip) => $"/dev/gpiochip{chip}";

    private static GpioDriver OpenDriver(int chip)
    {
        // The drivers report a missing chip and a forbidden one alike, and the file system does not.
        File.OpenHandle(PathOf(chip), FileMode.Open, FileAccess.ReadWrite, FileShare.ReadWrite).Dispose();

        // Version 2 of libgpiod is the file numbered 3.
        return NativeLibrary.TryLoad("libgpiod.so.3", out _) ? new LibGpiodV2Driver(chip)
            : NativeLibrary.TryLoad("libgpiod.so.2", out _) ? new LibGpiodDriver(chip)
            : throw new PlatformNotSupportedException();
    }

    private bool Set(int line, bool high)
    {
        var (name, mode) = wired[line];
        if (mode == PinMode.Input)
        {
            throw new LinkException($"{name} is an input on {Name}, and cannot be set.");
        }

        // Noted first, so that a line which failed to go low is not raised again on reopening.
        levels[line] = high && levels.GetValueOrDefault(line, mode == PinMode.OpenDrain);
        if (mode == PinMode.OpenDrain)
        {
            // The library has no open drain. The line was opened with a low level, which it shows whenever it is an output.
            Handle.SetPinMode(line, high ? LineMode.Input : LineMode.Output);
        }
        else
        {
            Handle.Write(line, high);
        }

        // The driver for libgpiod 1 does not report a write that failed. A line that was let go may be held low by the unit.
        return (high && mode == PinMode.OpenDrain) || Handle.Read(line) == high
            ? levels[line] = high
            : throw new IOException($"{name} did not go {(high ? "high" : "low")}, so it may be shorted");
    }

    private sealed class Named(GpioChip chip, Dictionary<string, int> lines) : IPinLink
    {
        public Task SetAsync(string pin, bool high, CancellationToken cancellation) =>
            chip.RunAsync(() => chip.Set(LineOf(pin), high), TimeSpan.Zero, cancellation);

        public Task<bool> IsHighAsync(string pin, CancellationToken cancellation) =>
            chip.RunAsync(() => chip.Handle.Read(LineOf(pin)) == PinValue.High, TimeSpan.Zero, cancellation);

        private int LineOf(string pin) => lines.TryGetValue(pin, out var line)
            ? line
            : throw new LinkException($"{pin} is not wired to {chip.Name}. Add it to the socket's pins in the station file.");
    }
}
