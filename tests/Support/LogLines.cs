using System.Text.Json;

namespace Station.Tests.Support;

/// <summary>What a data folder's log holds.</summary>
internal static class LogLines
{
    public static string[] FilesIn(string data) =>
        [.. Directory.GetFiles(Path.Combine(data, "logs"), "*.jsonl").Order()];

    public static List<JsonElement> In(string data) =>
        [.. FilesIn(data).SelectMany(File.ReadLines).Select(line => JsonElement.Parse(line))];

    public static string Text(this JsonElement line, string name) => line.GetProperty(name).ToString();

    public static IEnumerable<string> Events(this IEnumerable<JsonElement> lines) => lines.Select(line => line.Text("event"));

    public static JsonElement Only(this IEnumerable<JsonElement> lines, string kind) =>
        Assert.Single(lines, line => line.Text("event") == kind);
}
