using System.CommandLine;
using Station.Db;
using Station.Domain;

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
    public static async Task<IReadOnlyList<RunRecord>> RunsAsync(ParseResult args)
    {
        var (typed, filter, folder) = (args.GetRequiredValue(Common.Serial), args.Filter(), args.DataFolder());
        using var records = await Records.OpenAsync(folder);
        return await records.RunsOfAsync(typed, filter) is { Count: > 0 } runs ? runs
            : Label.Read(typed).Serial is { } scanned && await records.RunsOfAsync(scanned, filter) is { Count: > 0 } ofLabel ? ofLabel
            : throw new BadInputException($"{folder.Path} holds no run of '{typed}'. Check the serial, its letter case and any filters.");
    }

    private static async Task<int> PrintTracesAsync(ParseResult args)
    {
        using var records = await Records.OpenAsync(args.DataFolder());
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
        var runs = await RunsAsync(args);
        args.Print(new { runs[0].Serial, runs }, screen =>
        {
            foreach (var (index, run) in runs.Index())
            {
                screen.Heading(run);
                screen.Line(Screen.Dim(
                    $"Run {index + 1} of {runs.Count}, {run.Started:yyyy-MM-dd HH:mm:ss 'UTC'zzz}, station {run.Station}, "
                    + $"socket {run.Socket}{(run.Operator is null ? "" : $", operator {run.Operator}")}, id {run.Id}"));
                foreach (var attempt in run.Steps.SelectMany(step => step.EarlierAttempts.Append(step)))
                {
                    screen.Step(attempt, everything: true);
                }

                screen.Conclusion(run);
                screen.Line();
            }
        });
        return ExitCode.Success;
    }
}
