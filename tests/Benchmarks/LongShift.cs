using Station.Hosting;

namespace Station.Benchmarks;

/// <summary>The resident memory of one <c>station run</c> process as it tests simulated units, with PDFs and without.</summary>
internal static class LongShift
{
    private const double Mebibyte = 1 << 20;

    public static IAsyncEnumerable<Result> MeasureAsync(double scale) => MeasureAsync(scale, []).Concat(MeasureAsync(scale, ["--no-pdf"]));

    private static async IAsyncEnumerable<Result> MeasureAsync(double scale, string[] options)
    {
        using var folder = new ScratchFolder();
        var (early, late) = ((int)(500 * scale), (int)(10_000 * scale));
        using var station = Timing.StartStation(
            ["run", Products.WithoutFlashing(folder.Path), "--simulate", "--json", "--data", folder.Path, .. options]);
        var resident = new double[late + 1];
        for (var unit = 1; unit <= late; unit++)
        {
            await station.StandardInput.WriteLineAsync(Products.Serial(unit));
            _ = await station.StandardOutput.ReadLineAsync() ?? throw new InvalidOperationException($"It ended at unit {unit}.");
            station.Refresh();
            resident[unit] = station.WorkingSet64 / Mebibyte;
        }

        station.StandardInput.Close();
        await station.WaitForExitAsync();

        // The highest of the units before each mark, since memory rises and falls with each collection.
        var (first, last) = (resident[(early * 4 / 5)..(early + 1)].Max(), resident[^(early / 5 + 1)..].Max());
        var figure = string.Join(' ', [$"Memory at unit {late:N0}", .. options]);
        yield return new(figure, last, $"unit {early:N0}", first, "MiB") { AtMost = 1.1 };
        yield return new(figure, last, "the limit", 120, "MiB") { AtMost = 1 };
    }
}
