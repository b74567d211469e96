using Station.Db;
using Station.Sequences;

namespace Station.Hosting;

/// <summary>The station file's <c>disk</c> and <c>backup</c>.</summary>
internal static class CareReader
{
    private const int UsualKeep = 14;

    public static DiskPolicy Disk(Settings disk)
    {
        var stop = disk.Optional("stop_below_mb")?.Integer(0, int.MaxValue) ?? DiskPolicy.Usual.StopBelowMb;
        return new(disk.Optional("warn_below_mb")?.Integer(stop, int.MaxValue) ?? Math.Max(stop, DiskPolicy.Usual.WarnBelowMb), stop);
    }

    public static BackupPolicy Backup(Settings backup) => new(
        backup.Required("every").Time(TimeSpan.FromMinutes(1), TimeSpan.FromDays(7)),
        backup.Optional("keep")?.Integer(1, int.MaxValue) ?? UsualKeep,
        backup.Optional("to")?.Text() is { } to ? Path.Combine(backup.File.Folder, to) : null);
}
