using System.Text.Json;

namespace Station.Tests.Cli;

/// <summary>Real processes and real signals, on the simulator in real time.</summary>
public sealed class SignalTests : IDisposable
{
    private const string Waiting =
        """
          - { do: prompt, with: { message: Waiting } }
        teardown:
          - { name: tidy, do: wait, with: { time: 1 s } }
        """;

    private readonly ProductFolder product = new ProductFolder().WithSequence(ProductFolder.Powered + Waiting);

    public void Dispose() => product.Dispose();

    [UnixTheory]
    [InlineData("INT")]
    [InlineData("TERM")]
    [InlineData("HUP")]
    public async Task A_signal_tears_down_once_parks_the_mirrors_and_cuts_the_supply_however_often_it_comes(string signal)
    {
        using var station = Start("U1");
        await station.SeenAsync("Waiting");

        // Ctrl-Z first: a process that it had frozen would never answer the signal.
        await station.SignalAsync("TSTP");
        await station.SignalAsync(signal);
        await station.SeenAsync("Stopped by a signal");
        await station.SignalAsync(signal);

        var run = (await station.FinishAsync()).Expect(4).Json;
        Assert.Equal("aborted signal: pass aborted pass", Summary(run));
        AssertEndsSwitchedOff("U1.trace");
    }

    [UnixFact]
    public async Task A_signal_waits_for_a_flash_write_and_says_so()
    {
        product.WithSequence(ProductFolder.Powered + "  - { do: splash.flash, with: { picture: logo.png } }");
        using var station = Start("U1");
        await station.SeenAsync("erasing the splash picture");
        await station.SignalAsync("TERM");

        var finished = (await station.FinishAsync()).Expect(4);
        Assert.Matches("(?s)Waiting for the end of the splash write.*verifying the splash picture 100 %", finished.Errors);
        AssertEndsSwitchedOff("U1.trace");
    }

    [UnixFact]
    public async Task A_finished_step_survives_kill_9_and_the_next_start_closes_the_run_and_switches_off()
    {
        using var killed = Start("U1");
        await killed.SeenAsync("Waiting");
        await killed.SignalAsync("KILL");
        await killed.FinishAsync();

        using var next = Start("U2");
        await next.Input.WriteLineAsync("yes");
        Assert.Contains("The run of U1 was interrupted", (await next.FinishAsync()).Expect(0).Errors);

        Assert.Equal("aborted interrupted: pass not-run not-run", Summary(await ShownAsync("U1")));
        var beforeTheRun = File.ReadLines(product["U2.trace"]).TakeWhile(line => !line.StartsWith('#')).ToList();
        Assert.EndsWith("PROJ_ON=0", beforeTheRun[0]);
        Assert.EndsWith(Hex.Of("OUTP OFF\n"u8), beforeTheRun[1]);
        Assert.Empty(Directory.GetFiles(product["station-data/locks"]));
    }

    [UnixFact]
    public async Task A_run_that_is_alive_in_another_process_is_left_alone()
    {
        using var first = Start("U1");
        await first.SeenAsync("Waiting");
        using var second = Start("U2");
        await second.Input.WriteLineAsync("yes");
        (await second.FinishAsync()).Expect(0);

        Assert.StartsWith("running", Summary(await ShownAsync("U1")));
        await first.Input.WriteLineAsync("yes");
        (await first.FinishAsync()).Expect(0);
        Assert.StartsWith("pass completed", Summary(await ShownAsync("U1")));
    }

    [LinuxFact("script")]
    public async Task On_a_terminal_a_labels_separators_arrive_the_verdict_is_coloured_and_Ctrl_C_ends()
    {
        using var terminal = OnTerminal();

        await terminal.SeenAsync("Scan a unit");
        await terminal.TypeAsync("]d2010952012345678810L2611A\u001d21LE26110042\r");
        await terminal.SeenAsync("Waiting");
        await terminal.TypeAsync("yes\r");
        await terminal.SeenAsync("Scan a unit");
        await terminal.TypeAsync("\u0003");
        await terminal.ExitAsync();

        Assert.Matches(@"\e\[[\d;]+m  PASS  \e\[0m  LE26110042", (await terminal.FinishAsync()).Expect(0).Errors);
        Assert.Equal("L2611A", (await ShownAsync("LE26110042")).GetProperty("lot").GetString());
    }

    [LinuxFact("script")]
    public async Task On_a_terminal_an_answer_typed_before_the_question_does_not_count()
    {
        // The program ends only once the early answer has been typed and echoed.
        product.WithSequence(ProductFolder.Powered + """
              - { do: command, with: { program: sh, args: [-c, 'until [ -e go ]; do sleep 0.1; done'] } }
              - { do: prompt, with: { message: Waiting } }
            """);
        using var terminal = OnTerminal("--scan", "U1");

        await terminal.SeenAsync("PASS");
        await terminal.TypeAsync("yes\r");
        await terminal.SeenAsync("yes");
        product.Folder.Write("go", "");
        await terminal.SeenAsync("Waiting");
        await terminal.TypeAsync("no\r");
        await terminal.ExitAsync();

        (await terminal.FinishAsync()).Expect(1);
    }

    private static string Summary(JsonElement run) =>
        $"{run.GetProperty("verdict")} {run.GetProperty("ended")}: "
        + string.Join(' ', run.GetProperty("steps").EnumerateArray().Select(step => step.GetProperty("verdict")));

    // A shell leaves SIGINT ignored in the jobs that it starts in the background, and children inherit that.
    private StationProcess Start(string serial) => new(
        product.Folder.Path,
        [
            .. OperatingSystem.IsLinux() ? ["env", "--default-signal"] : Array.Empty<string>(),
            .. StationProcess.Command(
                "run", "sequence.yaml", "--simulate", "--real-time", "--scan", serial, "--trace", $"{serial}.trace", "--json", "--no-pdf"),
        ]);

    /// <summary>script(1) gives the station a pty, and copies the screen to what is read here as standard error.</summary>
    private StationProcess OnTerminal(params string[] arguments)
    {
        var words = StationProcess.Command(["run", "sequence.yaml", "--simulate", "--no-pdf", .. arguments]).Select(word => $"'{word}'");
        string[] script = ["sh", "-c", "script -qec \"exec $0\" /dev/null >&2", string.Join(' ', words)];
        return new(product.Folder.Path, ["env", "--default-signal", "-u", "NO_COLOR", "TERM=xterm", .. script]);
    }

    private async Task<JsonElement> ShownAsync(string serial) =>
        (await StationProcess.RunAsync(product.Folder.Path, "show", serial, "--json")).Expect(0).Json.GetProperty("runs")[0];

    private void AssertEndsSwitchedOff(string trace) => Assert.Equal(
        ["PROJ_ON=0", Hex.Of("OUTP OFF\n"u8), Hex.Of("OUTP?\n"u8), Hex.Of("0\n"u8)],
        File.ReadLines(product[trace]).TakeLast(4).Select(line => line.Split('\t')[3]));
}
