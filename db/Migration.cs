using System.Data.Common;
using Dapper;

namespace Station.Db;

/// <summary>The scripts that make one version of a schema: the embedded files that share a number.</summary>
internal sealed class Migration(IEnumerable<string> scripts)
{
    public static IReadOnlyList<Migration> OfStation { get; } = Under("station/");

    public static IReadOnlyList<Migration> OfServer { get; } = Under("server/");

    public async Task ApplyAsync(DbConnection connection)
    {
        foreach (var script in scripts)
        {
            await connection.ExecuteAsync(script);
        }
    }

    private static List<Migration> Under(string prefix) =>
    [
        .. typeof(Migration).Assembly.GetManifestResourceNames().Where(name => name.StartsWith(prefix, StringComparison.Ordinal))
            .Order(StringComparer.Ordinal).GroupBy(name => name.Substring(prefix.Length, 3))
            .Select(files => new Migration(files.Select(Read))),
    ];

    private static string Read(string file)
    {
        using var script = new StreamReader(typeof(Migration).Assembly.GetManifestResourceStream(file)!);
        return script.ReadToEnd();
    }
}
