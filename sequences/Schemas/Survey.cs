using System.Text.Json.Nodes;
using Station.Domain;

namespace Station.Sequences;

/// <summary>
/// Learns a JSON Schema from the code that reads a file, so the two cannot drift apart. The reader is run on a <see cref="Probe"/>
/// with every key there and with none, and then once more for each other answer that any of its questions could have had.
/// </summary>
internal sealed class Survey
{
    private readonly HashSet<(bool, string, string)> tried = [];
    private readonly List<Probe> readings = [];
    private bool hasGaps;

    public static JsonObject Of(Action<Settings> read) => new Survey().Add(read).Schema();

    public Survey Add(Action<Settings> read)
    {
        var trials = new Queue<Trial>(Trial.Extremes);
        while (trials.TryDequeue(out var trial))
        {
            Run(read, new(trial, ""));
            foreach (var (_, question, answer) in trial.NotTaken.Where(tried.Add))
            {
                trials.Enqueue(trial.With(question, answer));
            }
        }

        return this;
    }

    /// <summary>Takes whatever any of the readings took.</summary>
    public JsonObject Schema() => hasGaps ? [] : SchemaOf(readings);

    private static JsonObject SchemaOf(List<Probe> readings)
    {
        var choices = readings.SelectMany(each => each.Choices ?? []).Distinct().ToList();
        List<Probe> lists = [.. readings.Where(each => each.Item is not null)], maps = [.. readings.Where(each => each.Keys is not null)];
        List<JsonObject> forms =
        [
            .. readings.Select(each => each.Form).OfType<JsonObject>().DistinctBy(form => form.ToJsonString())
                .Select(form => form.DeepClone().AsObject()),
            .. choices is [] ? [] : new[] { Forms.Choice(choices) },
            .. lists is [] ? [] : new[] { ListOf(lists) },
            .. maps is [] ? [] : new[] { MapOf(maps) },
        ];
        return forms switch { [] => [], [var only] => only, _ => new() { ["anyOf"] = new JsonArray([.. forms]) } };
    }

    private static JsonObject ListOf(List<Probe> lists)
    {
        var items = SchemaOf([.. lists.Select(list => list.Item!)]);
        return lists.Select(list => list.Count).Distinct().ToList() is [{ } count]
            ? new() { ["type"] = "array", ["items"] = items, ["minItems"] = count, ["maxItems"] = count }
            : Forms.List(items);
    }

    private static JsonObject MapOf(List<Probe> maps)
    {
        var keys = maps.SelectMany(map => map.Keys!).ToLookup(entry => entry.Key, entry => entry.Value);

        // A key that is asked for only to say why it is wrong here is not one of the mapping's.
        var named = keys.Where(key => key.Key != Probe.AnyKey && (key.Any(each => each.WasRead) || !key.Any(each => each.IsRefused)));
        var required = keys.Select(key => key.Key).Where(key => maps.All(map => map.Needs(key))).ToList();
        return new()
        {
            ["type"] = required is [] ? Forms.Words("object", "null") : "object",
            ["properties"] = new JsonObject(named.Select(key => KeyValuePair.Create(key.Key, (JsonNode?)SchemaOf([.. key])))),
            ["required"] = Forms.Words(required),
            ["additionalProperties"] = keys.Contains(Probe.AnyKey) ? SchemaOf([.. keys[Probe.AnyKey]]) : false,
        };
    }

    private void Run(Action<Settings> read, Probe probe)
    {
        try
        {
            read(new(SettingsFile.Blank(), "", probe.Line, probe.AsMap()));
            readings.Add(probe);
        }
        catch (BadInputException)
        {
            // No file like this one is ever taken, so it says nothing of those that are.
        }
        catch (Exception)
        {
            // A team's own reader may trip over a stand-in. What it would have asked next is unknown, so nothing can be ruled out.
            hasGaps = true;
        }
    }
}
