using System.Text.RegularExpressions;
using Station.Db;
using Station.Executive;
using Station.Hosting;
using Station.Simulation;

namespace Station.Benchmarks;

/// <summary>The readings that a white point takes over the simulator's population, from an empty history, in lots of 25.</summary>
internal static partial class WhiteReadings
{
    private const double Area = 0.441;

    private static readonly Chromaticity D65 = new(0.3127, 0.3290);

    public static async IAsyncEnumerable<Result> MeasureAsync(double scale)
    {
        var ours = await CalibrateAsync((int)(5000 * scale), text => text);
        var plain = await CalibrateAsync(
            (int)(500 * scale), text => Primaries().Replace(text, "").Replace("looks:", "learn: false, looks:", StringComparison.Ordinal));
        var (mean, against) = (ours.Average(unit => unit.Readings), plain.Average(unit => unit.Readings));

        yield return new($"Readings (at most {ours.Max(unit => unit.Readings)})", mean, "measuring the primaries", against, "a unit")
        {
            AtMost = 2.2 / against,
        };
        yield return new("Truly in tolerance", ours.Count(unit => unit.IsTrue), "all", ours.Count, "units") { AtLeast = 0.999 };
        yield return new("Passed", ours.Count(unit => unit.Passed), "all", ours.Count, "units");
    }

    private static async Task<List<(double Readings, bool IsTrue, bool Passed)>> CalibrateAsync(int units, Func<string, string> edit)
    {
        using var folder = new ScratchFolder();
        var (path, clock, truth) = (Products.WithoutFlashing(folder.Path), new SimulatedClock(), default(Tristimulus));
        await File.WriteAllTextAsync(path, edit(await File.ReadAllTextAsync(path)));
        var (file, bench) = (Setup.LoadSequence(path), new LightEngineBench(clock, Area, seed: 0));
        using var journal = await Journal.OpenAsync(new(folder.Path), simulated: true);
        var fixture = new LightEngineFixture(file, LightEngineFamily.WiringOf(bench, Area), clock, trace: null);
        var socket = new Socket(new("EOL-1", "A", true, fixture, journal, journal, clock, news =>
            truth = news is StepFinished { Step.Do: "white.calibrate" } ? bench.Engine!.WarmLight : truth));

        List<(double, bool, bool)> results = [];
        for (var number = 0; number < units; number++)
        {
            var engine = bench.Insert(Products.Serial(number), $"L{number / 25}", []);
            var run = await socket.TestAsync(file.Sequence, new(engine.Serial, engine.Lot), new());
            results.Add((
                run.Steps.SelectMany(step => step.Measurements).Single(each => each.Name == "white_readings").Value.Number!.Value,
                truth.Chromaticity.DistanceTo(D65) <= 0.002 && Math.Abs(truth.Y / 400 - 1) <= 0.02,
                run.Verdict == Verdict.Pass));
        }

        return results;
    }

    [GeneratedRegex("\nprimaries:.*")]
    private static partial Regex Primaries();
}
