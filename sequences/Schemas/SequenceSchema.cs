using System.Text.Json.Nodes;
using Station.Domain;
using Station.Executive;

namespace Station.Sequences;

/// <summary>
/// The JSON Schema of a sequence file, for a library's steps and devices. Each part is surveyed by itself. They are joined here, so
/// that <c>device</c> decides the keys and steps, and <c>do</c> the settings under <c>with</c>.
/// </summary>
internal static class SequenceSchema
{
    private const string NoDevice = "none";

    public static JsonObject Of(Library library)
    {
        var bare = library with { Steps = [], Devices = library.Devices.Clear() };
        var schema = Survey.Of(root => SequenceFile.Read(root, bare));
        var keys = schema["properties"]!.AsObject();
        keys["device"] = Forms.Choice(library.Devices.Keys);
        keys["rules"]!["properties"]!["reference"]!["properties"]!["limits"]!["additionalProperties"] = Reference("limit");
        foreach (var phase in Names.All<Phase>())
        {
            keys[phase] = Forms.List(Reference("step"));
        }

        var definitions = new JsonObject
        {
            ["limit"] = Survey.Of(limit => LimitReader.Read(limit, ValueKind.Any)),
            ["step"] = AnyStep(bare),
            [$"step-{NoDevice}"] = StepsOf(library, [null]),
        };
        var noDevice = new JsonObject { ["not"] = new JsonObject { ["required"] = Forms.Words("device") } };
        JsonArray cases = [Case(noDevice, TopOfFile(Survey.Of(_ => { }), keys, NoDevice))];
        foreach (var (name, type) in library.Devices)
        {
            List<IDevice?> variants = [];
            var own = Survey.Of(root => variants.Add(type.Read(root)));
            definitions[$"step-{name}"] = StepsOf(library, variants);
            cases.Add(Case(Is("device", name), TopOfFile(own, keys, name)));
        }

        schema.Remove("additionalProperties");
        (schema["allOf"], schema["definitions"]) = (cases, definitions);
        return schema;
    }

    private static JsonObject AnyStep(Library bare)
    {
        var step = Survey.Of(entry => StepReader.Add(entry, Phase.Steps, new(entry.File, null), bare.With(Wait.Type)));
        var keys = step["properties"]!;
        (keys["do"], keys["with"], step["required"]) = (true, true, Forms.Words("do"));
        keys["limits"]!["additionalProperties"] = Reference("limit");
        return step;
    }

    /// <summary>A device's own keys, beside those of every sequence.</summary>
    private static JsonObject TopOfFile(JsonObject own, JsonObject common, string device)
    {
        var keys = own["properties"] ??= new JsonObject();
        foreach (var (key, _) in common)
        {
            keys[key] = Names.All<Phase>().Contains(key) ? Forms.List(Reference($"step-{device}")) : true;
        }

        return own;
    }

    /// <param name="variants">The device under each of its settings, which can add steps and choices.</param>
    private static JsonObject StepsOf(Library library, List<IDevice?> variants)
    {
        var names = library.StepNames.Distinct().Where(name => variants.Any(device => library.StepFor(name, device) is not null)).ToList();
        JsonArray cases = [];
        foreach (var name in names)
        {
            var survey = new Survey();
            foreach (var device in variants)
            {
                if (library.StepFor(name, device) is { } type)
                {
                    survey.Add(with => type.Create(new(name, with, new(with.File, device))));
                }
            }

            var settings = survey.Schema();
            cases.Add(Case(Is("do", name), new()
            {
                ["properties"] = new JsonObject { ["with"] = settings },
                ["required"] = settings["required"] is JsonArray { Count: > 0 } ? Forms.Words("with") : [],
            }));
        }

        return new() { ["properties"] = new JsonObject { ["do"] = Forms.Choice(names) }, ["allOf"] = cases };
    }

    private static JsonObject Reference(string definition) => new() { ["$ref"] = $"#/definitions/{Uri.EscapeDataString(definition)}" };

    private static JsonObject Case(JsonObject condition, JsonObject then) => new() { ["if"] = condition, ["then"] = then };

    private static JsonObject Is(string key, string value) =>
        new() { ["properties"] = new JsonObject { [key] = Forms.Choice([value]) }, ["required"] = Forms.Words(key) };
}
