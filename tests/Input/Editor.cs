using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Json.Schema;
using Station.Hosting;
using Station.Sequences;
using YamlDotNet.Core;
using YamlDotNet.RepresentationModel;

namespace Station.Tests.Input;

/// <summary>Checks YAML as an editor does, with none of Station's code: by YAML 1.2's core types, and then by a JSON Schema.</summary>
internal sealed partial class Editor(string schemaText)
{
    private static readonly Lazy<(Editor Sequence, Editor Station)> Standard = new(() => For(Library.Standard));

    private readonly JsonSchema schema = JsonSchema.FromText(schemaText);

    public static Editor OfSequences => Standard.Value.Sequence;

    public static Editor OfStations => Standard.Value.Station;

    public string Schema => schemaText;

    public static (Editor Sequence, Editor Station) For(Library library)
    {
        using var folder = new TempFolder();
        var editors = SchemaFiles.Write(library, folder.Path).Select(path => new Editor(File.ReadAllText(path))).ToList();
        return (editors[0], editors[1]);
    }

    public bool Takes(string yaml)
    {
        var documents = new YamlStream();
        documents.Load(new StringReader(yaml.TrimStart('\uFEFF')));
        return schema.Evaluate(JsonSerializer.SerializeToElement(JsonOf(documents.Documents[0].RootNode))).IsValid;
    }

    private static JsonNode JsonOf(YamlDotNet.RepresentationModel.YamlNode node) => node switch
    {
        YamlSequenceNode list => new JsonArray([.. list.Select(JsonOf)]),
        YamlMappingNode map => new JsonObject(EntriesOf(map).DistinctBy(entry => entry.Key)),
        YamlScalarNode { Style: not ScalarStyle.Plain } quoted => quoted.Value,
        _ => ((YamlScalarNode)node).Value switch
        {
            "" or "~" or "null" or "Null" or "NULL" => null,
            "true" or "True" or "TRUE" => true,
            "false" or "False" or "FALSE" => false,
            ['0', 'x', .. var hex] when ulong.TryParse(hex, NumberStyles.AllowHexSpecifier, null, out var whole) => whole,

            // The validator holds numbers as decimals.
            var text when Number().IsMatch(text) =>
                (decimal)Math.Clamp(double.Parse(text, CultureInfo.InvariantCulture), -1e28, 1e28),
            var text => (JsonNode)text,
        },
    };

    private static IEnumerable<KeyValuePair<string, JsonNode>> EntriesOf(YamlMappingNode map) =>
        map.OrderBy(entry => $"{entry.Key}" == "<<").SelectMany(entry => $"{entry.Key}" == "<<" && entry.Value is YamlMappingNode merged
            ? EntriesOf(merged)
            : [KeyValuePair.Create($"{entry.Key}", JsonOf(entry.Value))]);

    [GeneratedRegex(@"^[-+]?(\.[0-9]+|[0-9]+(\.[0-9]*)?)([eE][-+]?[0-9]+)?$")]
    private static partial Regex Number();
}
