using System.ComponentModel;
using System.Diagnostics;
using System.Globalization;
using Microsoft.Data.Sqlite;
using Station.Db;
using Station.Hosting;

namespace Station.Benchmarks;

/// <summary>What a <c>compute</c> step with a limit costs, from loading the file to the flushed verdict.</summary>
internal static class StepCost
{
    private const int Rounds = 9;

    public static async IAsyncEnumerable<Result> MeasureAsync(double scale)
    {
        var steps = (int)(2000 * scale);
        var times = await Timing.RaceAsync(Rounds, () => StationAsync(steps), () => BareAsync(steps), () => OpenHtfAsync(steps));
        var (ours, bare, openHtf) = (times[0] / steps, times[1] / steps, times[2] / steps);
        yield return new("A step", ours, "a bare prepared insert and commit", bare, "ms");
        if (double.IsNaN(openHtf))
        {
            Console.Error.WriteLine("OpenHTF was not measured, because python3 cannot import it.");
        }
        else
        {
            yield return new("A step", ours, "OpenHTF", openHtf, "ms") { AtMost = 0.2 };
        }
    }

    private static async Task<double> StationAsync(int steps)
    {
        using var folder = new ScratchFolder();
        var (sequence, data) = (Products.Computing(folder.Path, steps), new DataFolder(folder.Path));
        await (await data.OpenAsync()).DisposeAsync();
        Tester? tester = null;
        var time = await Timing.MillisecondsAsync(async () =>
            await (tester = await Products.OpenAsync(sequence, data, pdfs: false)).PassAsync("U1"));
        await tester!.DisposeAsync();
        return time;
    }

    private static async Task<double> BareAsync(int steps)
    {
        using var folder = new ScratchFolder();
        await using var connection = await new DataFolder(folder.Path).OpenAsync();
        await new SqliteCommand("PRAGMA synchronous = NORMAL; PRAGMA foreign_keys = OFF", connection).ExecuteNonQueryAsync();
        await using var insert = new SqliteCommand(
            """
            BEGIN IMMEDIATE;
            INSERT INTO steps (run, position, attempt, name, action, phase, verdict, seconds)
            VALUES (1, @n, 0, 'm' || @n, 'compute', 'steps', 'pass', 0.001);
            INSERT INTO quantities (key, name, unit, limits) VALUES (@n, 'm' || @n, '', '{"min":0,"max":99999}');
            INSERT INTO measurements (run, position, attempt, ordinal, quantity, kind, number, verdict)
            VALUES (1, @n, 0, 0, @n, 1, @n + 0.5, 'pass');
            COMMIT
            """,
            connection);
        var number = insert.Parameters.Add("@n", SqliteType.Integer);
        return await Timing.MillisecondsAsync(async () =>
        {
            for (var step = 0; step < steps; step++)
            {
                number.Value = step;
                await insert.ExecuteNonQueryAsync();
            }
        });
    }

    /// <summary>NaN where it cannot be run. The script times itself, so starting Python is not counted.</summary>
    private static async Task<double> OpenHtfAsync(int steps)
    {
        try
        {
            string[] arguments = [Path.Combine(AppContext.BaseDirectory, "openhtf_steps.py"), $"{steps}"];
            using var python = Process.Start(new ProcessStartInfo("python3", arguments) { RedirectStandardOutput = true })!;
            var last = (await python.StandardOutput.ReadToEndAsync()).TrimEnd().Split('\n')[^1];
            return double.TryParse(last, CultureInfo.InvariantCulture, out var milliseconds) ? milliseconds : double.NaN;
        }
        catch (Win32Exception)
        {
            return double.NaN;
        }
    }
}
