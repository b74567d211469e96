using Station.Simulation;
using Station.Tests.Hosting;

namespace Station.Tests.Faults;

/// <summary>A bench behind the real link code, which outlives each killed process and so knows what really became of the unit.</summary>
internal sealed class WiredLane(KillTally tally) : KillLane(tally)
{
    private const Abuse CutWrite = Abuse.PowerLostInFlashJob;
    private const string Label = "label: { serial: '^LE\\d{8}$' }\n";
    private const string OverI2c = Label + ProductFolder.Powered + "  - { do: firmware.flash, with: { image: engine.img } }";

    // A unit whose write was cut off does not start, so only this route can mend it.
    private static readonly string OverSpi = Label
        + ProductFolder.Powered.Replace("amps: 3", "amps: 3, boot: false").Replace("idle_current: { min: 0.1,", "standby_current: {")
        + "  - { do: firmware.flash, with: { image: engine.img, via: spi } }\n  - do: temperature.read\nteardown:\n  - do: power.off";

    private static readonly TimeSpan IntoTheWrite = TimeSpan.FromSeconds(4);

    private readonly WiredFixture fixture = new();
    private byte[] calibration = [];
    private TimeSpan? unit;
    private string? cutFlash;
    private bool wasOn;

    protected override ProductFolder Product => fixture.Product;

    private LightEngineBench Bench => fixture.Bench;

    private byte[] OnUnit => Bench.Act(() => Bench.Engine.Flash.Read(SampleFirmware.Calibration.Address, SampleFirmware.Calibration.Size));

    public override string ToString() => "bench outside the process";

    public override ValueTask DisposeAsync() => fixture.DisposeAsync();

    protected override DrivenStation Start(string command)
    {
        wasOn |= Bench.SupplyIsOn;
        Product.WithSequence(OverSpi);
        return DrivenStation.Start(command, Product, ["--no-pdf"], fixture.D2xx.Environment);
    }

    protected override async Task<Task> BeginAsync(DrivenStation station, Kill kill)
    {
        if (kill.Moment == KillMoment.Verdict || (unit is null && kill.Moment == KillMoment.Testing))
        {
            unit = await TimeAsync(() => station.TestAsync(Insert()));
        }

        switch (kill.Moment)
        {
            case KillMoment.CalibrationErased:
                Product.WithSequence(OverI2c);
                var flashing = station.TestAsync(Insert());
                await Eventually.HoldsAsync(() => flashing.IsCompleted || !OnUnit.SequenceEqual(calibration));
                Tally.Check("kills with the calibration erased from the unit", !flashing.IsCompleted, station.Process.Shown);
                await Task.Delay(kill.Fraction * IntoTheWrite);
                return flashing;
            case KillMoment.Testing:
                var testing = station.TestAsync(Insert());
                await Task.WhenAny(testing, Task.Delay(kill.Fraction * unit.Value));
                return testing;
            default:
                return Task.CompletedTask;
        }
    }

    protected override async Task JudgeRecoveryAsync(DrivenStation station, IReadOnlyList<RunRecord> interrupted)
    {
        var what = wasOn ? "units left on, and switched off by the next start" : "units left off, and still off at the next start";
        Tally.Check(what, !Bench.SupplyIsOn && !Bench.ProjOn, station.Process.Shown);
        wasOn = false;
        if (interrupted is [{ Steps: [{ Verdict: Verdict.Pass }, { Do: "firmware.flash", Verdict: Verdict.NotRun }, ..] } run])
        {
            cutFlash = run.Serial;
            var wasLost = !OnUnit.SequenceEqual(calibration);
            var verdict = await station.TestAsync(run.Serial);
            Tally.Check(
                $"retests of a cut flash that passed, and {(wasLost ? "gave the calibration back" : "kept the calibration")}",
                verdict == "pass" && OnUnit.SequenceEqual(calibration),
                $"{run.Serial} is {verdict}. {station.Shown[run.Serial].Record} {station.Process.Shown}");
        }

        // The simulator counts a write that was never finished as an abuse, and that one is the kill's own doing.
        List<Abuse> abuses = [.. Bench.Act(() => Bench.Engine.Abuses.ToList()).Except(cutFlash == Bench.Engine.Serial ? [CutWrite] : [])];
        Tally.Check("units found with no abuse but a write that the kill cut", abuses is [], string.Join(' ', abuses));
    }

    private string Insert()
    {
        var serial = Bench.Insert(NextSerial(), lot: null, []).Serial;
        calibration = OnUnit;
        return serial;
    }
}
