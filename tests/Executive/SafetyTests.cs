using Station.Executive;
using Station.Links;
using static Station.Tests.Executive.SocketRig;

namespace Station.Tests.Executive;

public sealed class SafetyTests : IDisposable
{
    private static readonly TimeSpan Minute = TimeSpan.FromMinutes(1);

    private readonly SocketRig rig = new();

    public void Dispose() => rig.Dispose();

    [Theory]
    [InlineData("pass", "pass")]
    [InlineData("failure", "fail")]
    [InlineData("exception", "error")]
    [InlineData("timeout", "error")]
    [InlineData("stop", "aborted")]
    [InlineData("trip", "error")]
    [InlineData("no instrument", "error")]
    public async Task Teardown_runs_exactly_once_and_then_the_socket_switches_off(string path, string verdict)
    {
        rig.ConnectFault = path == "no instrument" ? new LinkException("unplugged") : null;
        var step = Step("work", async step =>
        {
            (path == "stop" ? rig.Stop : null)?.Stop(Ending.Operator);
            (path == "trip" ? rig.Stop : null)?.Trip("The lid is open.");
            await step.WaitAsync(path == "timeout" ? 2 * Minute : TimeSpan.Zero);
            step.Measure(Volts, path switch { "failure" => 9, "exception" => throw new InvalidOperationException(), _ => 3.3 });
        }, Volts);

        var run = await rig.RunAsync(step, Teardown());

        Assert.Equal(verdict, run.Verdict.Name());
        Assert.Equal(["teardown", "off"], rig.Done);
        Assert.Equal(SocketState.Idle, rig.Socket.State);
    }

    [Fact]
    public async Task Teardown_goes_on_past_a_failed_step_and_a_stop()
    {
        var stopping = Step("stop", step => Task.Run(() => rig.Stop.Stop(Ending.Signal))) with { Phase = Phase.Teardown };
        var run = await rig.RunAsync(
            Measuring(3.3), Throwing(new IOException("unplugged")) with { Phase = Phase.Teardown }, stopping, Teardown());

        run.Expect(Verdict.Error);
        Assert.Equal(["teardown", "off"], rig.Done);
    }

    [Fact]
    public async Task Teardown_has_its_own_time_limit()
    {
        rig.TeardownTimeout = TimeSpan.FromSeconds(45);
        var slow = Step("slow", step => step.WaitAsync(Minute)) with { Phase = Phase.Teardown, Retries = 3 };

        var run = await rig.RunAsync(Measuring(3.3), slow, Teardown());

        Assert.Equal(45, run.Expect(Verdict.Error).Seconds);
        Assert.Equal(["off"], rig.Done);
    }

    [Fact]
    public async Task A_unit_not_confirmed_off_locks_the_socket_even_across_a_restart()
    {
        rig.SwitchOffFault = new StationFaultException("The supply did not answer.");
        var run = await rig.RunAsync(Measuring(3.3));

        Assert.Contains("could not be confirmed off", run.Expect(Verdict.Error).Message);
        Assert.Equal(SocketState.Locked, rig.Socket.State);
        await Assert.ThrowsAsync<StationFaultException>(() => rig.RunAsync(Measuring(3.3)));
        Assert.StartsWith("Socket A is locked", await rig.Restart().SecureAsync());
        Assert.Single(await rig.StoredAsync());

        rig.SwitchOffFault = null;
        (await rig.RunAsync(Measuring(3.3))).Expect(Verdict.Pass);
        Assert.Equal("unlocked", rig.Sql("SELECT kind FROM events ORDER BY key DESC"));
    }

    [Fact]
    public async Task A_step_that_blocks_its_thread_still_times_out()
    {
        using var release = new ManualResetEventSlim();
        var run = await rig.RunAsync(
            Step("hang", _ => Task.FromResult(release.Wait(Timeout.Infinite))) with { Timeout = TimeSpan.FromMilliseconds(50) },
            Teardown());
        release.Set();

        run.Expect(Verdict.Error);
        Assert.Equal(["teardown", "off"], rig.Done);
    }

