using Station.Devices;
using Station.Sequences;
using Station.Simulation;

namespace Station.Hosting;

/// <param name="usual">The OPD2xM or the bare OPD2x, before a product's own settings.</param>
internal sealed class Opd2xFamily(LightEngine usual, string serialPrefix) : LightEngineFamily
{
    // Defects that only a capability brings to light. A product without it cannot be asked to catch them.
    private static readonly Dictionary<string, Dlpc34xxCapability> SeenThrough = new()
    {
        [Fault.WrongDmd.Name] = Dlpc34xxCapability.Ids,
        [Fault.WrongController.Name] = Dlpc34xxCapability.Ids,
        [Fault.LedDriverError.Name] = Dlpc34xxCapability.Status,
        [Fault.DmdTraining.Name] = Dlpc34xxCapability.Training,
        [Fault.DmdTrainingHole.Name] = Dlpc34xxCapability.Training,
        [Fault.FlashBitError.Name] = Dlpc34xxCapability.Flash,
    };

    public static Opd2xFamily Module { get; } = new(Opd2x.Module, "OM");

    public static Opd2xFamily Bare { get; } = new(Opd2x.Bare, "OE");

    public override string Name => usual.Name;

    public override double WatchingSpeed => 1.5;

    public override IReadOnlyList<Fault> Faults => SimulationOf(usual).Design.Faults;

    /// <summary>The example flashes nothing. The image is for trying the capability on the simulator.</summary>
    public override IReadOnlyDictionary<string, byte[]> SampleImages => usual.Board.IsFixtures
        ? []
        : new Dictionary<string, byte[]> { ["engine.img"] = Opd2xDesign.Firmware(new Version(1, 2, 0)) };

    public override IEnumerable<Fault> DefectsFor(SequenceFile sequence) => base.DefectsFor(sequence).Where(fault =>
        !SeenThrough.TryGetValue(fault.Name, out var capability) || ((LightEngine)sequence.Device!).Profile.Has(capability));

    public override string SampleSerial(int number) => $"{serialPrefix}{26_110_000 + number}";

    protected override (EngineDesign Design, FirmwareVariant Variant) SimulationOf(LightEngine engine)
    {
        var design = engine.Profile.Capabilities.Count == 0 ? Opd2xDesign.Strict : Opd2xDesign.Capable;
        return (engine.Board.IsFixtures ? design.Bare() : design, Opd2xDesign.Variant);
    }
}
