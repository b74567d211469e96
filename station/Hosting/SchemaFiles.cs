using System.Text.Json;
using System.Text.Json.Nodes;
using Station.Domain;
using Station.Reports;
using Station.Sequences;

namespace Station.Hosting;

/// <summary>The JSON Schemas with which an editor completes and checks sequence and station files.</summary>
internal static class SchemaFiles
{
    public const string SequenceName = "sequence.schema.json", StationName = "station.schema.json";

    private static readonly JsonSerializerOptions Indented = new(RecordJson.Options) { WriteIndented = true, NewLine = "\n" };

    /// <summary>Replaces those that are there, since they hold nothing of the user's.</summary>
    /// <returns>The paths that were written.</returns>
    public static IReadOnlyList<string> Write(Library library, string folder) =>
    [
        Save(Path.Combine(folder, SequenceName), "Station sequence", SequenceSchema.Of(library)),
        Save(Path.Combine(folder, StationName), "Station file", Survey.Of(root => StationFile.Read(root))),
    ];

    private static string Save(string path, string title, JsonObject schema)
    {
        // Draft 7 is the newest that every editor knows.
        schema.Insert(0, "$schema", "http://json-schema.org/draft-07/schema#");
        schema.Insert(1, "$comment", "Written by `station schema`, which replaces any edit.");
        schema.Insert(2, "title", title);
        OutputFile.Save(path, overwrite: true, file => JsonSerializer.Serialize(file, schema, Indented));
        return path;
    }
}
