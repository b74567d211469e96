using System.Buffers.Binary;
using Station.Executive;
using Station.Simulation;

namespace Station.Tests.Sequences;

public sealed class WhiteTests : IDisposable
{
    private const string D65 = "  - { do: white.calibrate, with: { x: 0.3127, y: 0.3290, lumens: 400 } }\n";
    private const string Primaries = "primaries: { red: [0.690, 0.308], green: [0.330, 0.630], blue: [0.150, 0.030] }\n";
    private const string Store = "  - do: calibration.store\n";

    private static readonly Chromaticity D65Point = new(0.3127, 0.3290);

    private readonly EngineRig rig = new();

    // The simulator's own noise-free light at the end of the last calibration.
    private Tristimulus truth;

    public void Dispose() => rig.Dispose();

    [Fact]
    public async Task A_population_of_good_units_passes_in_about_two_readings_and_is_truly_in_tolerance()
    {
        List<(bool Passed, bool InTolerance, double Readings)> units = [];
        for (var number = 0; number < 150; number++)
        {
            rig.Bench.Insert($"LE{number:D8}", $"L{number / 25}", []);
            var run = await RunAsync(
                D65.Replace("400", "400, looks: [0, 1, 2]", StringComparison.Ordinal) + Store, top => Primaries + top);
            var inTolerance = truth.Chromaticity.DistanceTo(D65Point) <= 0.002 && Math.Abs(truth.Y - 400) <= 8;
            units.Add((run.Verdict == Verdict.Pass, inTolerance, run.Number("white_readings")));
        }

        Assert.All(units, unit => Assert.Equal((true, true), (unit.Passed, unit.InTolerance)));
        Assert.InRange(units.Average(unit => unit.Readings), 1, 2.2);

        // The population's mean exponents, from the reference.
        var learned = StartOf(await RunAsync(D65.Replace("400", "400, looks: [0, 1, 2]", StringComparison.Ordinal)));
        Assert.Equal(40, learned.LearnedFrom);
        Assert.All(learned.Exponents.Zip([0.85, 0.65, 0.78]), pair => Assert.Equal(pair.Second, pair.First, tolerance: 0.03));
        rig.AssertSafelyOff();
    }

    [Fact]
    public async Task Starts_are_learned_only_from_passing_runs_of_the_same_product_and_target()
    {
        const string Failing = "  - { name: one, do: compute, with: { expression: 1 }, limits: { one: { min: 2 } } }";
        (await RunAsync(D65 + Failing)).Expect(Verdict.Fail);
        await RunAsync(D65, top => top.Replace("LE-3310", "LE-4710", StringComparison.Ordinal));
        await RunAsync(D65.Replace("400", "300", StringComparison.Ordinal));
        var first = await RunAsync(D65);
        var second = await RunAsync(D65);
        var unlearned = await RunAsync(D65.Replace("400", "400, learn: false", StringComparison.Ordinal));

        Assert.Equal((0, 1, 0), (StartOf(first).LearnedFrom, StartOf(second).LearnedFrom, StartOf(unlearned).LearnedFrom));
        Assert.Equal([first.Number("red_code"), first.Number("green_code"), first.Number("blue_code")], StartOf(second).Codes);
    }

    [Fact]
    public async Task A_learned_start_never_passes_a_ceiling_that_has_since_been_lowered()
    {
        await RunAsync(D65, top => Primaries + top);
        rig.Insert();
        var run = await RunAsync(D65, top => Primaries + top.Replace("[800, 900, 900]", "[800, 900, 200]", StringComparison.Ordinal));

        Assert.Contains("blue LED is too weak", run.Expect(Verdict.Fail).Step("white.calibrate").Message);
        Assert.Equal((200, "fallback"), (rig.Bench.Engine!.HighestCodes[2], run.Measurement("white_method").Value.Text));
    }

    [Theory]
    [InlineData("", "primaries")]
    [InlineData(Primaries, "white")]
    [InlineData("primaries: { red: [0.15, 0.03], green: [0.33, 0.63], blue: [0.69, 0.308] }\n", "fallback")]
    [InlineData("primaries: { red: [0.3, 0.3], green: [0.3, 0.3], blue: [0.3, 0.3] }\n", "fallback")]
    public async Task Missing_or_wrong_primaries_cost_readings_and_nothing_else(string primaries, string method)
    {
        var run = (await RunAsync(D65, top => primaries + top)).Expect(Verdict.Pass);

        Assert.Equal(method, run.Measurement("white_method").Value.Text);
        Assert.InRange(truth.Chromaticity.DistanceTo(D65Point), 0, 0.002);
        Assert.Equal(400, truth.Y, tolerance: 8);
    }

