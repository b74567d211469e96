namespace Station.Db;

/// <summary>A file that one process holds at a time. The system drops the lock however the process ends.</summary>
internal static class LockFile
{
    /// <returns>Null if it is held already.</returns>
    public static FileStream? TryTake(string path)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
        try
        {
            return new(path, FileMode.OpenOrCreate, FileAccess.Write, FileShare.None, 0, FileOptions.DeleteOnClose);
        }
        catch (IOException) when (IsHeld(path))
        {
            return null;
        }
    }

    public static bool IsHeld(string path)
    {
        try
        {
            if (File.Exists(path))
            {
                File.Open(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete).Dispose();
            }

            return false;
        }
        catch (IOException exception)
        {
            return exception is not (FileNotFoundException or DirectoryNotFoundException);
        }
    }
}
