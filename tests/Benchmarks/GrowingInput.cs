using System.ComponentModel;
using System.Diagnostics;
using Station.Hosting;
using Station.Reports;
using Station.Tests.Support;

namespace Station.Benchmarks;

/// <summary>What a command costs on each kind of input, at a usual size, at ten times that, and at ten times that again.</summary>
internal static class GrowingInput
{
    private const int Rounds = 3;
    private const double MiB = 1 << 20;

    private static readonly Input[] Inputs =
    [
        Of("Checking a sequence", 200, "steps", (path, steps) => LargeFiles.Sequence(path, steps), "check"),
        Of("Running a sequence", 200, "steps", (path, steps) => LargeFiles.Sequence(path, steps), "run", "--simulate", "--scan", "A"),
        Of("Checking a reference unit's limits", 200, "limits", WithReference, "check"),
        Of("Checking device commands", 200, "steps", Commanding, "check"),
        Of("Scaling a picture", 640_000, "pixels", WithPicture, "check"),
        Of("Reading a program's output", 160_000, "bytes", LargeFiles.Printing, "run", "--simulate", "--scan", "A"),
        Of("Decoding a trace", 2000, "exchanges", Tracing, "decode", "dlpc3437", "--json", "--trace"),
        Of("Importing a table", 200, "runs", Logging, "import"),
        .. Enum.GetValues<FileFormat>().Select(format => new Input(
            $"Importing one run as {format.Name()}", 1000, "measurements",
            (path, size) => LargeFiles.RunAsync(path, format, size, bytes: 128), ["import"])),
    ];

    public static async IAsyncEnumerable<Result> MeasureAsync(double scale)
    {
        foreach (var input in Inputs)
        {
            var usual = (int)Math.Max(2, input.Usual * scale);
            var smaller = await CostAsync(input, usual);
            foreach (var size in (int[])[10 * usual, 100 * usual])
            {
                var (cost, figure) = (await CostAsync(input, size), $"{input.Name}, {size:#,0} {input.Unit}");
                yield return new(figure, cost.Milliseconds, "a tenth as many", smaller.Milliseconds, "ms") { AtMost = 10 };
                yield return new(figure, cost.Mebibytes, "a tenth as many", smaller.Mebibytes, "MiB") { AtMost = 10 };
                smaller = cost;
            }
        }
    }

    private static Input Of(string name, int usual, string unit, Action<string, int> write, params string[] command) =>
        new(name, usual, unit, (path, size) => Task.Run(() => write(path, size)), command);

    private static void WithReference(string path, int steps)
    {
        var limits = string.Concat(Enumerable.Range(0, steps).Select(n => $"      m{n}: {{ max: 9 }}\n"));
        LargeFiles.Write(
            path, $"rules:\n  reference:\n    serial: A\n    limits:\n{limits}{LargeFiles.Top}", steps,
            n => LargeFiles.Judged.Replace("one", $"m{n}", StringComparison.Ordinal));
    }

    private static void Commanding(string path, int steps) => LargeFiles.Write(
        path, $"device: barco\nprojector: {{ address: 1 }}\n{LargeFiles.Top}{LargeFiles.Judged}", steps - 1,
        _ => "  - { do: device.command, with: { command: key, values: { key: 1 } } }\n");

    private static void WithPicture(string path, int pixels)
    {
        File.WriteAllText(path, LargeFiles.ShowingPicture);
        LargeFiles.Picture(Path.Combine(Path.GetDirectoryName(path)!, "picture.png"), (int)Math.Sqrt(pixels), (int)Math.Sqrt(pixels));
    }

    private static void Tracing(string path, int exchanges) =>
        LargeFiles.Write(path, "", exchanges, n => $"{n}\tunit\tW\tD6\n{n}\tunit\tR\tAA 01\n");

    private static void Logging(string path, int runs) => LargeFiles.Write(
        path, "serial,started,verdict,measurement,value\n", 10 * runs, n => $"S{n / 10},{1772438400 + n / 10},pass,m{n % 10},1.5\n");

    /// <summary>The least of a few rounds, each with a data folder of its own. Processor time, and the most resident memory.</summary>
    private static async Task<(double Milliseconds, double Mebibytes)> CostAsync(Input input, int size)
    {
        using var folder = new ScratchFolder();
        var path = Path.Combine(folder.Path, "input");
        await input.Write(path, size);
        List<(double Milliseconds, double Mebibytes)> costs = [];
        for (var round = 0; round < Rounds; round++)
        {
            (double, double) cost = default;
            using var station = Timing.StartStation([.. input.Command, path, "--data", Path.Combine(folder.Path, $"{round}")]);
            station.BeginOutputReadLine();
            while (!station.WaitForExit(TimeSpan.FromMilliseconds(10)))
            {
                cost = CostSoFar(station) ?? cost;
            }

            costs.Add(station.ExitCode == 0 ? cost : throw new InvalidOperationException($"{input.Name} exited with {station.ExitCode}."));
        }

        return (costs.Min(cost => cost.Milliseconds), costs.Min(cost => cost.Mebibytes));
    }

    /// <summary>Null if it has just ended.</summary>
    private static (double, double)? CostSoFar(Process process)
    {
        try
        {
            process.Refresh();
            return process.PeakWorkingSet64 > 0 ? (process.TotalProcessorTime.TotalMilliseconds, process.PeakWorkingSet64 / MiB) : null;
        }
        catch (Exception exception) when (exception is InvalidOperationException or Win32Exception)
        {
            return null;
        }
    }

    private sealed record Input(string Name, int Usual, string Unit, Func<string, int, Task> Write, string[] Command);
}
