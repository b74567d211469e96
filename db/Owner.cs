namespace Station.Db;

/// <summary>
/// Tells a live run from a dead one. A process holds a lock file for as long as it writes runs, and the system drops the lock
/// however the process ends. Unlike a process id, a lock is never reused and means the same in every container.
/// </summary>
internal sealed class Owner : IDisposable
{
    private readonly FileStream held;

    public Owner(DataFolder folder)
    {
        Directory.CreateDirectory(folder.Locks);
        held = new(PathOf(folder, Name), FileMode.CreateNew, FileAccess.Write, FileShare.None, 0, FileOptions.DeleteOnClose);
    }

    public string Name { get; } = Guid.NewGuid().ToString("N");

    public static bool IsAlive(DataFolder folder, string name)
    {
        try
        {
            File.Open(PathOf(folder, name), FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete).Dispose();
            return false;
        }
        catch (IOException exception)
        {
            return exception is not (FileNotFoundException or DirectoryNotFoundException);
        }
    }

    /// <summary>Removes the lock file of a process that died.</summary>
    public static void Forget(DataFolder folder, string name)
    {
        if (File.Exists(PathOf(folder, name)))
        {
            File.Delete(PathOf(folder, name));
        }
    }

    public void Dispose() => held.Dispose();

    private static string PathOf(DataFolder folder, string name) => Path.Combine(folder.Locks, $"{name}.lock");
}
