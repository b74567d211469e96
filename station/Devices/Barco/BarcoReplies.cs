namespace Station.Devices;

/// <summary>Red and blue as multiples of green, which has no gain of its own.</summary>
internal readonly record struct ColourBalance(double Red, double Blue)
{
    public const double Lowest = 0, Highest = 2.5, Step = 0.01;
}

internal sealed record BarcoStatus(bool IsOn, bool ShowsText, bool IsMuted, bool IsFrozen);

/// <summary>Null stands for what this model refuses to tell.</summary>
internal sealed record BarcoIdentity(string Serial, string? Type, string SoftwareVersion, string? SoftwareType, string? Language);

/// <summary>Null stands for what this model or this lamp cannot tell.</summary>
internal sealed record BarcoLamp(double Hours, string? Serial, double? MostHours, double? Strikes, bool? IsAtHighPower);
