namespace Station.Simulation;

/// <summary>Which model is simulated, and how it behaves where Barco's manual is silent. The defaults are guesses.</summary>
internal sealed record BarcoVariant
{
    public byte Address { get; init; } = 1;

    public (int Width, int Height) Panel { get; init; } = (1024, 768);

    public bool TellsPanelSize { get; init; } = true;

    public bool LampHasChip { get; init; } = true;

    public bool HasLinesAndTriangles { get; init; } = true;

    /// <summary>Rectangles and lines stop short of x2 and y2.</summary>
    public bool EndsAreExclusive { get; init; }

    public int MostShapes { get; init; } = 32;

    public bool KeepsMaskInStandBy { get; init; }

    public int PaletteEntries { get; init; } = 63;

    /// <summary>Otherwise it accepts them, though it shows nothing.</summary>
    public bool RefusesPictureCommandsInStandBy { get; init; }

    /// <summary>The colour balance acts only while a custom colour temperature is selected.</summary>
    public bool BalanceNeedsCustom { get; init; } = true;

    public bool BalanceActsOnPurity { get; init; } = true;

    /// <summary>Selecting a source always does.</summary>
    public bool LeavingMenusEndsPattern { get; init; } = true;

    /// <summary>While it starts, the projector calls itself off, and accepts but misses an order to switch off.</summary>
    public TimeSpan StartTime { get; init; } = TimeSpan.FromSeconds(5);

    /// <summary>The time constant with which the lamp's light and colour settle.</summary>
    public TimeSpan WarmUpConstant { get; init; } = TimeSpan.FromSeconds(10);

    public TimeSpan CoolDown { get; init; } = TimeSpan.FromSeconds(45);
}