    [Fact]
    public async Task A_step_that_was_stopped_loses_the_links_and_the_record_at_once()
    {
        var refused = new TaskCompletionSource<Exception?[]>();
        var stubborn = Step("stubborn", async step =>
        {
            var pins = step.Use<IPinLink>();
            rig.Stop.Stop(Ending.Operator);
            refused.SetResult(
            [
                await Record.ExceptionAsync(() => pins.SetAsync("late", true, CancellationToken.None)),
                Record.Exception(() => step.Measure(Volts, 3.3)),
                await Record.ExceptionAsync(() => step.KeepAsync("late", [1])),
            ]);
        }, Volts);

        var run = await rig.RunAsync(stubborn, Teardown());

        Assert.All(await refused.Task, exception => Assert.IsAssignableFrom<OperationCanceledException>(exception));
        Assert.Equal(["teardown", "off"], rig.Done);
        Assert.Equal(Verdict.NotRun, run.Expect(Verdict.Aborted).Measurement("volts").Verdict);
    }

    [Theory]
    [InlineData("stop", "aborted")]
    [InlineData("timeout", "error")]
    public async Task A_stop_or_a_timeout_waits_for_an_uncut_stretch_and_says_so(string cause, string verdict)
    {
        var run = await rig.RunAsync(Flashing(async step =>
        {
            (cause == "stop" ? rig.Stop : null)?.Stop(Ending.Operator);
            await step.WaitAsync(cause == "timeout" ? 2 * Minute : TimeSpan.Zero);
        }));

        Assert.Equal(verdict, run.Verdict.Name());
        Assert.Equal(["verified", "off"], rig.Done);
        Assert.Contains("Waiting for the end of the flash write", Assert.Single(rig.Events.OfType<Announced>()).Message);
    }

    [Fact]
    public async Task An_uncut_stretch_has_its_own_bound()
    {
        var run = await rig.RunAsync(Flashing(step => step.WaitAsync(60 * Minute)));

        Assert.Equal("Ran past its bound of 300 s. This cut short the flash write.", run.Expect(Verdict.Error).Step("flash").Message);
        Assert.Equal(["off"], rig.Done);
    }

    [Fact]
    public async Task An_interlock_overrides_an_uncut_stretch_and_is_not_retried()
    {
        var run = await rig.RunAsync(Flashing(_ => Task.Run(() => rig.Stop.Trip("The lid is open."))) with { Retries = 3 });

        Assert.Equal((Verdict.Error, Ending.Fault), (run.Verdict, run.Ended));
        Assert.Empty(run.Step("flash").EarlierAttempts);
        Assert.Equal(["off"], rig.Done);
    }

    [Fact]
    public async Task A_failure_inside_an_uncut_stretch_is_not_hidden_by_the_stop_that_waited()
    {
        var run = await rig.RunAsync(Flashing(_ =>
        {
            rig.Stop.Stop(Ending.Operator);
            throw new UnitFailureException("It differs at offset 10h.");
        }));

        Assert.Equal("It differs at offset 10h.", run.Expect(Verdict.Fail).Step("flash").Message);
    }

    [Fact]
    public async Task A_socket_takes_one_unit_at_a_time()
    {
        Exception? second = null;
        await rig.RunAsync(Step("busy", async _ => second = await Record.ExceptionAsync(() => rig.RunAsync(Measuring(3.3)))));

        Assert.Contains("still testing", second!.Message);
        Assert.Single(await rig.StoredAsync());
    }

    private static PlannedStep Flashing(Func<StepContext, Task> meanwhile) => Step("flash", async step =>
    {
        var pins = step.Use<IPinLink>();
        await step.UncutAsync("the flash write", 5 * Minute, async () =>
        {
            await meanwhile(step);
            await pins.SetAsync("verified", true, step.Cancellation);
        });
        await pins.SetAsync("after", true, CancellationToken.None);
    });
}
