using System.Text.RegularExpressions;
using Station.Db;
using Station.Executive;
using Station.Hosting;
using Station.Sequences;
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

    /// <summary>The DLPC3437 example.</summary>
    public static string WithFlashing(string folder)
    {
        Example.Write(Family.Named("dlpc3437"), folder);
        return Path.Combine(folder, Example.SequenceName);
    }

    /// <summary>The same, less its two flashing steps.</summary>
    public static string WithoutFlashing(string folder)
    {
        var path = WithFlashing(folder);
        File.WriteAllText(path, Flashing().Replace(File.ReadAllText(path), ""));
        return path;
    }

    public static string Serial(int number) => $"LE{number:D8}";

    /// <summary>Has enough units pass, in simulated time, for calibration to have learned its start.</summary>
    public static async Task TeachAsync(string sequence, DataFolder data)
    {
        await using var tester = await OpenAsync(sequence, data, pdfs: false);
        for (var unit = 0; unit < WhiteLessons.Runs; unit++)
        {
            await tester.PassAsync(Serial(9000 + unit));
        }
    }

    public static Task<Tester> OpenAsync(string sequence, DataFolder data, bool pdfs, Action<SocketEvent>? publish = null) =>
        Tester.OpenAsync(
            Setup.Load(sequence, stationFile: null, socket: null),
            new(data) { Simulation = new(0, new SimulatedClock()), WritesReports = pdfs },
            publish ?? (_ => { }));

    public static async Task<RunRecord> PassAsync(this Tester tester, string serial) =>
        RequirePass(await tester.TestAsync(new Unit(serial), [], new()));

    /// <summary>A figure from a run that did not pass would be of less work than was claimed.</summary>
    public static RunRecord RequirePass(RunRecord run) =>
        run.Verdict == Verdict.Pass ? run : throw new InvalidOperationException($"{run.Serial} did not pass: {RecordJson.Write(run)}");

    [GeneratedRegex(@"  - do: (firmware|splash)\.flash\n(    .*\n)*")]
    private static partial Regex Flashing();
}
