using System.CommandLine;
using System.Diagnostics;
using Station.Db;
using Station.Domain;
using Station.Executive;
using Station.Hosting;
using Station.Sequences;
using Station.Simulation;

namespace Station.Cli;

/// <summary>Tests one unit, or one for each scan on standard input. The exit code is the highest that any scan earned.</summary>
internal sealed class RunCommand(ParseResult args, Tester tester, Caretaker caretaker, LiveView view, Signals signals, Override? word)
{
    private static readonly Option<string> Scan = new("--scan")
    {
        Description = "The unit's label. Without it, scans are read from standard input.",
        HelpName = "TEXT",
    };
    private static readonly Option<string> Lot = new("--lot") { Description = "The lot of labels that carry none." };
    private static readonly Option<string> Operator = new("--operator") { Description = "Who is testing.", HelpName = "ID" };
    private static readonly Option<string> Trace = new("--trace") { Description = "Add every transfer to this file.", HelpName = "FILE" };
    private static readonly Option<string[]> Fault = new("--fault")
    {
        Description = "Give the simulated unit or fixture this defect. May be repeated.",
        HelpName = "NAME",
    };
    private static readonly Option<bool> RealTime = new("--real-time") { Description = "Let simulated waits take their real time." };
    private static readonly Option<string> Override = new("--override")
    {
        Description = "Test this unit although a line rule refuses it. Needs --scan and --engineer, and goes into the audit log.",
        HelpName = "REASON",
    };

    private bool leftPromptUnasked;

    public static Command Create()
    {
        var command = new Command("run", "Test units.")
        {
            Common.Sequence, Scan, Lot, Operator, Common.Config, Common.Socket, Trace, Common.NoPdf, Common.Simulate, Fault,
            Common.Seed, RealTime, Override, Engineer.Name, ServerOption.Option,
        };
        command.SetAction((args, _) => args.LoggedAsync(log => RunAsync(args, log)));
        return command;
    }

    private static async Task<int> RunAsync(ParseResult args, StationLog log)
    {
        var setup = Setup.Load(args.GetRequiredValue(Common.Sequence), args.GetValue(Common.Config), args.GetValue(Common.Socket));
        var options = new TesterOptions(args.DataFolder())
        {
            Simulation = SimulationOf(args),
            Server = args.Server(),
            TracePath = args.GetValue(Trace),
            WritesReports = !args.GetValue(Common.NoPdf),
            Reloads = args.GetValue(Scan) is null,
        };
        var word = await OverrideOfAsync(args);

        foreach (var warning in setup.Warnings)
        {
            Screen.Errors.Line(Screen.Warning(warning));
        }

        using var signals = new Signals();
        var input = new InputLines();
        var view = new LiveView(args.Screen(), input);
        if (setup.File.Sequence.Steps.Any(planned => planned.Step is Ask))
        {
            input.Listen();
        }

        Courier? courier = null;
        try
        {
            await using var tester = await view.WatchAsync(Tester.OpenAsync(setup, options, news =>
            {
                log.Hear(setup.Socket, news);
                view.Publish(news);
            }));
            courier = Courier.Start(options.Data, options.Server, setup.Station);
            var command = new RunCommand(args, tester, new(options.Data, setup.Station.Disk, TimeProvider.System), view, signals, word);
            return await (args.GetValue(Scan) is { } scan ? command.TestAsync(scan) : command.TestEachAsync(input));
        }
        finally
        {
            await view.CatchUpAsync();
            await DeliveryText.FinishAsync(courier);
        }
    }

    private static async Task<Override?> OverrideOfAsync(ParseResult args) => (args.GetValue(Override), args.GetValue(Scan)) switch
    {
        (null, _) when args.GetValue(Engineer.Name) is null => null,
        (null, _) => throw new BadInputException("--engineer is for an override. Add --override REASON, or leave it out."),
        (_, null) => throw new BadInputException("An override is for one unit. Name it with --scan."),
        var (reason, _) => await Engineer.WordAsync(args, reason, args.GetValue(Common.Sequence)),
    };

    private static SimulationOptions? SimulationOf(ParseResult args) => args.Simulates(Fault, Common.Seed, RealTime)
        ? new(args.GetValue(Common.Seed), args.GetValue(RealTime) ? Clock.Real : new SimulatedClock())
        {
            Faults = args.GetValue(Fault) ?? [],
        }
        : null;

    private async Task<int> TestEachAsync(InputLines input)
    {
        int? highest = null;
        (string Scan, long Ended) last = ("", 0);
        while (await NextAsync(input) is { } line)
        {
            if (Domain.Scan.IsBlank(line.Text))
            {
                continue;
            }

            // A label scanned while the socket was busy is either the same one twice, or a unit that is not in the socket.
            if (line.Arrived < last.Ended && (InputLines.IsTerminal || (line.FollowsBareReturn && line.Text == last.Scan)))
            {
                args.Screen().Line(Screen.Warning($"Ignored '{line.Text}', which was scanned during the last run."));
                continue;
            }

            if (leftPromptUnasked && !InputLines.IsTerminal)
            {
                Screen.Errors.Complain(
                    $"Reading stopped at '{line.Text}': it may be a scan, or an answer that the last run never asked for.");
                return Math.Max(highest ?? 0, ExitCode.BadInput);
            }

            highest = Math.Max(highest ?? 0, await TestAsync(line.Text));
            last = (line.Text, Stopwatch.GetTimestamp());
        }

        return signals.Cancellation.IsCancellationRequested && !InputLines.IsTerminal ? ExitCode.Aborted
            : highest ?? throw new BadInputException("No unit was scanned. Give --scan TEXT, or one scan a line on standard input.");
    }

    private async Task<InputLine?> NextAsync(InputLines input)
    {
        if (InputLines.IsTerminal && !signals.Cancellation.IsCancellationRequested)
        {
            args.Screen().Line(Screen.Dim("Scan a unit. Ctrl-C ends."));
        }

        try
        {
            return await input.NextAsync(signals.Cancellation);
        }
        catch (OperationCanceledException)
        {
            return null;
        }
    }

    private async Task<int> TestAsync(string scan)
    {
        foreach (var concern in (await caretaker.LookAsync()).Concerns)
        {
            Screen.Errors.Warn(concern.Message);
        }

        try
        {
            var run = await view.WatchAsync(tester.TestAsync(scan, args.GetValue(Lot), args.GetValue(Operator), signals.Stop, word));
            args.Print(run, _ => { });
            leftPromptUnasked = run.Steps.Any(step => step.Do == Ask.Type.Do && step.Verdict == Verdict.NotRun);
            await AdviseAsync(run);
            return ExitCode.Of(run.Verdict);
        }
        catch (Exception exception) when (exception is BadInputException or StationFaultException or RuleRefusedException)
        {
            Screen.Errors.Complain(exception.Message);
            return ExitCode.OfRefusal(exception);
        }
    }

    /// <summary>Says what to do with the unit, and what the socket needs before its next one.</summary>
    private async Task AdviseAsync(RunRecord run)
    {
        if (tester.Sequence.AdviceFor(run) is { } advice)
        {
            args.Screen().Line("  ", Screen.Bold(advice.English));
        }

        try
        {
            var condition = await tester.ConditionAsync();
            foreach (var breach in condition.Blocks.Concat(condition.Warnings))
            {
                args.Screen().Line(Screen.Warning(breach.Message));
            }
        }
        catch (StationFaultException unreadable)
        {
            // The verdict stands, and so does its exit code.
            Screen.Errors.Complain(unreadable.Message);
        }
    }
}
