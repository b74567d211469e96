using System.Data.Common;
using Dapper;

namespace Station.Db;

/// <summary>The embedded files that share a number.</summary>
internal sealed class Migration(IEnumerable<string> files)
{
    public static IReadOnlyList<Migration> OfStation { get; } = Under("station/");

    public static IReadOnlyList<Migration> OfServer { get; } = Under("server/");

    public async Task ApplyAsync(DbConnection connection)
    {
        foreach (var name in files)
        {
            using var script = new StreamReader(typeof(Migration).Assembly.GetManifestResourceStream(name)!);
            await connection.ExecuteAsync(await script.ReadToEndAsync());
        }
    }

    private static List<Migration> Under(string prefix) =>
    [
        .. typeof(Migration).Assembly.GetManifestResourceNames().Where(name => name.StartsWith(prefix, StringComparison.Ordinal))
            .Order(StringComparer.Ordinal).GroupBy(name => name.Substring(prefix.Length, 3)).Select(files => new Migration(files)),
    ];
}
