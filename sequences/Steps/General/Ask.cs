using Station.Executive;

namespace Station.Sequences;

/// <summary>Asks the operator, and records the answer under the step's name. A confirmation must be answered yes.</summary>
internal sealed class Ask : IStep
{
    public static readonly StepType Type = new("prompt", source => new Ask(source.Name, source.With));

    private const int MaxPictureBytes = 64 << 20;

    private readonly Prompt prompt;
    private readonly Quantity answer;

    private Ask(string name, Settings with)
    {
        List<string> choices = [.. with.Optional("choices")?.List().Select(choice => choice.Text()) ?? []];
        var kind = with.Optional("kind")?.Choice<PromptKind>() ?? (choices.Count > 0 ? PromptKind.Choose : PromptKind.Confirm);
        if (kind == PromptKind.Choose ? choices.Count < 2 : choices.Count > 0)
        {
            with.Refuse("'kind: choose' needs two or more 'choices', and no other kind takes any.");
        }

        var unit = with.Optional("unit")?.Text();
        prompt = new(kind, with.Required("message").Text(), choices, with.Optional("picture")?.File(MaxPictureBytes)?.Path);
        answer = kind switch
        {
            PromptKind.Confirm => Quantity.Check(name),
            PromptKind.Number => new(name, unit),
            _ => Quantity.Text(name),
        };
    }

    public IReadOnlyList<Quantity> Measures => [answer];

    public TimeSpan Timeout => TimeSpan.FromMinutes(10);

    public async Task RunAsync(StepContext step) => step.Measure(answer, await step.AskAsync(prompt));
}
