using Station.Domain;
using Station.Executive;

namespace Station.Sequences;

/// <summary>A sequence file that has been read and found sound.</summary>
/// <param name="Uses">The capabilities that its steps ask the socket for.</param>
/// <param name="WhyOnlySimulated">Each thing that would make a real run unsafe, with its line.</param>
internal sealed record SequenceFile(
    Sequence Sequence, LabelRules Label, IDevice? Device, IReadOnlySet<Type> Uses, IReadOnlyList<string> WhyOnlySimulated,
    IReadOnlyList<string> Warnings)
{
    private const int MaxSteps = 20_000;

    /// <summary>Whether its values are made up, and must not be applied to a real unit.</summary>
    public bool IsExample { get; private init; }

    public string Path { get; private init; } = "";

    /// <inheritdoc cref="SettingsFile.Hashes"/>
    public IReadOnlyList<(string Path, string Sha256)> Hashes { get; private init; } = [];

    /// <exception cref="BadInputException">Its message lists every problem, with file and line.</exception>
    public static SequenceFile Load(string path, Library library) => SettingsFile.Read(path, root => Read(root, library));

    public static SequenceFile Read(Settings root, Library library)
    {
        var file = root.File;
        var product = root.Required("product").Text();
        var version = root.Required("version").Text();
        var operation = root.Optional("operation")?.Text() ?? "test";
        var label = ReadLabel(root.Section("label"));
        var teardownTimeout = root.Optional("teardown_timeout")?.Time(TimeSpan.FromSeconds(1), Duration.Longest)
            ?? Sequence.UsualTeardownTimeout;

        var named = root.Optional("device");
        var device = named?.Choice(library.Devices.Keys) is { } name ? library.Devices[name].Read(root) : null;
        var draft = new SequenceDraft(file, device)
        {
            Label = label,
            Advice = root.Optional("advice") is { } advice ? LocalTextReader.Read(advice) : null,
        };
        var example = root.Optional("example");
        var isExample = example?.Boolean() == true;
        if (isExample)
        {
            draft.OnlySimulated(
                example!.Line,
                "this is an example, whose made-up values could destroy a real unit. Put in your own, then remove this line.");
        }

        var steps = root.Required("steps");
        List<(Phase Phase, Setting Step)> listed =
        [
            .. (root.Optional("setup")?.List() ?? []).Select(step => (Phase.Setup, step)),
            .. steps.List().Select(step => (Phase.Steps, step)),
            .. (root.Optional("teardown")?.List() ?? []).Select(step => (Phase.Teardown, step)),
        ];
        if (listed.Count > MaxSteps)
        {
            throw file.Fatal(listed[MaxSteps].Step.Line, "the sequence has more steps than the limit of 20,000.");
        }

        if (named is not null && device is null)
        {
            // Nothing useful can be said of an unknown device's steps and settings.
            throw file.Refusal();
        }

        listed.ForEach(each => StepReader.Add(each.Step.Map("the step"), each.Phase, draft, library));
        if (file.ProblemCount == 0 && !draft.Steps.Exists(step => step.Measures.Values.Any(quantity => quantity.Limit is not null)))
        {
            steps.Refuse("the sequence judges nothing, so every unit would pass. Put limits on at least one measurement.");
        }

        var rules = RulesReader.OfSequence(root.Section("rules"), operation, draft);
        var source = new SequenceSource(version, file.Sha256, file.Text, file.NamedFiles);
        var sequence = new Sequence(product, operation, source, draft.Steps) { TeardownTimeout = teardownTimeout, Rules = rules };
        return new(sequence, label, device, draft.Uses, draft.WhyOnlySimulated, file.Warnings)
        {
            IsExample = isExample,
            Path = System.IO.Path.GetFullPath(file.Path),
            Hashes = file.Hashes,
        };
    }

    private static LabelRules ReadLabel(Settings label) => new()
    {
        Serial = label.Optional("serial")?.Pattern(),
        Lot = label.Optional("lot")?.Pattern(),
        Part = label.Optional("part")?.Pattern(),
        Separator = label.Optional("separator")?.Text(),
        Format = label.Optional("format")?.Choice<LabelFormat>(),
    };
}
