using System.Text.RegularExpressions;

namespace Station.Tests.Manual;

/// <summary>Types a page's commands into one shell, in an empty folder. Each must succeed.</summary>
internal static partial class Reader
{
    // A server runs until the next one starts or the page ends, and must then stop well.
    private const string Shell =
        """
        set -euo pipefail
        trap 'kill $(jobs -p) ${server:-} 2>/dev/null || true' EXIT
        stop() { [[ -z ${server:-} ]] || { kill $server; wait $server; server=; }; }
        start() { stop; exec {said}< <(exec "$DOTNET" "$BUILT/station.dll" "$@"); server=$!; read -r address <&$said; }
        station() {
          case $1 in
            serve) start "$@" --urls http://127.0.0.1:0 ;;
            simulate) start "$@" ;;
            *) "$DOTNET" "$BUILT/station.dll" "$@" ;;
          esac
        }
        """;

    /// <summary>The commands of a page that are for this reader.</summary>
    public static IReadOnlyList<string> CommandsOf(Page page) => [.. page.Lines("sh").Where(line => !NotTyped().IsMatch(line))];

    /// <param name="before">Commands that make what the page takes for granted.</param>
    /// <param name="adapt">For what the page leaves to its reader, such as an address.</param>
    public static async Task FollowAsync(Page page, string before, Func<string, string>? adapt = null)
    {
        using var folder = new TempFolder();
        var commands = CommandsOf(page).Select(WithoutHardware).Select(adapt ?? (line => line));
        var script = folder.Write("page.sh", string.Join('\n', [Shell, before, "set -x", .. commands, "stop"]));
        using var shell = new StationProcess(folder.Path, ["bash", script], new Dictionary<string, string>
        {
            ["DOTNET"] = StationProcess.Command()[0],
            ["BUILT"] = AppContext.BaseDirectory,
            ["CHECKOUT"] = Repository.Root,
            ["STATION_PASSWORD"] = "correct horse battery",
        });
        (await shell.FinishAsync()).Expect(0);
    }

    /// <summary>What is built is not built again, and no link may reach a device that this computer happens to have.</summary>
    private static string WithoutHardware(string line) => Link().Replace(line, "--simulate")
        .Replace("dotnet run --project station/Cli --", "station")
        .Replace("dotnet run --project docs/sample --", "\"$DOTNET\" \"$BUILT/Lamps.dll\"")
        .Replace(" docs/sample/", " \"$CHECKOUT\"/docs/sample/")
        .Replace("curl ", "curl --fail --noproxy '*' ")
        .Replace("http://127.0.0.1:5080", "$address");

    [GeneratedRegex(@"--link \S+")]
    private static partial Regex Link();

    /// <summary>These change the computer, or are the tests and benchmarks themselves. The tool has a test of its own.</summary>
    [GeneratedRegex(@"^(sudo |dotnet (pack|tool|publish) |dotnet run .*tests/Benchmarks|(\w+=\S+ )*tests/)")]
    private static partial Regex NotTyped();
}
