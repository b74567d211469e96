using Station.Devices;
using Station.Domain;
using Station.Executive;

namespace Station.Sequences;

/// <summary>
/// Takes the operator through the module's own alignment or biphase adjustment, and confirms after a reboot that the result was
/// saved. Only the last "next" saves. On Stop or a timeout, whoever next talks to the module leaves the adjustment unsaved.
/// </summary>
/// <param name="aims">What the operator is to do at each stage.</param>
internal sealed class GuideAdjustment(EasyMode mode, DeviceCommand setting, IReadOnlyList<string> aims, Settings with) : IStep
{
    private const string Next = "next", GiveUp = "give up";

    private static readonly string[] AlignmentAims =
    [
        .. from move in (string[])["red 2 onto red 1", "green 2 onto green 1", "green onto red", "blue onto red"]
           from direction in (string[])["up", "right"]
           select $"Bring {move}: plus is {direction}.",
    ];

    private static readonly string[] BiphaseAims = ["Make the vertical lines single: plus is right."];

    public static readonly StepType[] Types =
    [
        TypeOf(Cxn0102Commands.EasyAlignment, Cxn0102Commands.Alignment, AlignmentAims),
        TypeOf(Cxn0102Commands.EasyBiphase, Cxn0102Commands.Biphase, BiphaseAims),
    ];

    private static readonly OrderedDictionary<string, int> Moves =
        new() { ["plus"] = 1, ["minus"] = -1, ["big plus"] = 5, ["big minus"] = -5 };

    private readonly int mostAnswers = with.Optional("max_answers")?.Integer(mode.Stages, 10_000) ?? 50 * mode.Stages;
    private readonly Quantity saved = Quantity.Check($"{mode.Name}_saved");
    private readonly Dictionary<string, Quantity> results =
        setting.Reply.Named.ToDictionary(field => field.Name, field => new Quantity($"adjusted_{field.Name}", field.Unit));

    public IReadOnlyList<Quantity> Measures => [.. results.Values, saved];

    public TimeSpan Timeout => TimeSpan.FromMinutes(10);

    public async Task RunAsync(StepContext step)
    {
        var (unit, cancellation) = (step.Use<Cxn0102>(), step.Cancellation);
        await unit.BecomeReadyAsync(cancellation);
        if (await GuideAsync(step, unit) is { } whyNot)
        {
            await step.UncutAsync($"leaving the {mode.Name}", unit.SaveBound, () => unit.BecomeReadyAsync(cancellation));
            throw new UnitFailureException($"{whyNot} Nothing was saved.");
        }

        var chosen = await unit.ReadAsync(setting, cancellation);
        step.Report("restarting the module");
        await unit.RebootAsync(cancellation);
        var stored = await unit.ReadAsync(setting, cancellation);
        foreach (var (name, quantity) in results)
        {
            step.Measure(quantity, stored[name]);
        }

        step.Measure(saved, stored.SequenceEqual(chosen));
    }

    private static StepType TypeOf(EasyMode mode, DeviceCommand setting, string[] aims) =>
        new($"{mode.Name}.adjust", source => new GuideAdjustment(mode, setting, aims, source.With), typeof(Cxn0102));

    /// <returns>Why the adjustment was not finished, or null if it was.</returns>
    private async Task<string?> GuideAsync(StepContext step, Cxn0102 unit)
    {
        var (stage, isAtLimit) = (0, false);
        await AdvanceAsync(step, unit, isLast: false);
        for (var answers = 0; answers < mostAnswers; answers++)
        {
            var question = $"{(isAtLimit ? "That is as far as it goes. " : "")}Stage {stage + 1} of {mode.Stages}. {aims[stage]}";
            var answer = (await step.AskAsync(new(PromptKind.Choose, question, [.. Moves.Keys, Next, GiveUp], null))).ToString();
            isAtLimit = false;
            if (Moves.TryGetValue(answer, out var steps))
            {
                for (var taken = 0; taken < Math.Abs(steps) && !isAtLimit; taken++)
                {
                    isAtLimit = (await unit.WriteAsync(steps > 0 ? mode.Plus : mode.Minus, [], step.Cancellation)).IsAtLimit;
                }
            }
            else if (answer != Next)
            {
                return $"The operator gave up the {mode.Name} at stage {stage + 1}.";
            }
            else if (await AdvanceAsync(step, unit, isLast: ++stage == mode.Stages))
            {
                return null;
            }
        }

        return $"The {mode.Name} was not finished in {mostAnswers} answers.";
    }

    /// <returns>Whether that finished the adjustment.</returns>
    private async Task<bool> AdvanceAsync(StepContext step, Cxn0102 unit, bool isLast)
    {
        var isFinished = false;
        await step.UncutAsync(
            $"a stage of the {mode.Name}",
            unit.SaveBound,
            async () => isFinished = (await unit.WriteAsync(mode.Next, [], step.Cancellation)).IsFinished);
        return isFinished == isLast
            ? isLast
            : throw new UnitFailureException($"The unit's {mode.Name} does not have the {mode.Stages} stages expected.");
    }
}
