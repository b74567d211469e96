using Station.Devices;
using Station.Simulation;

namespace Station.Tests.Devices;

/// <summary>A driver over a scripted bus.</summary>
public abstract class ScriptedUnit
{
    protected const string Ok = "D0 > 81";

    private protected static readonly LedBoard Board = new(Pmic.Dlpa3000, 0.025, new LedCodes(800, 900, 700));

    private protected SimulatedClock Clock { get; } = new();

    private protected StatusLog Log { get; } = new();

    private protected Dlpc34xxProfile Profile { get; set; } = new() { Leds = Board };

    private protected ScriptedI2c Bus { get; private set; }

    /// <summary>D0h points to D3h, whose last two bytes are these.</summary>
    protected static string[] Rejection(string flagsAndOpcode) => ["D0 > 83", $"D3 02 > 00 00 00 00 {flagsAndOpcode}"];

    private protected Dlpc34xx Unit(params IEnumerable<string> script) =>
        new(Bus = new ScriptedI2c(script) { Address = Profile.Address }, Clock, Profile, Log);
}
