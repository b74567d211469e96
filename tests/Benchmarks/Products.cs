using System.Text.RegularExpressions;
using Station.Db;
using Station.Executive;
using Station.Hosting;
using Station.Simulation;

namespace Station.Benchmarks;

/// <summary>The sequences that the benchmarks run, and a simulated socket to run them in.</summary>
internal static partial class Products
{
    /// <summary>So many <c>compute</c> steps, each with a limit.</summary>
    public static string Computing(string folder, int steps)
    {
        var path = Path.Combine(folder, Example.SequenceName);
        File.WriteAllLines(path, Enumerable.Range(0, steps)
            .Select(
                n => $"  - {{ name: m{n}, do: compute, with: {{ expression: {n} + 0.5 }}, limits: {{ m{n}: {{ min: 0, max: 99999 }} }} }}")
            .Prepend("product: P\nversion: 1\nsteps:"));
        return path;
    }

    /// <summary>The DLPC3437 example, less its two flashing steps.</summary>
    public static string WithoutFlashing(string folder)
    {
        Example.Write(Family.Named("dlpc3437"), folder);
        var path = Path.Combine(folder, Example.SequenceName);
        File.WriteAllText(path, Flashing().Replace(File.ReadAllText(path), ""));
        return path;
    }

    public static string Serial(int number) => $"LE{number:D8}";

    public static Task<Tester> OpenAsync(string sequence, DataFolder data, bool pdfs, Action<SocketEvent>? publish = null) =>
        Tester.OpenAsync(
            Setup.Load(sequence, stationFile: null, socket: null),
            new(data) { Simulation = new(0, new SimulatedClock()), WritesReports = pdfs },
            publish ?? (_ => { }));

    /// <summary>A figure from a run that did not pass would be of less work than was claimed.</summary>
    public static async Task<RunRecord> PassAsync(this Tester tester, string serial) =>
        await tester.TestAsync(new Unit(serial), [], new()) is var run && run.Verdict == Verdict.Pass
            ? run
            : throw new InvalidOperationException($"{serial} did not pass: {RecordJson.Write(run)}");

    [GeneratedRegex(@"  - do: (firmware|splash)\.flash\n(    .*\n)*")]
    private static partial Regex Flashing();
}
