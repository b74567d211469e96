using Station.Executive;

namespace Station.Sequences;

/// <summary>Asks the operator, and records the answer under the step's name. A confirmation must be answered yes.</summary>
internal sealed class Ask : IStep
{
    public static readonly StepType Type = new("prompt", source => new Ask(source));

    private const int MaxPictureBytes = 64 << 20;

    private readonly Prompt prompt;
    private readonly Quantity answer;
    private readonly ComponentLabel? component;

    private Ask(StepSource source)
    {
        var (name, with, _) = source;
        component = ComponentLabel.Read(source);
        List<string> choices = [.. with.Optional("choices")?.List().Select(choice => choice.Text()) ?? []];
        var kind = with.Optional("kind")?.Choice<PromptKind>()
            ?? (component is not null ? PromptKind.Scan : choices.Count > 0 ? PromptKind.Choose : PromptKind.Confirm);
        if (component is not null && kind != PromptKind.Scan)
        {
            with.Refuse("only 'kind: scan' takes a 'component'.");
        }

        if (kind == PromptKind.Choose ? choices.Count < 2 : choices.Count > 0)
        {
            with.Refuse("'kind: choose' needs two or more 'choices', and no other kind takes any.");
        }

        var unit = with.Optional("unit")?.Text();
        var wording = LocalTextReader.Read(with.Optional("text") ?? with.Required("message"));
        prompt = new(kind, wording.English, choices, with.Optional("picture")?.File(MaxPictureBytes)?.Path)
        {
            Wording = wording,
            Component = component?.Role,
        };
        answer = kind switch
        {
            PromptKind.Confirm => Quantity.Check(name),
            PromptKind.Number => new(name, unit),
            _ => Quantity.Text(name),
        };
    }

    public IReadOnlyList<Quantity> Measures => [answer];

    public TimeSpan Timeout => TimeSpan.FromMinutes(10);

    public async Task RunAsync(StepContext step) =>
        step.Measure(answer, component is null ? await step.AskAsync(prompt) : await component.AskAsync(step, prompt));
}
