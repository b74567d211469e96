using Station.Executive;
using static Station.Tests.Executive.SocketRig;

namespace Station.Tests.Executive;

public sealed class VerdictTests : IDisposable
{
    private readonly SocketRig rig = new();

    public void Dispose() => rig.Dispose();

    [Fact]
    public async Task A_run_within_its_limits_passes()
    {
        var run = await rig.RunAsync(Measuring(3.3));
        Assert.Equal((Verdict.Pass, Ending.Completed), (run.Verdict, run.Ended));
    }

    [Fact]
    public async Task A_failure_outranks_an_error()
    {
        var run = await rig.RunAsync(Measuring(9) with { ContinueOnFailure = true }, Throwing(new IOException("unplugged")));
        Assert.Equal((Verdict.Fail, Ending.Fault), (run.Verdict, run.Ended));
    }

    [Fact]
    public async Task A_failure_outranks_a_stop()
    {
        rig.OnEvent = news => (news is StepFinished ? rig.Stop : null)?.Stop(Ending.Operator);
        var run = await rig.RunAsync(Measuring(9) with { ContinueOnFailure = true }, Measuring(3.3, "later"));
        Assert.Equal((Verdict.Fail, Ending.Operator), (run.Verdict, run.Ended));
    }

    [Fact]
    public async Task An_error_outranks_a_stop()
    {
        rig.Stop.Stop(Ending.Operator);
        var run = await rig.RunAsync(Measuring(3.3), Throwing(new IOException("unplugged")) with { Phase = Phase.Teardown });
        Assert.Equal((Verdict.Error, Ending.Operator), (run.Verdict, run.Ended));
    }

    [Fact]
    public async Task A_run_stopped_between_passing_steps_is_aborted()
    {
        rig.OnEvent = news => (news is StepFinished ? rig.Stop : null)?.Stop(Ending.Operator);
        var run = await rig.RunAsync(Measuring(3.3), Measuring(3.3, "later"));
        Assert.Equal((Verdict.Aborted, Ending.Operator), (run.Verdict, run.Ended));
    }

    [Fact]
    public async Task Only_a_unit_failure_is_blamed_on_the_unit()
    {
        var unit = await rig.RunAsync(Throwing(new UnitFailureException("no answer")));
        var software = await rig.RunAsync(Measuring(3.3), Throwing(new InvalidOperationException("oops")));

        Assert.Equal((Verdict.Fail, Ending.Failure), (unit.Verdict, unit.Ended));
        Assert.Equal((Verdict.Error, Ending.Fault), (software.Verdict, software.Ended));
        Assert.Equal("Software fault (InvalidOperationException): oops", software.Step("throw").Message);
    }

    [Fact]
    public async Task A_timeout_is_an_error_and_its_limits_are_shown_unchecked()
    {
        var run = await rig.RunAsync(
            Step("slow", step => step.WaitAsync(TimeSpan.FromHours(1)), Volts) with { Timeout = TimeSpan.FromMinutes(2) });

        Assert.Equal((Verdict.Error, Ending.Fault), (run.Verdict, run.Ended));
        Assert.Equal(("Timed out after 120 s.", 120), (run.Step("slow").Message, run.Step("slow").Seconds));
        Assert.Equal(Verdict.NotRun, run.Measurement("volts").Verdict);
    }

    [Fact]
    public async Task A_run_shows_as_running_until_it_ends()
    {
        RunRecord? during = null;
        await rig.RunAsync(Measuring(3.3), Step("look", async _ => during = (await rig.StoredAsync())[0]));
        Assert.Equal((Verdict.Running, null), (during!.Verdict, during.Ended));
    }

    [Fact]
    public async Task An_unusable_or_wrongly_typed_value_fails_even_with_no_limit()
    {
        var free = new Quantity("free");
        foreach (var value in new[] { Value.Missing, double.NaN, double.PositiveInfinity, double.NegativeInfinity, "3.3", true })
        {
            (await rig.RunAsync(Measuring(value))).Expect(Verdict.Fail);
            (await rig.RunAsync(Measuring(3.3), Step("free", step => Task.FromResult(step.Measure(free, value)), free)))
                .Expect(Verdict.Fail);
        }
    }

    [Fact]
    public async Task A_forgotten_measurement_fails()
    {
        var run = await rig.RunAsync(Step("forgetful", _ => Task.CompletedTask, Volts));
        Assert.True(run.Expect(Verdict.Fail).Measurement("volts").Value.IsMissing);
    }

