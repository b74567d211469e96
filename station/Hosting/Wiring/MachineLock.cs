using System.Security.Cryptography;
using System.Text;
using Station.Domain;

namespace Station.Hosting;

/// <summary>A lock file for a piece of hardware, which every user and process of this machine finds in the same place.</summary>
internal static class MachineLock
{
    private const UnixFileMode EveryUser = (UnixFileMode)0b110_110_110;

    // Not the temporary folder, which differs between users and services.
    private static string Folder =>
        OperatingSystem.IsWindows() ? Environment.GetFolderPath(Environment.SpecialFolder.CommonApplicationData)
        : Directory.Exists("/run/lock") && File.GetUnixFileMode("/run/lock").HasFlag(UnixFileMode.OtherWrite) ? "/run/lock"
        : "/tmp";

    /// <param name="refusal">What to say if another process holds it.</param>
    public static FileStream Take(string source, string refusal)
    {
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

            return file;
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            throw new StationFaultException($"{refusal} {exception.Message}", exception);
        }
    }
}
