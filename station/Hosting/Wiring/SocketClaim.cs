using System.Security.Cryptography;
using System.Text;
using Station.Domain;

namespace Station.Hosting;

/// <summary>
/// Keeps a second process off a socket's hardware, since its teardown would cut the power of the first one's unit. The lock file is
/// the machine's and not a data folder's, so it also tells whichever process comes next that a unit may have been left on.
/// </summary>
internal sealed class SocketClaim(FileStream file) : IDisposable
{
    private const UnixFileMode EveryUser = (UnixFileMode)0b110_110_110;

    /// <summary>Set it for as long as a unit may be powered. It outlives a killed process.</summary>
    public bool MayBeOn
    {
        get => file.Length > 0;
        set => file.SetLength(value ? 1 : 0);
    }

    // Not the temporary folder, which differs between users and services.
    private static string Folder =>
        OperatingSystem.IsWindows() ? Environment.GetFolderPath(Environment.SpecialFolder.CommonApplicationData)
        : Directory.Exists("/run/lock") && File.GetUnixFileMode("/run/lock").HasFlag(UnixFileMode.OtherWrite) ? "/run/lock"
        : "/tmp";

    /// <summary>A claim that lasts until it is disposed of or the process ends. Null where there is no hardware to guard.</summary>
    /// <exception cref="StationFaultException">Another process has the socket.</exception>
    public static SocketClaim? Take(string socket, Wiring wiring)
    {
        if (!wiring.IsLive)
        {
            return null;
        }

        // By what powers the unit, since two station files may describe the same socket.
        var source = $"{wiring.Urls.GetValueOrDefault("supply") ?? wiring.Urls.Values.First()} {wiring.Supply?.Settings.Channel ?? 1}";
        var path = Path.Combine(Folder, $"station-{Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(source)))[..16]}.lock");
        try
        {
            // Linux refuses to "create" another user's file in a shared folder, even one that all may write.
            var isNew = !File.Exists(path);
            var file = new FileStream(path, isNew ? FileMode.CreateNew : FileMode.Open, FileAccess.ReadWrite, FileShare.None);
            if (isNew && !OperatingSystem.IsWindows())
            {
                File.SetUnixFileMode(file.SafeFileHandle, EveryUser);
            }

            return new(file);
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            throw new StationFaultException(
                $"Socket {socket} is in use by another Station process, so nothing was touched. End that one first. {exception.Message}",
                exception);
        }
    }

    public void Dispose() => file.Dispose();
}
