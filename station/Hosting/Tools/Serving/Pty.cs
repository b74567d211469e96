using System.Runtime.InteropServices;
using System.Text;
using Microsoft.Win32.SafeHandles;
using Station.Domain;
using Station.Links;

namespace Station.Hosting;

/// <summary>A Linux pseudo-terminal, which other programs open as a serial port. It ignores baud rate and framing.</summary>
internal sealed class Pty : IClientSide
{
    // O_RDWR, O_NOCTTY, O_NONBLOCK and O_CLOEXEC.
    private const int Flags = 0x2 | 0x100 | 0x800 | 0x80000;

    private readonly SafeFileHandle master;

    public Pty()
    {
        if (!OperatingSystem.IsLinux())
        {
            throw new BadInputException("A pty needs Linux. Listen on tcp://127.0.0.1:0 here.");
        }

        // Both buffers are larger than any name, or any termios structure, that they are to hold.
        var (name, terminal) = (new byte[256], new byte[256]);
        master = new(posix_openpt(Flags), ownsHandle: true);
        Require(master.IsInvalid ? -1 : grantpt(master));
        Require(unlockpt(master));
        Require(ptsname_r(master, name, name.Length));

        // A terminal would otherwise echo each reply back to the instrument.
        Require(tcgetattr(master, terminal));
        cfmakeraw(terminal);
        Require(tcsetattr(master, 0, terminal));
        Url = new SerialUrl(Encoding.ASCII.GetString(name, 0, Array.IndexOf(name, (byte)0)));
    }

    public LinkUrl Url { get; }

    /// <summary>The read fails both when nothing has come and when nobody has the port open.</summary>
    public byte[] Receive()
    {
        var buffer = new byte[1024];
        return buffer[..(int)Math.Max(0, read(master, buffer, buffer.Length))];
    }

    public void Send(byte[] bytes) => _ = write(master, bytes, bytes.Length);

    public void Dispose() => master.Dispose();

    [DllImport("libc", SetLastError = true)]
    private static extern int posix_openpt(int flags);

    [DllImport("libc", SetLastError = true)]
    private static extern int grantpt(SafeFileHandle master);

    [DllImport("libc", SetLastError = true)]
    private static extern int unlockpt(SafeFileHandle master);

    [DllImport("libc", SetLastError = true)]
    private static extern int ptsname_r(SafeFileHandle master, [Out] byte[] name, nint length);

    [DllImport("libc", SetLastError = true)]
    private static extern int tcgetattr(SafeFileHandle file, [Out] byte[] terminal);

    [DllImport("libc", SetLastError = true)]
    private static extern int tcsetattr(SafeFileHandle file, int when, byte[] terminal);

    [DllImport("libc")]
    private static extern void cfmakeraw([In, Out] byte[] terminal);

    [DllImport("libc")]
    private static extern nint read(SafeFileHandle file, [Out] byte[] buffer, nint count);

    [DllImport("libc")]
    private static extern nint write(SafeFileHandle file, byte[] buffer, nint count);

    private void Require(int result)
    {
        if (result != 0)
        {
            var cause = Marshal.GetLastPInvokeErrorMessage();
            master.Dispose();
            throw new LinkException($"No pty could be made: {cause}. Listen on tcp://127.0.0.1:0 instead.");
        }
    }
}
