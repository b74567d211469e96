namespace Station.Simulation;

/// <summary>What a fixture meets on an SPI bus that the controller drives too: no command arrives, and noise comes back.</summary>
internal sealed class ContestedBus(Chance noise) : ISpiChip
{
    public byte Output() => (byte)noise.Between(0, 0xFF);

    public void Select()
    {
    }

    public void Input(byte value)
    {
    }

    public void Deselect()
    {
    }
}
