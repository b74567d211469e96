using System.Globalization;

namespace Station.Links;

/// <summary>
/// <c>scheme://target?name=value&amp;name=value</c>, taken apart. <see cref="Uri"/> will not do: it folds the case of what it takes
/// for a host, and an adapter's serial number stands there.
/// </summary>
internal sealed class UrlParts
{
    private readonly string text;
    private readonly string example;
    private readonly Dictionary<string, string> parameters = [];
    private readonly List<string> asked = [];

    public UrlParts(string text, string example)
    {
        (this.text, this.example) = (text, example);
        var sides = (text.Split(':', 2) is [_, ['/', '/', .. var rest]] ? rest : throw Refusal("'://' is missing")).Split('?', 2);
        Target = sides[0];
        foreach (var parameter in sides.Skip(1).SelectMany(query => query.Split('&')))
        {
            if (parameter.Split('=', 2) is not [var name, var value])
            {
                throw Refusal($"a parameter is name=value, not '{parameter}'");
            }

            if (!parameters.TryAdd(name, value))
            {
                throw Refusal($"'{name}' is given twice");
            }
        }
    }

    public string Target { get; }

    /// <summary>Refuses any parameter that <paramref name="read"/> did not ask for.</summary>
    public T ReadWith<T>(Func<UrlParts, T> read)
    {
        var url = read(this);
        return parameters.Keys.Except(asked).FirstOrDefault() is not { } unknown ? url : throw Refusal(
            $"it has no parameter '{unknown}'"
            + (asked.Count == 0 ? "" : $", only {string.Join(" and ", asked.Order(StringComparer.Ordinal))}"));
    }

    public string? Text(string name)
    {
        asked.Add(name);
        return parameters.GetValueOrDefault(name);
    }

    public int? Integer(string name, int least, int most) => Text(name) is { } value ? Integer(name, value, least, most) : null;

    public int Integer(string name, string value, int least, int most) =>
        int.TryParse(value, NumberStyles.None, CultureInfo.InvariantCulture, out var number) && number >= least && number <= most
            ? number
            : throw Refusal($"{name} is a whole number from {least} to {most}, not '{value}'");

    public T? Choice<T>(string name) where T : struct, Enum
    {
        var choices = Enum.GetValues<T>().ToDictionary(choice => choice.ToString().ToLowerInvariant());
        return Text(name) is not { } value ? null
            : choices.TryGetValue(value, out var chosen) ? chosen
            : throw Refusal($"{name} is one of {string.Join(", ", choices.Keys)}, not '{value}'");
    }

    public int NumberAfter(string prefix) => Target.StartsWith(prefix, StringComparison.Ordinal)
        ? Integer($"what follows {prefix}", Target[prefix.Length..], 0, 9999)
        : throw Refusal($"its path starts with {prefix}, after a third slash");

    public FormatException Refusal(string cause) => new($"'{text}' is not a link: {cause}. Write it like {example}.");
}
