using System.IO.Ports;

namespace Station.Links;

/// <summary>A serial port, with no flow control.</summary>
internal sealed class SerialLink(string port, SerialSettings settings) : StreamLink<SerialPort>(port)
{
    // At most: a start bit, eight data bits, parity and two stop bits.
    private const double BitsPerCharacter = 12;

    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(2);
    private static readonly TimeSpan DriverTimeout = TimeSpan.FromSeconds(2);

    public SerialSettings Settings => settings;

    protected override TimeSpan Gap => base.Gap + TimeToSend(3);

    /// <summary>The port as it will be opened.</summary>
    public SerialPort Configure() => new(Name, settings.Baud, settings.Framing.Parity, settings.Framing.DataBits)
    {
        StopBits = settings.Framing.StopBits == 2 ? StopBits.Two : StopBits.One,
        Handshake = Handshake.None,
        ReadTimeout = (int)DriverTimeout.TotalMilliseconds,
    };

    /// <summary>Why a port did not open. Linux reports nearly every cause as denied access, with the real one inside.</summary>
    public static string WhyNotOpen(string port, SerialSettings at, Exception fault) => (fault, fault.InnerException?.HResult) switch
    {
        (FileNotFoundException or ArgumentException { ParamName: "portName" }, _)
            or (_, Errno.NoSuchFile or Errno.NoSuchDevice or Errno.NoSuchAddress) =>
            $"There is no serial port {port}. Check its cable and its name.",
        (_, Errno.AccessDenied or Errno.NotPermitted) =>
            $"This user may not open {port}. Add the user to the dialout group (sudo usermod -aG dialout $USER) and log in again.",
        (UnauthorizedAccessException, null or Errno.Busy or Errno.TryAgain) =>
            $"{port} is in use. Close the other program, such as a terminal or another station.",
        _ => $"{port} cannot be opened at {at}: {fault.GetBaseException().Message.TrimEnd('.')}. "
            + "Check that it is a serial port and takes these settings.",
    };

    protected override SerialPort Open()
    {
        // The library would refuse a plain file too, but with whichever error number was left over.
        var device = LinuxPath();
        if (device?.StartsWith("/dev/", StringComparison.Ordinal) == false)
        {
            throw new LinkException($"{Name} is a file outside /dev. Check that it is a serial port.");
        }

        var opened = Configure();
        try
        {
            if (device?.StartsWith("/dev/pts/", StringComparison.Ordinal) == true)
            {
                // A pty has no framing, and refuses settings in which the framing is all that changes, as on a second opening.
                (opened.DataBits, opened.Parity) = (8, Parity.None);
            }

            opened.Open();
        }
        catch (Exception fault) when (IsFault(fault))
        {
            opened.Dispose();
            throw new LinkException(WhyNotOpen(Name, settings, fault), fault);
        }

        try
        {
            // Some instruments send nothing until these are raised, as a terminal program would.
            (opened.DtrEnable, opened.RtsEnable) = (true, true);
        }
        catch (IOException)
        {
            // A pty has no such lines.
        }

        return opened;
    }

    protected override string Explain(Exception fault) => fault is TimeoutException
        ? $"{Name} has stopped taking bytes. Disconnect it and connect it again."
        : $"{Name} stopped working: {fault.Message.TrimEnd('.')}. Check its cable.";

    protected override TimeSpan TimeToSend(int count) => TimeSpan.FromSeconds(count * BitsPerCharacter / settings.Baud);

    protected override void Send(SerialPort handle, byte[] bytes)
    {
        handle.WriteTimeout = (int)(DriverTimeout + TimeToSend(bytes.Length)).TotalMilliseconds;
        handle.Write(bytes, 0, bytes.Length);

        // The driver has only queued them, and an instrument counts the pause that it needs from the last byte on the wire.
        Thread.Sleep(TimeToSend(bytes.Length));
    }

    /// <summary>It polls, because the port's own read cannot be cancelled on Windows without the risk of losing bytes.</summary>
    protected override byte[] Receive(SerialPort handle, bool mayWait)
    {
        if (mayWait && handle.BytesToRead == 0)
        {
            Thread.Sleep(PollInterval);
        }

        var count = handle.BytesToRead;
        var bytes = count >= 0 ? new byte[count] : throw new IOException("the device is gone");
        return count == 0 ? bytes : bytes[..handle.Read(bytes, 0, count)];
    }

    /// <summary>Where the port's name leads, past any links. Null if there is no such file, or this is not Linux.</summary>
    private string? LinuxPath() => OperatingSystem.IsLinux() && File.Exists(Name)
        ? File.ResolveLinkTarget(Name, returnFinalTarget: true)?.FullName ?? Name
        : null;
}
