using Station.Executive;

namespace Station.Tests.Sequences;

public sealed class GeneralStepTests : IDisposable
{
    private readonly EngineRig rig = new();

    public void Dispose() => rig.Dispose();

    [Fact]
    public async Task Conditions_and_computed_values_use_earlier_measurements()
    {
        var run = await RunAsync(
            """
              - { name: watts, do: compute, with: { expression: supply_voltage * idle_current, unit: W } }
              - { name: cool, do: wait, with: { time: 10 min }, if: watts > 100 }
              - { name: soak, do: wait, with: { time: 1.5 min }, if: watts > 1 }
              - { name: ratio, do: compute, with: { expression: watts / 0 } }
            """);

        Assert.Equal(19 * run.Number("idle_current"), run.Number("watts"), tolerance: 0.01);
        Assert.Equal((Verdict.Skipped, 90), (run.Step("cool").Verdict, run.Step("soak").Seconds));
        Assert.Equal(Verdict.Fail, run.Expect(Verdict.Fail).Measurement("ratio").Verdict);
    }

    [Theory]
    [InlineData("kind: confirm", "Y", "true", "pass")]
    [InlineData("kind: confirm", "no", "false", "fail")]
    [InlineData("choices: [sharp, soft]", "2", "soft", "pass")]
    [InlineData("choices: ['2', '1']", "2", "2", "pass")]
    [InlineData("kind: number, unit: mm", "３.５", "3.5", "pass")]
    [InlineData("kind: text", " 划痕 ", "划痕", "pass")]
    [InlineData("kind: scan, picture: logo.png", "0012\t", "0012", "pass")]
    public async Task A_prompt_records_its_answer_under_the_steps_name(string settings, string typed, string value, string verdict)
    {
        rig.OnEvent = news => (news as OperatorAsked)?.Answer.SetResult(((OperatorAsked)news).Prompt.Read(typed)!.Value);
        var run = await RunAsync($"  - {{ name: focus, do: prompt, with: {{ message: Look, {settings} }} }}");
        Assert.Equal((value, verdict), (run.Measurement("focus").Value.ToString(), run.Verdict.Name()));
    }

    [Theory]
    [InlineData("confirm", "")]
    [InlineData("confirm", "LE26110042")]
    [InlineData("number", "3,3")]
    [InlineData("number", "NaN")]
    [InlineData("choose", "3")]
    [InlineData("text", " ")]
    public void A_stray_scan_or_a_bare_Enter_answers_nothing(string kind, string typed) =>
        Assert.Null(new Prompt(Names.Parse<PromptKind>(kind), "?", ["a", "b"], null).Read(typed));

    [Fact]
    public async Task A_prompt_that_nobody_answers_times_out()
    {
        var run = await RunAsync("  - { do: prompt, with: { message: Look }, timeout: 20 ms }");
        Assert.StartsWith("Timed out", run.Expect(Verdict.Error).Step("prompt").Message);
    }

    [UnixFact]
    public async Task A_command_gets_its_arguments_with_no_shell_and_its_measurements_are_judged()
    {
        rig.Product.Folder.Write("probe.sh", """printf '{"ripple": 0.012, "echo": "%s %s", "extra": 1}' "$1" "$STATION_SERIAL" """);
        var run = await RunAsync(
            """
              - do: command
                with: { program: sh, args: [probe.sh, '$HOME; *'], measures: { ripple: V, echo: } }
                limits: { ripple: { max: 0.05 } }
            """);

        Assert.Equal((0.012, "V"), (run.Expect(Verdict.Pass).Number("ripple"), run.Measurement("ripple").Unit));
        Assert.Equal("$HOME; * LE26110042", run.Measurement("echo").Value.Text);
    }

    [UnixTheory]
    [InlineData("""echo '{"other": 1}'""", "fail", null)]
    [InlineData("""echo '{"ripple": "0.01"}'""", "fail", null)]
    [InlineData("""echo '{"ripple": null}'""", "fail", null)]
    [InlineData("""echo '{"ripple": -1e999}'""", "fail", null)]
    [InlineData("""echo '{"ripple": 9, "ripple": 0}'""", "error", "did not print valid JSON")]
    [InlineData("""echo '{"ripple": 0}'; echo 'probe is loose' >&2; exit 7""", "error", "exited with code 7. probe is loose")]
    [InlineData("true", "error", "did not print valid JSON")]
    [InlineData("yes", "error", "limit of 16 MiB")]
    public async Task A_command_that_prints_no_good_value_never_passes(string script, string verdict, string? message)
    {
        rig.Product.Folder.Write("probe.sh", script);
        var run = await RunAsync(
            "  - { do: command, with: { program: sh, args: [probe.sh], measures: [ripple] }, limits: { ripple: { max: 1 } } }");

        Assert.Equal(verdict, run.Verdict.Name());
        Assert.Contains(message ?? "", run.Step("command").Message ?? "");
    }

    [UnixTheory]
    [InlineData("sleep 600 > pipe & wait")]
    [InlineData("(sleep 600 > pipe &); sleep 600")]
    public async Task A_command_that_is_stopped_is_killed_with_its_children(string script)
    {
        // The child holds the write end of a pipe, which ends only when the child does.
        using var made = System.Diagnostics.Process.Start("mkfifo", [rig.Product["pipe"]]);
        await made.WaitForExitAsync();
        var running = Task.Run(() => RunAsync($"  - {{ do: command, with: {{ program: sh, args: [-c, '{script}'] }} }}"));
        using var pipe = await Task.Run(() => new StreamReader(rig.Product["pipe"]));

        rig.Stop.Stop(Ending.Operator);

        (await running).Expect(Verdict.Aborted);
        Assert.Empty(await pipe.ReadToEndAsync().WaitAsync(TimeSpan.FromMinutes(1)));
    }

    [LinuxFact("setsid")]
    public async Task A_child_that_a_command_leaves_behind_is_ended_and_holds_nothing_up()
    {
        using var made = System.Diagnostics.Process.Start("mkfifo", [rig.Product["pipe"]]);
        await made.WaitForExitAsync();
        var running = Task.Run(() => RunAsync("  - { do: command, with: { program: sh, args: [-c, 'exec 3> pipe; sleep 600 &'] } }"));
        using var pipe = await Task.Run(() => new StreamReader(rig.Product["pipe"]));

        (await running).Expect(Verdict.Pass);
        Assert.Empty(await pipe.ReadToEndAsync().WaitAsync(TimeSpan.FromMinutes(1)));
    }

    private Task<RunRecord> RunAsync(string steps)
    {
        rig.Product.WithSequence(ProductFolder.Powered + steps);
        return rig.RunAsync();
    }
}
