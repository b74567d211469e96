namespace Station.Db;

internal static class DiskSpace
{
    public const long Megabyte = 1_000_000;

    /// <summary>What this user may still write where this file is, or is to be. Null where the system does not say.</summary>
    public static long? FreeMegabytesAt(string file)
    {
        try
        {
            var folder = new FileInfo(file).Directory!;
            while (!folder.Exists && folder.Parent is { } parent)
            {
                folder = parent;
            }

            return new DriveInfo(folder.FullName).AvailableFreeSpace / Megabyte;
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException or ArgumentException)
        {
            return null;
        }
    }
}
