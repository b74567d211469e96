using Station.Domain;

namespace Station.Db;

/// <summary>
/// Tells a live run from a dead one, and keeps a restore or a migration from a folder that is in use. A process holds a lock file for
/// as long as it works there. Unlike a process id, a lock is never reused and means the same in every container.
/// </summary>
internal sealed class Owner : IDisposable
{
    private const string Restoring = "restore";

    private readonly FileStream held;

    /// <exception cref="StationFaultException">The folder is being restored.</exception>
    public Owner(DataFolder folder)
    {
        // This and a restore each take their own lock and then look for the other's, so the two never both go ahead.
        held = LockFile.TryTake(PathOf(folder, Name)) ?? throw BeingRestored(folder);
        if (IsAlive(folder, Restoring))
        {
            held.Dispose();
            throw BeingRestored(folder);
        }
    }

    public string Name { get; } = Guid.NewGuid().ToString("N");

    public static bool IsAlive(DataFolder folder, string name) => LockFile.IsHeld(PathOf(folder, name));

    /// <summary>The names of all that work in the folder now.</summary>
    public static IEnumerable<string> Living(DataFolder folder) =>
        from file in Directory.Exists(folder.Locks) ? Directory.GetFiles(folder.Locks) : []
        let name = Path.GetFileNameWithoutExtension(file)
        where Guid.TryParse(name, out _) && IsAlive(folder, name)
        select name;

    /// <summary>Keeps every Station out of the folder, until the result is disposed of.</summary>
    /// <exception cref="StationFaultException">One is working in it.</exception>
    public static IDisposable ExcludeAll(DataFolder folder)
    {
        var alone = LockFile.TryTake(PathOf(folder, Restoring)) ?? throw BeingRestored(folder);
        if (Living(folder).Any())
        {
            alone.Dispose();
            throw new StationFaultException($"A Station is running on {folder.Path}, so nothing was changed. End it first.");
        }

        return alone;
    }

    public static void RequireNoRestore(DataFolder folder)
    {
        if (IsAlive(folder, Restoring))
        {
            throw BeingRestored(folder);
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

    private static StationFaultException BeingRestored(DataFolder folder) =>
        new($"{folder.Path} is being restored from a backup. Try again when that has ended.");

    private static string PathOf(DataFolder folder, string name) => Path.Combine(folder.Locks, $"{name}.lock");
}
