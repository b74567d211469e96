using System.CommandLine;
using Station.Domain;
using Station.Hosting;

namespace Station.Cli;

internal static class CheckCommand
{
    private static readonly Option<bool> Faults = new("--faults")
    {
        Description = "Also run it against every simulated defect. Exits 1 if one gets through.",
    };

    public static Command Create()
    {
        var command = new Command("check", "Find the mistakes in a sequence and its station file.")
        {
            Common.Sequence, Faults, Common.Config, Common.Seed,
        };
        command.SetAction((args, _) => RunAsync(args));
        return command;
    }

    private static async Task<int> RunAsync(ParseResult args)
    {
        var path = args.GetRequiredValue(Common.Sequence);
        var setup = Setup.LoadAnySocket(path, args.GetValue(Common.Config));
        var (file, sequence, screen) = (setup.File, setup.File.Sequence, args.Screen());
        var quantities = sequence.Steps.SelectMany(step => step.Measures.Values).ToList();

        screen.Line($"{path} is sound: {sequence.Product} version {sequence.Source.Version}, {sequence.Steps.Count} steps, "
            + $"{quantities.Count} measurements, {quantities.Count(quantity => quantity.Limit is not null)} with limits.");
        List<string> whyOnlySimulated =
            [.. file.WhyOnlySimulated, .. setup.Station.Sockets.Keys.Select(setup.WhyNotWired).OfType<string>()];
        foreach (var warning in setup.Warnings.Concat(whyOnlySimulated.Select(reason => $"Runs only simulated: {reason}")))
        {
            screen.Warn(warning);
        }

        if (args.GetValue(Faults))
        {
            return await CheckFaultsAsync(args, setup);
        }

        var measurements = quantities.Select(quantity => new { quantity.Name, quantity.Unit, quantity.Limit });
        args.Print(new { sequence.Product, sequence.Source.Version, measurements, setup.Warnings, whyOnlySimulated }, _ => { });
        return ExitCode.Success;
    }

    private static async Task<int> CheckFaultsAsync(ParseResult args, Setup setup)
    {
        var coverage = await FaultCoverage.FindAsync(setup, args.GetValue(Common.Seed));
        args.Print(coverage.Trials.Select(trial => new { Fault = trial.Fault.Name, trial.Verdict, trial.CaughtBy }), screen => screen.Table(
            ["Defect", "Verdict", "Caught by", "What it is"],
            coverage.Trials.Select(trial => new[]
            {
                trial.Fault.Name, Screen.Word(trial.Verdict), trial.CaughtBy ?? Screen.Warning("NOTHING"),
                Screen.Dim(trial.Fault.Description),
            })));

        var escapes = coverage.Trials.Where(trial => trial.Verdict == Verdict.Pass).Select(trial => trial.Fault.Name).ToList();
        if (coverage.GoodUnit.Verdict != Verdict.Pass)
        {
            Screen.Errors.Complain(
                $"A good unit does not pass either, so this proves nothing. {RunText.Causes(coverage.GoodUnit).First()}");
            return ExitCode.Fail;
        }

        if (setup.Family?.Faults.Except(coverage.Trials.Select(trial => trial.Fault)).ToList() is [_, ..] others)
        {
            var names = string.Join(", ", others.Select(fault => fault.Name));
            args.Screen().Line($"Not tried, since they do not apply or this sequence does not look for them: {names}.");
        }

        args.Screen().Line(escapes is []
            ? $"A good unit passes, and none of the {coverage.Trials.Count} defects does."
            : Screen.Warning($"These defects would pass: {string.Join(", ", escapes)}."));
        return escapes is [] ? ExitCode.Success : ExitCode.Fail;
    }
}
