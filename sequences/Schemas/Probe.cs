using System.Text.Json.Nodes;

namespace Station.Sequences;

/// <summary>
/// Stands where a file's value would, and notes what a reader asks of it. Where the reader's way depends on the value, as on whether
/// a key is there, the <see cref="Trial"/> answers.
/// </summary>
internal sealed class Probe(Trial trial, string path) : YamlNode(line: 1)
{
    /// <summary>Stands for keys that are the user's own names.</summary>
    public const string AnyKey = "*";

    private readonly HashSet<string> required = [], sections = [];

    /// <summary>Null unless it was read as a mapping.</summary>
    public OrderedDictionary<string, Probe>? Keys { get; private set; }

    /// <summary>Null unless it was read as a list.</summary>
    public Probe? Item { get; private set; }

    /// <summary>How many items the list must have, if that is fixed.</summary>
    public int? Count { get; private set; }

    /// <summary>Null unless it was read as one of a few words.</summary>
    public IReadOnlyList<string>? Choices { get; private set; }

    /// <summary>The schema of the single value that it was read as.</summary>
    public JsonObject? Form { get; private set; }

    public bool IsRefused { get; set; }

    public bool WasRead => Keys is not null || Item is not null || Choices is not null || Form is not null;

    /// <summary>A section that is left out is read as empty, so it is needed if any of its own keys is.</summary>
    public bool Needs(string key) => required.Contains(key) || (sections.Contains(key) && Keys![key].required.Count > 0);

    public bool Agrees(string claim) => trial.Answer($"{path} {claim}", ["yes", "no"]) == "yes";

    public bool IsEmpty()
    {
        var isEmpty = Agrees("is empty");
        Expect(isEmpty ? Forms.Empty() : null);
        return isEmpty;
    }

    /// <summary>Empty if there is nothing to choose from.</summary>
    public string Choose(IReadOnlyList<string> choices)
    {
        // A reader may look at the text first, but only the choices will do.
        (Choices, Form) = (choices, null);
        return choices is [] ? "" : trial.Answer($"{path} is", choices);
    }

    public void Expect(JsonObject? form) => Form ??= Choices is null ? form : null;

    public Probe Items(int? count)
    {
        Count = count;
        return Item ??= new(trial, $"{path}[]");
    }

    public Probe AsMap()
    {
        Keys ??= [];
        return this;
    }

    public Probe? Optional(string key) => Child(key) is var child && child.Agrees("is given") ? child : null;

    public Probe Required(string key)
    {
        required.Add(key);
        return Child(key);
    }

    public Probe Section(string key)
    {
        sections.Add(key);
        return Child(key);
    }

    public Probe Others() => Child(AnyKey);

    private Probe Child(string key) => Keys!.TryGetValue(key, out var child) ? child : Keys[key] = new(trial, $"{path}/{key}");
}
