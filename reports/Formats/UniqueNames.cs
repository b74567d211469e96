namespace Station.Reports;

/// <summary>Tells repeats of a name apart: <c>Ripple</c>, then <c>Ripple #2</c>.</summary>
internal sealed class UniqueNames
{
    private readonly Dictionary<string, int> uses = [];

    public string Next(string name)
    {
        var unique = name;
        while (!uses.TryAdd(unique, 1))
        {
            unique = $"{name} #{++uses[name]}";
        }

        return unique;
    }
}
