using System.Security.Cryptography;
using Station.Domain;
using Station.Sequences;

namespace Station.Hosting;

/// <summary>The newest sound form of a sequence and its images. A run keeps the one that it began with.</summary>
internal sealed class SequenceWatch(SequenceFile first) : IDisposable
{
    // A file that is still being copied may be a sound sequence that lacks its last steps.
    private static readonly TimeSpan Stillness = TimeSpan.FromMilliseconds(250);

    private readonly SemaphoreSlim turn = new(1);
    private List<(long Length, DateTime Written)> verified = [];

    public SequenceFile Current { get; private set; } = first;

    /// <summary>Loads the files again if they have changed.</summary>
    /// <param name="thorough">Whether to read them through. Otherwise an unchanged size and time are believed.</param>
    /// <exception cref="BadInputException">They have changed, and cannot be used.</exception>
    public async Task<SequenceFile> RefreshAsync(bool thorough)
    {
        await turn.WaitAsync();
        try
        {
            List<(long, DateTime)> stamps = [.. Current.Hashes.Select(file => StampOf(new(file.Path)))];
            if (thorough || !stamps.SequenceEqual(verified))
            {
                verified = [];
                Current = IsOnDisk(Current) ? Current : await ReloadAsync();
                verified = stamps;
            }

            return Current;
        }
        finally
        {
            turn.Release();
        }
    }

    public void Dispose() => turn.Dispose();

    private static (long, DateTime) StampOf(FileInfo file) => file.Exists ? (file.Length, file.LastWriteTimeUtc) : default;

    private static bool IsOnDisk(SequenceFile sequence) => sequence.Hashes.All(file =>
    {
        try
        {
            using var bytes = File.Open(file.Path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
            return Convert.ToHexStringLower(SHA256.HashData(bytes)) == file.Sha256;
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            return false;
        }
    });

    private async Task<SequenceFile> ReloadAsync()
    {
        SequenceFile changed;
        try
        {
            changed = Setup.LoadSequence(Current.Path);
        }
        catch (BadInputException broken)
        {
            throw new BadInputException(
                $"The sequence has changed and cannot be loaded, so no unit is taken until it is mended."
                + Environment.NewLine + broken.Message,
                broken);
        }

        // A socket that is locked must still be switched off in its own device's way.
        if (changed.Device?.Name != Current.Device?.Name)
        {
            throw new BadInputException($"{Current.Path} now names another device. Start Station again to test with it.");
        }

        await Clock.Real.WaitAsync(Stillness, CancellationToken.None);
        return IsOnDisk(changed) ? changed : throw new BadInputException($"{Current.Path} is still being written. Scan again in a moment.");
    }
}
