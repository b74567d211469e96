namespace Station.Devices;

/// <summary>Which commands each controller has.</summary>
internal static class Dlpc34xxCommands
{
    public static CommandSet Dlpc3437 { get; } = new("DLPC3437",
    [
        .. DisplayCommands.All, .. PatternCommands.All, .. VideoCommands.All, .. PictureCommands.All, .. LedCommands.All,
        .. FpgaCommands.All, .. StatusCommands.All, .. FlashCommands.All,
    ]);

    /// <summary>Every declared command, for explaining the bytes of any controller in the family.</summary>
    public static CommandSet Family { get; } = new("DLPC34xx", [.. Dlpc3437.All, VideoCommands.DisplaySize]);
}
