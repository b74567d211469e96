namespace Station.Simulation;

/// <param name="Type">D2XX's number for it.</param>
/// <param name="Fifo">How many reply bytes it can hold.</param>
internal sealed record MpsseChip(string Name, int Type, int Fifo, bool HasDriveZero, bool HasAcPins)
{
    public static readonly MpsseChip FT232H = new("FT232H", 8, 1024, HasDriveZero: true, HasAcPins: true);
    public static readonly MpsseChip FT2232H = new("FT2232H", 6, 4096, HasDriveZero: false, HasAcPins: true);
    public static readonly MpsseChip FT4232H = new("FT4232H", 7, 2048, HasDriveZero: false, HasAcPins: false);
}
