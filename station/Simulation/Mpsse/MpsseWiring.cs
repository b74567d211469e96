namespace Station.Simulation;

/// <summary>What a simulated channel's lines are joined to. PROJ_ON is pulled down, and every other line up.</summary>
internal sealed record MpsseWiring
{
    /// <summary>SCL on AD0, behind a diode on a chip without drive-zero, and SDA on AD1 and AD2.</summary>
    public bool I2c { get; init; }

    /// <summary>With I2C: AD7 is joined to SCL.</summary>
    public bool ClockFeedback { get; init; } = true;

    /// <summary>The select line of each of the bench's flash chips. With any, AD0 to AD2 are SCK, MOSI and MISO.</summary>
    public IReadOnlyList<string> SpiSelects { get; init; } = [];

    /// <summary>Lines such as <c>AC0</c> by name. PROJ_ON, RESETZ and HOST_IRQ reach the bench; others are only watched.</summary>
    public IReadOnlyDictionary<string, string> Pins { get; init; } = new Dictionary<string, string>();

    /// <summary>The bit of a named pin or a line, with AD0 as bit 0 and AC0 as bit 8.</summary>
    internal int Bit(string pinOrLine) => Pins.GetValueOrDefault(pinOrLine, pinOrLine) switch
    {
        ['A', 'D' or 'C', >= '0' and <= '7'] line => line[2] - '0' + (line[1] == 'C' ? 8 : 0),
        var other => throw new ArgumentException($"'{other}' is neither a wired pin nor a line.", nameof(pinOrLine)),
    };

    /// <summary>The mask of a named pin, or 0 if it is not wired.</summary>
    internal int Mask(string pin) => Pins.ContainsKey(pin) ? 1 << Bit(pin) : 0;
}
