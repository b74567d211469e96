namespace Station.Tests.Reports;

/// <summary>Runs of about the size and shape that a light engine's sequence gives.</summary>
internal static class SampleRuns
{
    public const string SequenceHash = "9f2c51d0a7b84e36c1f09a5d2e7b6c483d1a0f5e9b8c7d6e5f4a3b2c1d0e9f8a";
    public const string ImageHash = "03ddbe8847a6c5b4d3e2f1a0b9c8d7e6f5a4b3c2d1e0f9a8b7c6d5e4f3a2b1c0";
    public const string Note = "The second controller's flash was not verified: it may not be reachable over I2C.";

    public static readonly WhitePointFigure White = new("White point", new(0.3127, 0.3290), new(0.3135, 0.3301), 0.002);

    public static RunRecord Passed { get; } = Of(
        Step("power.on", Measure("idle_current", 0.41237, "A", new() { Min = 0.1, Max = 0.9 }), Measure("boot_time", 0.52, "s")) with
        {
            Phase = Phase.Setup,
        },
        Step("identify", Measure("controller", "DLPC3437", null, new() { EqualTo = "DLPC3437" })),
        Step("status", [.. Enumerable.Range(0, 22).Select(bit => Measure($"status_bit_{bit}", false, null, new() { EqualTo = false }))]),
        Step("firmware.flash", Measure("verified", true, null, new() { EqualTo = true })) with { Notes = [Note], Seconds = 96.2 },
        Step("splash.flash") with { Verdict = Verdict.Skipped },
        Step("temperature.read", Measure("temperature", 56.2, "°C", new() { Min = 15, Max = 60, WarnMax = 55 })) with
        {
            EarlierAttempts = [Step("temperature.read") with { Verdict = Verdict.Error, Message = "No answer within 2 s." }],
        },
        Step("dmd.training", [.. "abcdefgh".SelectMany(Lane)]) with { Figures = [Training(30)] },
        Step("white.calibrate", [.. Enumerable.Range(0, 18).Select(n => Measure($"reading_{n}", 401.5 + n, "lm"))])
            with
        { Figures = [White] },
        Step("efficacy", Measure("efficacy", 14.25, "lm/W", new() { Min = 12 })) with { Do = "compute" },
        Step("power.off") with { Phase = Phase.Teardown });

    public static RunRecord Failed { get; } = Of(
        Passed.Steps[0],
        Step("dmd.training", Measure("pair_c_width", 12, null, new() { Min = 20 })) with { Figures = [Training(12)] },
        Step("white.calibrate", Measure("colour_error", 0.00200004, null, new() { Max = 0.002 })) with
        {
            Message = "Blue is too weak to reach the target.",
            Figures = [White with { Measured = new(0.42, 0.52) }],
        },
        new("efficacy", "compute", Phase.Steps));

    public static RunRecord Of(params StepRecord[] steps) => new RunRecord
    {
        Id = Guid.Parse("019cad8e-7c00-7a31-9d52-6f1b0c4e8a77"),
        Serial = "LE26110042",
        Lot = "L2611A",
        Part = "OE47-B",
        Product = "LE-3310",
        Operation = "test",
        Station = "EOL-1",
        Socket = "A",
        Operator = "E1042",
        Simulated = false,
        Started = new(2026, 3, 2, 8, 0, 0, TimeSpan.FromHours(8)),
        Software = "0.1.0",
        Sequence = new("3", SequenceHash, "", [new("engine.img", ImageHash, 1_048_576)]),
        Identity = new Dictionary<string, string> { ["controller"] = "DLPC3437", ["firmware"] = "8.1.2" },
        Instruments = new Dictionary<string, string> { ["supply"] = "ACME,PS-3005,40211,1.04", ["colorimeter"] = "CL-200A" },
        Steps = steps,
    }.End(Ending.Completed, 118.4);

    public static StepRecord Step(string name, params Measurement[] measurements) => new(name, name, Phase.Steps)
    {
        Verdict = measurements.All(measurement => measurement.Verdict == Verdict.Pass) ? Verdict.Pass : Verdict.Fail,
        Seconds = 0.25,
        Measurements = measurements,
    };

    public static Measurement Measure(string name, Value value, string unit = null, Limit limit = null) =>
        new(name, value, unit, limit, limit?.Admits(value) ?? value.IsUsable ? Verdict.Pass : Verdict.Fail);

    private static IEnumerable<Measurement> Lane(char pair) =>
    [
        Measure($"pair_{pair}_width", 30, null, new() { Min = 20 }),
        Measure($"pair_{pair}_margin", 14, null, new() { Min = 5 }),
        Measure($"pair_{pair}_chosen", 24),
    ];

    private static WindowsFigure Training(int widthOfC) => new("DMD training", 20,
    [
        .. "ABCDEFGH".Select((pair, index) =>
        {
            var (low, width) = (7 + index * 5 % 7, pair == 'C' ? widthOfC : 30);
            var verdict = pair == 'H' ? Verdict.Skipped : width < 20 ? Verdict.Fail : Verdict.Pass;
            var profile = (new string('F', low) + new string('P', width)).PadRight(51, 'F');
            return new Window($"Pair {pair}", low, low + width - 1, low + width / 2, profile, verdict);
        }),
    ]);
}
