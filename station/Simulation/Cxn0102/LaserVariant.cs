namespace Station.Simulation;

/// <summary>How a simulated CXN0102 behaves where Sony's documents do not say.</summary>
internal sealed record LaserVariant
{
    /// <summary>What fills a read while no Notify waits. Null refuses the read.</summary>
    public byte? IdleByte { get; init; } = 0xFF;

    public bool HeadersAreBigEndian { get; init; }

    public bool ReportsSplashVersion { get; init; } = true;

    /// <summary>Whether requests that should be silent on success are acknowledged all the same.</summary>
    public bool AcknowledgesEverything { get; init; }

    /// <summary>Whether brightness and contrast apply to test patterns too.</summary>
    public bool PictureQualityAffectsPatterns { get; init; }

    public int BiphaseStep { get; init; } = 1;

    public TimeSpan SaveTime { get; init; } = TimeSpan.FromMilliseconds(800);

    /// <summary>Erasing and writing, for each KiB of an update.</summary>
    public TimeSpan UpdateTimePerKib { get; init; } = TimeSpan.FromMilliseconds(40);
}
