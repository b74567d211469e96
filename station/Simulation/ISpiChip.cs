namespace Station.Simulation;

/// <summary>A simulated device on an SPI bus, a byte at a time.</summary>
internal interface ISpiChip
{
    void Select();

    /// <summary>The byte that the chip shifts out during the next eight clocks.</summary>
    byte Output();

    /// <summary>The byte that was shifted in during those clocks.</summary>
    void Input(byte value);

    void Deselect();
}