    [Fact]
    public async Task The_last_reading_is_of_the_codes_that_are_kept_and_follows_a_dark_one()
    {
        var run = (await RunAsync(D65)).Expect(Verdict.Pass);

        var lines = rig.Transfers.Where(columns => columns[2] == "W").Select(columns => columns[3]).ToList();
        var (lastCodes, isTrigger) =
            (lines.FindLastIndex(line => line.StartsWith("54 ", StringComparison.Ordinal)), new Predicate<string>(IsTrigger));
        Assert.True(lastCodes < lines.FindLastIndex(isTrigger));
        Assert.True(lines.IndexOf("52 00") < lines.FindIndex(isTrigger) && lines.FindIndex(isTrigger) < lines.IndexOf("52 07"));
        Assert.Equal([run.Number("red_code"), run.Number("green_code"), run.Number("blue_code")], Words(Hex.Bytes(lines[lastCodes])[1..]));

        // DLPA3000 with 25 mOhm: 6 A in 1024 steps.
        Assert.Equal((run.Number("red_code") + 1) * 5.859, run.Number("red_current"), tolerance: 1);

        static bool IsTrigger(string line) => line.StartsWith("02 39 39 34 30 32 31", StringComparison.Ordinal);
    }

    [Fact]
    public async Task An_unreachable_target_fails_names_the_weak_colour_and_never_passes_the_ceiling()
    {
        var run = await RunAsync(D65, top => top.Replace("[800, 900, 900]", "[800, 900, 200]", StringComparison.Ordinal));

        var message = run.Expect(Verdict.Fail).Step("white.calibrate").Message;
        Assert.Contains("blue LED is too weak", message);
        Assert.DoesNotContain("green", message);
        Assert.Equal((200, 200), (run.Number("blue_code"), rig.Bench.Engine!.HighestCodes[2]));
    }

    [Fact]
    public async Task A_target_outside_the_LEDs_gamut_fails()
    {
        var run = await RunAsync("  - { do: white.calibrate, with: { x: 0.1, y: 0.6, lumens: 100 } }");
        Assert.Contains("outside what these LEDs can mix", run.Expect(Verdict.Fail).Step("white.calibrate").Message);
    }

    [Theory]
    [InlineData("[0, 1, 2]", 2)]
    [InlineData("[0, 1]", 0)]
    public async Task A_warm_white_takes_the_permitted_look_with_the_most_red(string looks, int chosen)
    {
        // The sample firmware's looks give red 31, 30 and 42 % of the frame.
        var run = await RunAsync($"  - {{ do: white.calibrate, with: {{ x: 0.4476, y: 0.4074, lumens: 300, looks: {looks} }} }}");
        Assert.Equal(chosen, run.Expect(Verdict.Pass).Number("look"));
    }

    [Theory]
    [InlineData("{ dx: 0.01, dy: -0.005, gain: 1.25 }", "dx 0.01, dy -0.005, gain 1.25", 0.3027, 0.334)]
    [InlineData("{ matrix: [[1.25, 0, 0], [0, 1.25, 0], [0, 0, 1.25]] }", "matrix [[1.25,0,0],[0,1.25,0],[0,0,1.25]]", 0.3127, 0.329)]
    public async Task A_colour_correction_is_applied_and_recorded(string correction, string recorded, double x, double y)
    {
        var run = (await RunAsync(D65, top => $"colour_correction: {correction}\n{top}")).Expect(Verdict.Pass);

        Assert.Equal(recorded, run.Measurement("colour_correction").Value.Text);
        Assert.InRange(truth.Chromaticity.DistanceTo(new(x, y)), 0, 0.002);
        Assert.Equal(320, truth.Y, tolerance: 6.4);
    }

