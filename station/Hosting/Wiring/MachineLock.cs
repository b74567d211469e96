using System.Security.Cryptography;
using System.Text;
using Station.Db;
using Station.Domain;
using Station.Links;

namespace Station.Hosting;

/// <summary>
/// A hold on a piece of hardware, by lock files that every user and process of this machine finds in the same place: one for each of
/// its <see cref="Spellings"/>.
/// </summary>
internal sealed class MachineLock : IDisposable
{
    private const UnixFileMode EveryUser = (UnixFileMode)0b110_110_110;

    private readonly List<FileStream> files = [];

    /// <summary>One bit for the next holder, which outlives a killed process.</summary>
    public bool IsMarked
    {
        get => files.Exists(file => file.Length > 0);
        set => files.ForEach(file => file.SetLength(value ? 1 : 0));
    }

    // Not the temporary folder, which differs between users and services.
    private static string Folder =>
        OperatingSystem.IsWindows() ? Environment.GetFolderPath(Environment.SpecialFolder.CommonApplicationData)
        : Directory.Exists("/run/lock") && File.GetUnixFileMode("/run/lock").HasFlag(UnixFileMode.OtherWrite) ? "/run/lock"
        : "/tmp";

    /// <param name="part">Which part of what the link leads to, such as a channel.</param>
    /// <param name="refusal">What to say if it is held already.</param>
    public static MachineLock Take(LinkUrl link, string part, string refusal)
    {
        var taken = new MachineLock();
        try
        {
            foreach (var spelling in Spellings.Of(link))
            {
                taken.files.Add(Open($"{spelling} {part}", refusal));
            }

            return taken;
        }
        catch
        {
            taken.Dispose();
            throw;
        }
    }

    public void Dispose() => files.ForEach(file => file.Dispose());

    private static FileStream Open(string source, string refusal)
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
            throw new StationFaultException(
                exception is IOException && LockFile.IsHeld(path)
                    ? refusal
                    : $"The fixture cannot be claimed, so nothing was touched: {exception.Message} Let this user write to {Folder}.",
                exception);
        }
    }
}
