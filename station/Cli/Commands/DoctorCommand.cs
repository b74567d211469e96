using System.CommandLine;
using Station.Domain;
using Station.Hosting;
using Station.Sequences;
using Station.Simulation;

namespace Station.Cli;

internal static class DoctorCommand
{
    private static readonly Option<bool> Unit =
        new("--unit") { Description = "Also power the unit in the socket, read what it is, and print the settings to use." };
    private static readonly Option<double?> Volts = new("--volts")
    {
        Description = "The unit's supply. By default that of power.on in sequence.yaml beside the station file.",
    };
    private static readonly Option<double?> Amps = new("--amps") { Description = "The supply's current limit, with --volts." };

    public static Command Create()
    {
        var command = new Command("doctor", "Try every link and instrument, and say how to mend what fails.")
        {
            Common.Config, Common.Socket, Unit, Volts, Amps, Common.Simulate,
        };
        command.SetAction((args, _) => RunAsync(args));
        return command;
    }

    private static async Task<int> RunAsync(ParseResult args)
    {
        var (station, screen) = (args.FindStation(), args.Screen());
        var clock = args.GetValue(Common.Simulate) ? new SimulatedClock() : Clock.Real;
        if (station.Path is null)
        {
            throw new BadInputException($"There is no {StationFile.UsualName} in this folder. Name the station file with --config.");
        }

        station = args.GetValue(Common.Simulate) ? LightEngineFamily.Rehearsal(station, clock) : station;
        var named = args.GetValue(Common.Socket);
        List<string> sockets = named is null && !args.GetValue(Unit) ? [.. station.Sockets.Keys] : [station.SocketNamed(named)];
        var power = args.GetValue(Unit) ? PowerFor(args, station, sockets[0]) : null;

        using var signals = new Signals();
        List<Finding> findings = [];
        IReadOnlyList<string> settings = [];
        try
        {
            settings = await StationExam.RunAsync(station, sockets, power, clock, Show, signals.Cancellation);
        }
        catch (OperationCanceledException) when (signals.Cancellation.IsCancellationRequested)
        {
            return ExitCode.Aborted;
        }

        if (station.Disk.WarningFor(args.DataFolder()) is { } low)
        {
            Show(new(station.Name, "disk", Ok: false, low));
        }

        var ok = findings.TrueForAll(finding => finding.Ok);
        screen.Line(
            !ok ? $"{findings.Count(finding => !finding.Ok)} to mend."
            : findings is [] ? $"{station.Path} names no link."
            : "Everything answers.");
        foreach (var line in settings is [] ? [] : settings.Prepend("Settings for the sequence file:"))
        {
            screen.Line(line);
        }

        args.Print(new { ok, findings, settings }, _ => { });
        return ok ? ExitCode.Success : ExitCode.StationError;

        void Show(Finding finding)
        {
            findings.Add(finding);
            screen.Line(
                Screen.Word(finding.Ok ? Verdict.Pass : Verdict.Error), Screen.Bold($"{finding.Socket}  {finding.Check}: "),
                finding.Message);
        }
    }

    private static PowerSettings PowerFor(ParseResult args, StationFile station, string socket)
    {
        // HOST_IRQ is not demanded: without it the unit is waited for by time.
        if (LightEngineFixture.MissingToPower(station.Sockets[socket], PowerRule.ByTime).ToList() is [_, ..] missing)
        {
            throw new BadInputException($"{station.Path}: socket {socket} lacks what --unit needs: {string.Join(", ", missing)}.");
        }

        return (args.GetValue(Volts), args.GetValue(Amps)) switch
        {
            ( > 0 and <= 60 and { } volts, > 0 and <= 60 and { } amps) => new(volts, amps),
            (null, null) when FromSequence(station) is { } settings => settings,
            _ => throw new BadInputException("--unit needs the unit's supply: give --volts and --amps, each above 0 and at most 60."),
        };
    }

    /// <summary>An example's voltage is made up, so it is never applied to a real unit.</summary>
    private static PowerSettings? FromSequence(StationFile station) =>
        Path.Combine(Path.GetDirectoryName(station.Path) ?? "", Example.SequenceName) is var path && File.Exists(path)
        && Setup.LoadSequence(path) is var file && (station.Simulated || !file.IsExample)
            ? file.Sequence.Steps.Select(planned => planned.Step).OfType<PowerOn>().FirstOrDefault()?.Settings
            : null;
}
