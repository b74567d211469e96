using System.CommandLine;
using Station.Db;
using Station.Domain;
using Station.Reports;

namespace Station.Cli;

internal static class ShowCommand
{
    private static readonly Option<bool> Trace = new("--trace")
    {
        Description = "Print the traces that were kept of its runs that did not pass.",
    };

    public static Command Create()
    {
        var command = new Command("show", "Show a unit's whole history.") { Common.Serial, Trace }.WithFilters();
        command.SetAction((args, _) => args.GetValue(Trace) ? PrintTracesAsync(args) : RunAsync(args));
        return command;
    }

    /// <summary>The runs of the unit that the arguments name, oldest first. There is at least one.</summary>
    public static async Task<IReadOnlyList<RunRecord>> RunsAsync(ParseResult args) => await HistoryAsync(args) switch
    {
        { Runs: [] } unit =>
            throw new BadInputException($"'{unit.Serial}' has no run of its own. `station show` says what it is built into."),
        var unit => unit.Runs,
    };

    private static async Task<UnitHistory> HistoryAsync(ParseResult args)
    {
        var filter = args.Filter();
        using var records = await Records.OpenAsync(args.Store());
        return await UnitHistory.RequireAsync(records, args.GetRequiredValue(Common.Serial), filter);
    }

    private static async Task<int> PrintTracesAsync(ParseResult args)
    {
        using var records = await Records.OpenAsync(args.Store());
        List<string> traces = [];
        foreach (var run in await RunsAsync(args))
        {
            traces.AddRange(await records.TraceOfAsync(run.Id) is { } trace ? [trace] : []);
        }

        if (traces is [])
        {
            throw new BadInputException("No trace is kept of this unit: only runs that did not pass have one.");
        }

        args.Print(new { traces }, _ => traces.ForEach(Console.Out.Write));
        return ExitCode.Success;
    }

    private static async Task<int> RunAsync(ParseResult args)
    {
        var unit = await HistoryAsync(args);
        var answer = UnitAnswer.Of(unit);
        args.Print(answer.Json, screen =>
        {
            foreach (var (index, run) in unit.Runs.Index())
            {
                screen.Heading(run);
                screen.Line(Screen.Dim(
                    $"Run {index + 1} of {unit.Runs.Count}, {run.Started:yyyy-MM-dd HH:mm:ss 'UTC'zzz}, station {run.Station}, "
                    + $"socket {run.Socket}{(run.Operator is null ? "" : $", operator {run.Operator}")}, id {run.Id}"));
                foreach (var fact in UnitAnswer.Facts(unit, run).Rows.Skip(1))
                {
                    screen.Line(Screen.Dim($"  {fact[0].Text}, {fact[1].Text}: {fact[2].Text}"));
                }

                foreach (var attempt in run.Steps.SelectMany(step => step.EarlierAttempts.Append(step)))
                {
                    screen.Step(attempt, everything: true);
                }

                screen.Conclusion(run);
                screen.Line();
            }

            screen.Show(UnitAnswer.Summary(unit));
        });
        return ExitCode.Success;
    }
}
