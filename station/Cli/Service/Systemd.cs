using System.Net.Sockets;
using System.Text;

namespace Station.Cli;

/// <summary>Tells systemd how a service of <c>Type=notify</c> stands. Anywhere else it does nothing.</summary>
internal static class Systemd
{
    public const string Variable = "NOTIFY_SOCKET";

    public static void Ready(string status) => Notify("READY=1", status);

    public static void Stopping(string status) => Notify("STOPPING=1", status);

    private static void Notify(string state, string status)
    {
        if (OperatingSystem.IsWindows() || Environment.GetEnvironmentVariable(Variable) is not [var first, .. var rest])
        {
            return;
        }

        try
        {
            // It never blocks, since this is said on the way to switching units off. '@' stands for the abstract namespace.
            using var socket = new Socket(AddressFamily.Unix, SocketType.Dgram, ProtocolType.Unspecified) { Blocking = false };
            socket.SendTo(
                Encoding.UTF8.GetBytes($"{state}\nSTATUS={status.ReplaceLineEndings(" ")}"),
                new UnixDomainSocketEndPoint($"{(first == '@' ? '\0' : first)}{rest}"));
        }
        catch (Exception exception) when (exception is SocketException or ArgumentException)
        {
            Screen.Errors.Warn($"systemd could not be told {state} through {Variable}: {exception.Message}");
        }
    }
}
