using Station.Domain;
using Station.Executive;

namespace Station.Sequences;

/// <summary>A sequence as far as it has been read.</summary>
/// <param name="device">Null for a sequence that needs no hardware.</param>
internal sealed class SequenceDraft(SettingsFile file, IDevice? device)
{
    private readonly List<string> onlySimulated = [];
    private readonly Dictionary<Type, PlannedStep> latest = [];

    public IDevice? Device => device;

    public LabelRules Label { get; init; } = new();

    /// <summary>For the steps that give none of their own.</summary>
    public LocalText? Advice { get; init; }

    /// <summary>The line of the prompt that asks for each component, by its role.</summary>
    public Dictionary<string, int> Components { get; } = [];

    public List<PlannedStep> Steps { get; } = [];

    /// <summary>Each measurement's kind, and the line and position of the step that takes it.</summary>
    public Dictionary<string, (ValueKind Kind, int Line, int Step)> Measured { get; } = [];

    public HashSet<Type> Uses { get; } = [];

    public IReadOnlyList<string> WhyOnlySimulated => onlySimulated;

    public void Add(PlannedStep step) => Steps.Add(latest[step.Step.GetType()] = step);

    /// <summary>The last such step so far. For steps that a sequence may have thousands of, which cannot each search all others.</summary>
    public PlannedStep? Latest<TStep>() where TStep : IStep => latest.GetValueOrDefault(typeof(TStep));

    /// <param name="wanted">The kind of value that it must give.</param>
    public Expression? Expression(Setting setting, ValueKind wanted = ValueKind.Any) =>
        setting.As(text => new Expression(text, KindOf, wanted));

    /// <summary>Notes something that is harmless in the simulator, and for which a real run is refused.</summary>
    public void OnlySimulated(int line, string reason) => onlySimulated.Add(file.At(line, reason));

    /// <summary>Notes something doubtful that is no reason to refuse the sequence.</summary>
    public void Warn(int line, string message) => file.Warn(line, message);

    private ValueKind KindOf(string name) => Measured.TryGetValue(name, out var measured)
        ? measured.Kind
        : throw new BadInputException($"no earlier step measures '{name}'. {Spelling.Suggest(name, Measured.Keys)}");
}
