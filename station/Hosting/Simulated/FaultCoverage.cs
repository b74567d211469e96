using Station.Domain;
using Station.Executive;
using Station.Sequences;
using Station.Simulation;

namespace Station.Hosting;

/// <param name="CaughtBy">The first step that did not pass, "socket" if it was the socket's own checks, or null if nothing did.</param>
internal sealed record FaultTrial(Fault Fault, Verdict Verdict, string? CaughtBy);

/// <summary>What a sequence makes of a good unit, and of each simulated defect. Nothing of this is kept.</summary>
internal sealed record FaultCoverage(RunRecord GoodUnit, IReadOnlyList<FaultTrial> Trials)
{
    public static async Task<FaultCoverage> FindAsync(Setup setup, int seed)
    {
        var good = await TryAsync(setup, seed, []);
        List<FaultTrial> trials = [];
        foreach (var fault in setup.Family?.DefectsFor(setup.File) ?? [])
        {
            var run = await TryAsync(setup, seed, [fault]);
            var step = run.Steps.FirstOrDefault(step => step.Verdict is not (Verdict.Pass or Verdict.Skipped));
            var caughtBy = run.Verdict == Verdict.Pass ? null : step is { Verdict: not Verdict.NotRun } ? step.Name : "socket";
            trials.Add(new(fault, run.Verdict, caughtBy));
        }

        return new(good, trials);
    }

    /// <summary>Each trial has a socket and a history of its own, so that none can help or hinder the next.</summary>
    private static async Task<RunRecord> TryAsync(Setup setup, int seed, Fault[] faults)
    {
        using var scratch = new ScratchFolder();
        var options = new TesterOptions(new(scratch.Path)) { Simulation = new(seed, new SimulatedClock()), WritesReports = false };
        await using var tester = await Tester.OpenAsync(Unattended(setup), options, _ => { });
        var pastStationRules = new Override("check", "A trial tests the sequence, and not the station.");
        return await tester.TestAsync(new Unit(setup.Family?.SampleSerial(1) ?? "1"), faults, new(), pastStationRules);
    }

    /// <summary>Prompts get whatever answer passes: a defect that only an alert operator would notice is not caught.</summary>
    private static Setup Unattended(Setup setup)
    {
        var sequence = setup.File.Sequence;
        var steps = sequence.Steps.Select(planned => planned.Step is Ask ? planned with { Step = new Agree(planned) } : planned);
        return setup with { File = setup.File with { Sequence = sequence with { Steps = [.. steps], Rules = new() } } };
    }

    private sealed class Agree(PlannedStep prompt) : IStep
    {
        public Task RunAsync(StepContext step)
        {
            var judged = prompt.Measures.GetAt(0).Value;
            var limit = judged.Limit ?? new();
            step.Measure(
                prompt.Step.Measures[0],
                limit.EqualTo ?? limit.OneOf?[0] ?? (judged.Kind == ValueKind.Number ? limit.Min ?? limit.Max ?? 1 : (Value)"any"));
            return Task.CompletedTask;
        }
    }
}
