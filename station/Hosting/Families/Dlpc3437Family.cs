using Station.Sequences;
using Station.Simulation;

namespace Station.Hosting;

internal sealed class Dlpc3437Family : LightEngineFamily
{
    public override string Name => LightEngine.Dlpc3437.Name;

    public override double WatchingSpeed => 10;

    public override IReadOnlyList<Fault> Faults => LightEngineBench.Faults;

    public override IReadOnlyDictionary<string, byte[]> SampleImages =>
        new Dictionary<string, byte[]> { ["engine.img"] = SampleFirmware.Build(new Version(1, 2, 0)) };

    public override string SampleSerial(int number) => $"LE{26_110_000 + number}";

    protected override (EngineDesign, FirmwareVariant) SimulationOf(LightEngine engine) => (EngineDesign.Dlpc3437, new());
}
