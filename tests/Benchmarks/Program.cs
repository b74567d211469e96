using System.CommandLine;
using System.Globalization;
using Station.Benchmarks;

CultureInfo.DefaultThreadCurrentCulture = CultureInfo.InvariantCulture;

// Each takes the share of its published size to run at.
var benchmarks = new OrderedDictionary<string, Func<double, IAsyncEnumerable<Result>>>
{
    ["cycle"] = Cycle.MeasureAsync,
    ["white"] = WhiteReadings.MeasureAsync,
    ["sockets"] = FourSockets.MeasureAsync,
    ["reflash"] = Reflash.MeasureAsync,
    ["step"] = StepCost.MeasureAsync,
    ["turnaround"] = Turnaround.MeasureAsync,
    ["history"] = GrowingHistory.MeasureAsync,
    ["latency"] = StepLatency.MeasureAsync,
    ["memory"] = LongShift.MeasureAsync,
    ["input"] = GrowingInput.MeasureAsync,
    ["drain"] = Drain.MeasureAsync,
};

var names =
    new Argument<string[]>("NAME") { Description = "The benchmarks to run. All by default." }.AcceptOnlyFromAmong([.. benchmarks.Keys]);
var scale = new Option<double>("--scale") { Description = "Run at this share of the published sizes.", DefaultValueFactory = _ => 1 };
var root = new RootCommand("Measures Station's figures, each as a ratio to something measured in the same run.") { names, scale };
root.SetAction(async (parsed, _) =>
{
    foreach (var name in parsed.GetValue(names) is [_, ..] chosen ? chosen : [.. benchmarks.Keys])
    {
        await foreach (var result in benchmarks[name](parsed.GetValue(scale)))
        {
            Console.WriteLine($"{name,-11} {result}");
        }
    }
});
return await root.Parse(args).InvokeAsync();
