using Station.Simulation;

namespace Station.Tests.Sequences;

/// <summary>Rigs and sequences for an OPD2x.</summary>
internal static class Opd2xRuns
{
    public const string PowerOn = "{ do: power.on, with: { volts: 19, amps: 3 }, limits: { idle_current: { max: 0.9 } } }";
    public const string Calibrate = "{ do: white.calibrate, with: { x: 0.3127, y: 0.3290, lumens: 300 } }";

    /// <summary>The device's example, on firmware that has only the commands of the notes.</summary>
    public static EngineRig Strict(string device = "opd2xm") => Of(device, Opd2xDesign.Strict);

    public static EngineRig Capable(string device = "opd2xm") => Of(device, Opd2xDesign.Capable);

    /// <param name="settings">Lines for the top of the file.</param>
    public static string Write(this EngineRig rig, string settings, params string[] steps) => rig.Product.WithSequence(
        $$"""
        product: OPD
        version: 1
        device: {{(rig.Bench.Design.BorrowsController ? "opd2x" : "opd2xm")}}
        led: { pmic: dlpa3000, sense_ohms: 0.025, max_codes: [700, 800, 800] }
        {{settings}}
        steps:
        {{string.Concat(steps.Select(step => $"  - {step}\n"))}}
        """).Sequence;

    /// <summary>Powers the unit and runs the steps. Whatever the verdict, the unit must end off and unharmed.</summary>
    public static async Task<RunRecord> RunPoweredAsync(this EngineRig rig, string settings, params string[] steps)
    {
        rig.Write(settings, [PowerOn, .. steps]);
        var run = await rig.RunAsync();
        rig.AssertSafelyOff();
        return run;
    }

    private static EngineRig Of(string device, EngineDesign design) =>
        new(device, device == "opd2x" ? design.Bare() : design, Opd2xDesign.Variant);
}
