using System.Collections.ObjectModel;
using Station.Links;
using Station.Sequences;
using Station.Simulation;

namespace Station.Hosting;

/// <summary>What the families share whose units have their own mains and a serial port.</summary>
internal abstract class MainsFamily : Family
{
    public override IReadOnlyDictionary<string, byte[]> SampleImages => ReadOnlyDictionary<string, byte[]>.Empty;

    /// <summary>A simulated bench's two lines as a socket's links.</summary>
    public static Wiring WiringOf(IStreamLink unit, IStreamLink colorimeter, double pictureArea) => new()
    {
        UnitPort = unit,
        Colorimeter = SimulatedColorimeter(colorimeter, pictureArea),
    };

    public override IEnumerable<Fault> DefectsFor(SequenceFile sequence) => Faults;

    public override IEnumerable<string> Missing(SequenceFile sequence, Wiring wiring) =>
    [
        .. SocketInstruments.Lacking(("unit, as a serial port or a TCP address", wiring.UnitPort is not null)),
        .. SocketInstruments.Missing(sequence, wiring),
    ];
}
