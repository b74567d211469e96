using System.CommandLine;
using Station.Db;
using Station.Domain;

namespace Station.Cli;

internal static class ShowCommand
{
    public static Command Create()
    {
        var command = new Command("show", "Show a unit's whole history.") { Common.Serial }.WithFilters();
        command.SetAction((args, _) => RunAsync(args));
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

    private static async Task<int> RunAsync(ParseResult args)
    {
        var runs = await RunsAsync(args);
        args.Print(new { runs[0].Serial, runs }, screen =>
        {
            foreach (var (index, run) in runs.Index())
            {
                screen.Heading(run);
                screen.Line(Screen.Dim($"Run {index + 1} of {runs.Count}, {run.Started:yyyy-MM-dd HH:mm:ss 'UTC'zzz}, station {run.Station}, "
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