    [Theory]
    [InlineData(0.3127, "pass")]
    [InlineData(0.33, "fail")]
    public async Task White_can_be_measured_without_adjusting_it_and_judged_against_a_target(double x, string verdict)
    {
        var run = await RunAsync(D65 + $"  - {{ do: white.measure, prefix: seen, with: {{ x: {(Value)x}, y: 0.329, tolerance: 0.004 }} }}");

        Assert.Equal(verdict, run.Verdict.Name());
        Assert.Equal(truth.Y, run.Number("seen_lumens"), tolerance: 5);
    }

    [Fact]
    public async Task The_LEDs_have_settled_when_they_are_read()
    {
        double? celsius = null, stillToWarm = null;
        var engine = rig.Insert();
        rig.Product.WithSequence(ProductFolder.Powered + D65);
        rig.OnEvent = news =>
        {
            if (news is StepProgressed { Activity: "reading white" })
            {
                (celsius, stillToWarm) = (engine.Celsius, engine.Light.X / engine.WarmLight.X - 1);
            }
        };

        var run = await rig.RunAsync();

        Assert.Equal(celsius!.Value, run.Number("led_temperature"), tolerance: 0.1);
        Assert.InRange(stillToWarm!.Value, -0.001, 0.001);
    }

    [Fact]
    public async Task A_product_with_no_thermistor_settles_by_time()
    {
        rig.Insert(Fault.NoThermistor);
        var run = (await RunAsync(D65, top => $"controller: {{ thermistor: false }}\n{top}")).Expect(Verdict.Pass);
        Assert.DoesNotContain(run.Step("white.calibrate").Measurements, measurement => measurement.Name == "led_temperature");
    }

    [Fact]
    public async Task Every_white_point_is_stored_with_the_serial_and_confirmed_after_a_restart()
    {
        var run = await RunAsync(
            D65 + "  - { do: white.calibrate, prefix: warm, with: { x: 0.3457, y: 0.3585, lumens: 300, looks: [2] } }\n" + Store);

        // Offsets from docs/calibration-record.md.
        var record = rig.Bench.Engine!.Flash.Read(SampleFirmware.Scratchpad.Address, 64);
        run.Expect(Verdict.Pass);
        Assert.Equal("WCAL"u8.ToArray(), record[..4]);
        Assert.Equal(
            [2, run.Number("warm_red_code"), run.Number("warm_green_code"), run.Number("warm_blue_code"), 3457, 3585],
            Words(record[28..40]));
        Assert.Equal("LE26110042"u8.ToArray(), record[44..54]);
        Assert.Equal(Verdict.Pass, run.Measurement("stored_white_error_2").Verdict);
        Assert.Equal(2, rig.Transfers.Count(columns => columns[3] == "PROJ_ON=1"));
        Assert.DoesNotContain(rig.Written, bytes => bytes.StartsWith("DE 30", StringComparison.Ordinal));
    }

    [Fact]
    public async Task A_patched_batch_file_starts_the_unit_with_its_calibration()
    {
        var run = await RunAsync(D65 + "  - { do: calibration.store, with: { patch_batch_file: true } }");
        Assert.Equal(Verdict.Pass, run.Expect(Verdict.Pass).Measurement("calibration_at_start_up").Verdict);
    }

    [Fact]
    public async Task Other_data_in_the_scratchpad_is_left_alone()
    {
        rig.Insert().Flash.Program(SampleFirmware.Scratchpad.Address, [1, 2, 3, 4]);
        var run = await RunAsync(D65 + Store);

        Assert.Contains("not Station's", run.Expect(Verdict.Error).Step("calibration.store").Message);
        Assert.Equal([1, 2, 3, 4], rig.Bench.Engine!.Flash.Read(SampleFirmware.Scratchpad.Address, 4));
    }

    private static WhiteStart StartOf(RunRecord run) => run.Step("white.calibrate").Figures.OfType<WhiteSearchFigure>().Single().Start;

    private static IEnumerable<double> Words(byte[] bytes) =>
        bytes.Chunk(2).Select(word => (double)BinaryPrimitives.ReadUInt16LittleEndian(word));

    private Task<RunRecord> RunAsync(string steps, Func<string, string>? changeTop = null)
    {
        rig.Product.WithSequence((changeTop?.Invoke(ProductFolder.Powered) ?? ProductFolder.Powered) + steps);
        rig.OnEvent = news => truth = news is StepFinished { Step.Do: "white.calibrate" } ? rig.Bench.Engine!.WarmLight : truth;
        return rig.RunAsync();
    }
}