    [Fact]
    public async Task A_failure_cannot_be_measured_over()
    {
        var run = await rig.RunAsync(Step("twice", step => Task.FromResult((step.Measure(Volts, 9), step.Measure(Volts, 3.3))), Volts));
        Assert.Equal(9, run.Expect(Verdict.Fail).Number("volts"));
    }

    [Fact]
    public async Task A_quantity_that_does_not_apply_fails_only_if_the_sequence_set_a_limit_on_it()
    {
        var omitting = Step("omit", step => Task.Run(() => step.Omit(Volts)), Volts);
        var limited = omitting with { Measures = new() { ["volts"] = Volts with { Limit = new() { Min = 3.2 } } } };

        Assert.Equal(Verdict.Skipped, (await rig.RunAsync(omitting)).Measurement("volts").Verdict);
        (await rig.RunAsync(limited)).Expect(Verdict.Fail);
    }

    [Fact]
    public async Task A_run_that_judged_nothing_cannot_pass()
    {
        var run = await rig.RunAsync(Measuring(3.3) with { Condition = _ => false });
        Assert.Contains("judged nothing", run.Expect(Verdict.Error).Message);
    }

    [Fact]
    public async Task A_condition_that_cannot_be_evaluated_is_an_error()
    {
        var run = await rig.RunAsync(Measuring(3.3), Measuring(3.3, "maybe") with { Condition = values => values["absent"].Number > 1 });
        Assert.StartsWith("The condition cannot be evaluated", run.Expect(Verdict.Error).Step("maybe").Message);
    }

    [Fact]
    public async Task Every_planned_step_is_in_the_record()
    {
        var run = await rig.RunAsync(
            Measuring(3.3, "first"), Measuring(9, "unwanted") with { Condition = values => values["volts"].Number > 4 },
            Measuring(9, "bad"), Measuring(3.3, "unreached"), Teardown());

        Assert.Equal([Verdict.Pass, Verdict.Skipped, Verdict.Fail, Verdict.NotRun, Verdict.Pass], run.Steps.Select(step => step.Verdict));
        Assert.Equal(Ending.Failure, run.Ended);
    }

    [Fact]
    public async Task Continuing_goes_past_a_failure_but_not_past_an_error()
    {
        var failed = await rig.RunAsync(Measuring(9) with { ContinueOnFailure = true }, Measuring(3.3, "later"));
        var faulted = await rig.RunAsync(Throwing(new IOException("unplugged")) with { ContinueOnFailure = true }, Measuring(3.3, "later"));

        Assert.Equal((Verdict.Fail, Ending.Completed, Verdict.Pass), (failed.Verdict, failed.Ended, failed.Step("later").Verdict));
        Assert.Equal((Verdict.Error, Verdict.NotRun), (faulted.Verdict, faulted.Step("later").Verdict));
    }

    [Theory]
    [InlineData("error error pass", false, "error error pass")]
    [InlineData("error error error pass", false, "error error error")]
    [InlineData("fail pass", false, "fail")]
    [InlineData("fail error pass", true, "fail error pass")]
    [InlineData("pass fail", true, "pass")]
    public async Task Retries_repeat_errors_only_unless_told_and_the_last_attempt_counts(string script, bool onFailure, string attempts)
    {
        var next = new Queue<string>(script.Split(' '));
        var flaky = Step(
            "flaky",
            step => Task.FromResult(
                step.Measure(Volts, next.Dequeue() switch { "pass" => 3.3, "fail" => 9, _ => throw new IOException("glitch") })),
            Volts);

        var run = await rig.RunAsync(flaky with { Retries = 2, RetryOnFailure = onFailure });

        var stored = (await rig.StoredAsync())[0].Step("flaky");
        Assert.Equal(attempts, string.Join(' ', stored.EarlierAttempts.Append(stored).Select(attempt => attempt.Verdict.Name())));
        Assert.Equal(stored.Verdict, run.Verdict);
        Assert.Equal(stored.EarlierAttempts.Count + 1, rig.Events.OfType<StepFinished>().Count());
    }

    [Fact]
    public async Task Only_a_step_that_passed_hands_its_result_on()
    {
        IReadOnlyList<string> received = [];
        PlannedStep Handing(string result, double volts) =>
            Step(result, step => Task.Run(() => step.HandOn(step.Measure(Volts, volts).Name + result)), Volts) with
            {
                ContinueOnFailure = true,
            };

        await rig.RunAsync(
            Handing(" good", 3.3), Handing(" bad", 9), Step("take", step => Task.FromResult(received = step.Received<string>())));

        Assert.Equal(["volts good"], received);
    }
}
