using System.Device.I2c;
using System.Globalization;

namespace Station.Links;

/// <summary>An I2C bus through Linux's i2c-dev. The kernel sets its rate and handles clock stretching.</summary>
/// <param name="open">Opens a bus by its number.</param>
internal sealed class LinuxI2cLink(int bus, Func<int, I2cBus> open) : BlockingLink<I2cBus>($"/dev/i2c-{bus}"), II2cLink
{
    public LinuxI2cLink(int bus) : this(bus, I2cBus.Create)
    {
    }

    public Task WriteAsync(byte address, ReadOnlyMemory<byte> bytes, CancellationToken cancellation) =>
        TransferAsync(address, bytes.ToArray(), (device, buffer) => device.Write(buffer), cancellation);

    public Task<byte[]> ReadAsync(byte address, int count, CancellationToken cancellation) =>
        TransferAsync(address, new byte[count], (device, buffer) => device.Read(buffer), cancellation);

    protected override I2cBus Open() => open(bus);

    protected override string Explain(Exception fault) => ErrnoOf(fault) switch
    {
        _ when fault is PlatformNotSupportedException => $"{Name} exists only on Linux. Use an FTDI adapter here.",
        Errno.NoSuchFile or Errno.NoSuchDevice =>
            $"There is no I2C bus {Name}. Enable it, load the driver (sudo modprobe i2c-dev), and list the buses with i2cdetect -l.",
        Errno.AccessDenied or Errno.NotPermitted =>
            $"This user may not open {Name}. Add the user to the i2c group (sudo usermod -aG i2c $USER) and log in again.",
        Errno.TimedOut or Errno.Busy or Errno.TryAgain =>
            $"The bus {Name} is stuck or has another master. Check the pull-ups, and that nothing holds SCL or SDA low.",
        Errno.NotSupported => $"The controller of {Name} cannot make a transfer of this length. Use another bus or an FTDI adapter.",
        _ => $"{Name} failed: {fault.Message.TrimEnd('.')}. Check the wiring, and that the unit is seated.",
    };

    /// <summary>The library gives the number only in its message: "Error 121 (Remote I/O error) performing...".</summary>
    private static int? ErrnoOf(Exception fault) =>
        fault.Message.Split(' ', '.') is ["Error", var number, ..] && int.TryParse(number, CultureInfo.InvariantCulture, out var errno)
            ? errno
            : null;

    private Task<byte[]> TransferAsync(byte address, byte[] buffer, Action<I2cDevice, byte[]> transfer, CancellationToken cancellation) =>
        RunAsync(
            () =>
            {
                using var device = Handle.CreateDevice(address);
                try
                {
                    transfer(device, buffer);
                    return buffer;
                }
                catch (IOException fault) when (ErrnoOf(fault) is Errno.NoSuchAddress or Errno.RemoteIo)
                {
                    // Controllers use either for a NACK. Some say only EIO, which could be anything, and so blames the station.
                    throw new NoAcknowledgeException(address);
                }
            },
            TimeSpan.Zero,
            cancellation);
}
