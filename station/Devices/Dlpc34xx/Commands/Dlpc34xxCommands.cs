namespace Station.Devices;

/// <summary>Which commands each controller has.</summary>
internal static class Dlpc34xxCommands
{
    public static CommandSet Dlpc3437 { get; } = new("DLPC3437",
        [.. DisplayCommands.All, .. LedCommands.All, .. FpgaCommands.All, .. StatusCommands.All, .. FlashCommands.All]);
}
