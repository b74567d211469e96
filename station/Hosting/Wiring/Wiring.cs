using Station.Devices;
using Station.Links;

namespace Station.Hosting;

/// <summary>What a socket is connected to. A simulated run differs from a real one only in the links that are here.</summary>
internal sealed record Wiring
{
    public II2cLink? Unit { get; init; }

    public IPinLink? Pins { get; init; }

    /// <summary>The names that <see cref="Pins"/> knows.</summary>
    public IReadOnlyCollection<string> PinNames { get; init; } = [];

    public ISpiLink? Flash { get; init; }

    public Instrument<SupplySettings>? Supply { get; init; }

    public Instrument<MeterSettings>? Meter { get; init; }

    public Instrument<ColorimeterSettings>? Colorimeter { get; init; }
}

/// <param name="Description">What messages call it, such as "the supply on tcp://127.0.0.1:5025".</param>
internal sealed record Instrument<TSettings>(IStreamLink Link, string Description, TSettings Settings);

/// <param name="PictureArea">In m², at the head.</param>
/// <param name="Serial">From the meter's label, since it cannot be asked.</param>
internal sealed record ColorimeterSettings(Cl200aSettings Meter, double PictureArea, string Serial)
{
    /// <summary>The head on each measuring point: the nine zones row by row, then the four corners. Empty with only one head.</summary>
    public IReadOnlyList<int> ZoneHeads { get; init; } = [];
}
