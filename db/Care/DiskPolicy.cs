using Station.Domain;

namespace Station.Db;

/// <summary>How little room the records' disk may have.</summary>
/// <param name="StopBelowMb">Under this no unit is taken, so that those in test can still be recorded.</param>
internal sealed record DiskPolicy(int WarnBelowMb, int StopBelowMb)
{
    private const string Cure = "Make room: old certificates can go, since `station report unit` makes them again.";

    /// <summary>With its certificate a unit takes about 0.1 MB, so the warning comes some 10,000 units ahead.</summary>
    public static DiskPolicy Usual { get; } = new(1000, 20);

    /// <summary>Null unless the disk is low.</summary>
    public string? WarningFor(DataFolder folder) => DiskSpace.FreeMegabytesAt(folder.Database) is { } free && free < WarnBelowMb
        ? $"The disk of {folder.Path} has only {free} MB free, and testing stops at {StopBelowMb} MB. {Cure}"
        : null;

    /// <exception cref="StationFaultException">There is too little room to begin a run.</exception>
    public void RequireRoom(DataFolder folder)
    {
        if (DiskSpace.FreeMegabytesAt(folder.Database) is { } free && free < StopBelowMb)
        {
            throw new StationFaultException($"The disk of {folder.Path} has only {free} MB free, too little to record a run. {Cure}");
        }
    }
}
