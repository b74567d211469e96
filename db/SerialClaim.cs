using System.Security.Cryptography;
using System.Text;
using Station.Domain;

namespace Station.Db;

/// <summary>Keeps a serial out of a second socket, in any process that uses the folder. The system drops it with a dead process.</summary>
internal static class SerialClaim
{
    /// <exception cref="BadInputException">The unit is being tested elsewhere.</exception>
    public static Task<IDisposable> TakeAsync(DataFolder folder, string serial) => folder.GuardAsync(() => Task.FromResult<IDisposable>(
        TryTake(folder, serial)
            ?? throw new BadInputException($"{serial} is being tested in another socket. Check the label: two units may carry it.")));

    /// <summary>Removes the file that a dead process left, unless the unit is under test again.</summary>
    public static void Forget(DataFolder folder, string serial) => TryTake(folder, serial)?.Dispose();

    private static FileStream? TryTake(DataFolder folder, string serial) => LockFile.TryTake(
        Path.Combine(folder.Locks, $"unit-{Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(serial)))}.lock"));
}
