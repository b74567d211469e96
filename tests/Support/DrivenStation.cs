using System.Collections.Concurrent;
using System.Net.Http.Json;
using System.Text.Json;
using System.Text.RegularExpressions;
using Station.Db;
using Station.Web;

namespace Station.Tests.Support;

/// <summary>All that a process has let out about one unit.</summary>
internal sealed class Shown
{
    public HashSet<string> FinishedSteps { get; } = [];

    public string? Verdict { get; set; }

    /// <summary>From standard output, or the API.</summary>
    public JsonElement? Record { get; set; }
}

/// <summary><c>run</c> or <c>serve</c> as a real process, worked from outside as an operator or a MES would.</summary>
internal abstract partial class DrivenStation(StationProcess process) : IDisposable
{
    public StationProcess Process => process;

    /// <summary>By serial.</summary>
    public ConcurrentDictionary<string, Shown> Shown { get; } = [];

    /// <param name="wrapper">A program, with its arguments, that starts the station.</param>
    public static DrivenStation Start(
        string command, ProductFolder product, string[] options, IEnumerable<KeyValuePair<string, string>>? environment = null,
        string[]? wrapper = null)
    {
        string[] own = command == "run" ? ["--json", "--socket", "A"] : ["--urls", "http://127.0.0.1:0"];
        var process = new StationProcess(
            product.Folder.Path,
            [.. wrapper ?? [], .. StationProcess.Command([command, "sequence.yaml", "--data", product.Data, .. own, .. options])],
            environment);
        return command == "run" ? new Piped(process) : new Served(process, new(product.Data));
    }

    /// <summary>Returns once it has cleared up after the last process, and takes units.</summary>
    public abstract Task ReadyAsync();

    /// <returns>The verdict as it was shown, or null if the process died first.</returns>
    public abstract Task<string?> TestAsync(string serial, string socket = "A");

    /// <summary>Ends it in good order, unless it is dead already.</summary>
    public abstract Task<Finished> EndAsync();

    public virtual void Dispose() => process.Dispose();

    internal sealed partial class Piped(StationProcess process) : DrivenStation(process)
    {
        // It says nothing when it is ready, but answers a label that it refuses.
        public override async Task ReadyAsync()
        {
            await Process.TypeAsync("?\n");
            await Process.SeenAsync("'?'");
        }

        public override async Task<string?> TestAsync(string serial, string socket = "A")
        {
            var shown = Shown[serial] = new();
            await Process.TypeAsync($"{serial}\n").ConfigureAwait(
                ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ContinueOnCapturedContext);
            while (shown.Verdict is null && await Process.NextLineAsync() is { } line)
            {
                if (VerdictLine().Match(line) is { Success: true, Groups: var parts })
                {
                    shown.Verdict = parts["name"].Value == serial ? parts["verdict"].Value.ToLowerInvariant() : null;
                    _ = shown.Verdict is null && shown.FinishedSteps.Add(parts["name"].Value);
                }
            }

            return shown.Verdict;
        }

        public override async Task<Finished> EndAsync()
        {
            var finished = await Process.FinishAsync();

            // A kill may cut the last line short.
            foreach (var record in finished.Output.Split('\n')[..^1].Select(line => JsonElement.Parse(line)))
            {
                Shown[record.GetProperty("serial").GetString()].Record = record;
            }

            return finished;
        }

        [GeneratedRegex(@"^ *(?<verdict>PASS|FAIL|ERROR|ABORTED|SKIPPED) +(?<name>\S+)")]
        private static partial Regex VerdictLine();
    }

    internal sealed partial class Served(StationProcess process, DataFolder data) : DrivenStation(process)
    {
        public HttpClient Client { get; } = new(new SocketsHttpHandler { UseProxy = false });

        public override async Task ReadyAsync()
        {
            await Process.SeenAsync("Serving ");
            Client.BaseAddress = new(Address().Match(Process.Shown).Groups[1].Value);
            var accounts = new Accounts(data, "EOL-1", "the test", TimeProvider.System);
            Client.DefaultRequestHeaders.Authorization = new("Bearer", await accounts.AddTokenAsync($"{Guid.NewGuid():N}", Role.Engineer));
        }

        public override async Task<string?> TestAsync(string serial, string socket = "A")
        {
            var shown = Shown[serial] = new();
            try
            {
                using var accepted = await Client.PostAsJsonAsync("/api/runs", new { scan = serial, socket });
                Assert.True(accepted.IsSuccessStatusCode, await accepted.Content.ReadAsStringAsync());
                shown.Verdict = await WatchAsync(socket, shown);

                // The store answers this, so a result that it refused is not to be had here.
                using var record = await Client.GetAsync(accepted.Headers.Location);
                shown.Record = record.IsSuccessStatusCode ? await record.Content.ReadFromJsonAsync<JsonElement>() : null;
            }
            catch (Exception exception) when (exception is HttpRequestException or IOException or System.Net.Sockets.SocketException)
            {
                await Process.ExitAsync();
            }

            return shown.Verdict;
        }

        public override async Task<Finished> EndAsync()
        {
            await (Process.HasExited ? Task.CompletedTask : Process.SignalAsync("TERM"));
            return await Process.FinishAsync();
        }

        public override void Dispose()
        {
            Client.Dispose();
            base.Dispose();
        }

        [GeneratedRegex(@" on (http://127\.0\.0\.1:\d+)")]
        private static partial Regex Address();

        private async Task<string> WatchAsync(string socket, Shown shown)
        {
            using var timer = new PeriodicTimer(TimeSpan.FromMilliseconds(40));
            for (string? last = null; ; await timer.WaitForNextTickAsync())
            {
                var tile = (await Client.GetFromJsonAsync<JsonElement>("/api/status")).GetProperty("sockets").EnumerateArray()
                    .Single(each => each.GetProperty("socket").GetString() == socket);
                var (state, step) = (tile.GetProperty("state").GetString(), tile.GetProperty("step").GetString());
                _ = last is not null && step != last && shown.FinishedSteps.Add(last);
                last = step;
                if (state != "testing")
                {
                    return state switch { "fault" => "error", "stopped" => "aborted", _ => state };
                }
            }
        }
    }
}
