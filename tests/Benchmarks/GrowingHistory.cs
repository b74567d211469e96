using Station.Db;
using Station.Hosting;
using Station.Reports;

namespace Station.Benchmarks;

/// <summary>The same questions about the same month, in a history of 1,000,000 runs and in one a tenth as long.</summary>
internal static class GrowingHistory
{
    private static readonly Dictionary<string, string> Month = new() { ["from"] = "2026-11-01", ["to"] = "2026-11-30", ["zone"] = "UTC" };

    public static async IAsyncEnumerable<Result> MeasureAsync(double scale)
    {
        using ScratchFolder longer = new(), shorter = new();
        var (runs, inAMonth) = ((int)(1_000_000 * scale), (int)(History.RunsInAMonth * scale));
        DataFolder[] histories =
            [await History.WriteAsync(longer.Path, runs, inAMonth), await History.WriteAsync(shorter.Path, runs / 10, inAMonth)];
        (string Name, int Rounds, Func<Records, Task> Ask)[] questions =
        [
            ("A serial", 201, async records => _ = (await records.RunsOfAsync("LE00000100", new(TimeZoneInfo.Utc)))[1]),
            ("A month's yield", 5, records => AskAsync(records, Topic.Yield)),
            ("A month's Pareto", 5, records => AskAsync(records, Topic.Failures)),
            ("A month's control chart", 5, records => AskAsync(records, Topic.Capability, measurement: "m7")),
        ];
        foreach (var (name, rounds, ask) in questions)
        {
            var times = await Timing.RaceAsync(rounds, [.. histories.Select(data => (Func<Task<double>>)(() => TimeAsync(data, ask)))]);
            yield return new($"{name} among {runs:N0} runs", times[0], "a tenth as many", times[1], "ms") { AtMost = 1.5 };
        }
    }

    private static Task<double> TimeAsync(DataFolder data, Func<Records, Task> ask) => Timing.MillisecondsAsync(async () =>
    {
        using var records = await Records.OpenAsync(data);
        await ask(records);
    });

    private static Task<Answer> AskAsync(Records records, Topic topic, string? measurement = null) =>
        new Inquiry(records, new Terms(Month.GetValueOrDefault).With(("measurement", measurement))).AnswerAsync(topic);
}
