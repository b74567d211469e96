using Station.Devices;
using Station.Hosting;
using Station.Links;
using Station.Simulation;
using Station.Tests.Executive;

namespace Station.Tests.Hosting;

/// <summary>The real drivers on one line to one strict instrument. Each transfer yields, so whatever can interleave does.</summary>
public sealed class SharingTests
{
    private const int Sockets = 8;

    private readonly SimulatedClock clock = new();
    private readonly Sharing sharing = new();
    private readonly double[] lux = [.. Enumerable.Repeat(500.0, Sockets)];
    private readonly Wire colorimeter;

    public SharingTests()
    {
        var heads = Enumerable.Range(0, Sockets)
            .Select(head => new ColorimeterHead(() => new Chromaticity(0.3, 0.3).At(lux[head]), new(0)));
        var meter = new SimulatedColorimeter(clock, [.. heads], () => TimeSpan.Zero);
        colorimeter = new(new InstrumentLink(clock, baud: 9600, bytes => meter.Receive(bytes.Span)));
    }

    [Fact]
    public async Task Each_socket_reads_its_own_light_as_it_is_now_while_others_set_the_meter_up()
    {
        await Task.WhenAll(Enumerable.Range(0, Sockets).Select(head => Task.Run(async () =>
        {
            var meter = Head(head);
            for (var reading = 0; reading < 20; reading++)
            {
                await (reading % (head + 3) == 0 ? meter.SetUpAsync(default) : Task.CompletedTask);
                lux[head] = (1000 + 100 * head) * (1 + reading % 2);
                Assert.InRange((await meter.MeasureAsync(default)).Lux / lux[head], 0.98, 1.02);
            }
        })));
    }

    [Fact]
    public async Task One_trigger_serves_every_head_that_was_waiting_and_none_that_asked_after_it()
    {
        var meters = Enumerable.Range(0, 4).Select(head => Head(head)).ToList();
        await meters[0].SetUpAsync(default);
        foreach (var meter in meters)
        {
            await meter.SetUpHeadAsync(default);
        }

        await meters[0].MeasureAsync(default);
        var before = colorimeter.Triggers;
        Task<LightReading>? late = null;
        colorimeter.AfterTransfer = () =>
        {
            if (colorimeter.Triggers > before && late is null)
            {
                lux[3] = 900;
                late = meters[3].MeasureAsync(default);
            }

            return Task.CompletedTask;
        };

        await sharing.Turns.TakeAsync(isUrgent: false, default);
        Array.Fill(lux, 700);
        var waiting = meters[..3].ConvertAll(meter => meter.MeasureAsync(default));
        sharing.Turns.Release();

        Assert.All(await Task.WhenAll(waiting), reading => Assert.InRange(reading.Lux, 690, 710));
        Assert.InRange((await late!).Lux, 890, 910);
        Assert.Equal(2, colorimeter.Triggers - before);
    }

    [Fact]
    public async Task Each_socket_sets_and_switches_only_its_own_channel()
    {
        var rack = new SharedSupply();
        List<LightEngineBench> benches = [.. Enumerable.Range(0, Sockets).Select(_ => new LightEngineBench(clock, 1, 0))];
        var wire = new Wire(benches.Select((bench, index) => rack.Connect(index + 1, bench.Supply)).ToList()[0]);

        await Task.WhenAll(benches.Select((bench, index) => Task.Run(async () =>
        {
            var supply = new ScpiSupply(Shared(wire, default), clock, new() { Channel = index + 1 }, "the supply");
            for (var unit = 0; unit < 10; unit++)
            {
                await supply.ConfigureAsync(volts: 5 + index, amps: 1, default);
                await supply.SwitchOnAsync(default);
                Assert.True(bench.SupplyIsOn && await supply.IsOnAsync(default));
                await supply.SwitchOffAsync(default);
                Assert.False(bench.SupplyIsOn);
            }
        })));
    }

    [Fact]
    public async Task A_socket_that_is_stopped_at_any_transfer_leaves_the_meter_fit_for_the_next()
    {
        var neighbour = Head(1);
        await neighbour.SetUpAsync(default);
        for (var cutAt = 1; cutAt < 25; cutAt++)
        {
            using var revocation = new CancellationTokenSource();
            var (stopped, transfers) = (Head(0, revocation.Token), 0);
            colorimeter.AfterTransfer = () => ++transfers == cutAt ? revocation.CancelAsync() : Task.CompletedTask;
            await Record.ExceptionAsync(async () =>
            {
                await stopped.SetUpAsync(revocation.Token);
                await stopped.MeasureAsync(revocation.Token);
            });

            lux[1] = 1000 * (1 + cutAt % 2);
            Assert.InRange((await neighbour.MeasureAsync(default)).Lux / lux[1], 0.98, 1.02);
        }
    }

    [Fact]
    public async Task A_driver_that_hangs_and_is_left_behind_loses_its_turn_and_can_send_nothing_more()
    {
        await Head(1).SetUpAsync(default);
        using var revocation = new CancellationTokenSource();
        TaskCompletionSource hung = new(), woken = new();
        colorimeter.AfterTransfer = () => hung.TrySetResult() ? woken.Task : Task.CompletedTask;
        var leftBehind = Head(0, revocation.Token).SetUpAsync(CancellationToken.None);
        await hung.Task;

        var neighbour = Head(1).MeasureAsync(default);
        await revocation.CancelAsync();

        Assert.InRange((await neighbour).Lux, 490, 510);
        woken.SetResult();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => leftBehind);
    }

    [Fact]
    public async Task Turns_go_in_the_order_of_asking_with_switching_off_first_and_a_withdrawn_one_is_skipped()
    {
        var turns = new FairLock();
        using var withdrawal = new CancellationTokenSource();
        await turns.TakeAsync(isUrgent: false, default);
        var (first, withdrawn) = (turns.TakeAsync(false, default), turns.TakeAsync(false, withdrawal.Token));
        var (second, off) = (turns.TakeAsync(false, default), turns.TakeAsync(isUrgent: true, default));
        await withdrawal.CancelAsync();

        List<Task> waiting = [first, second, off];
        foreach (var next in (Task[])[off, first, second])
        {
            turns.Release();
            Assert.Same(next, await Task.WhenAny(waiting));
            waiting.Remove(next);
        }

        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => withdrawn);
    }

    [Theory]
    [InlineData(9, Verdict.Pass)]
    [InlineData(11, Verdict.Error)]
    public async Task No_timeout_counts_the_wait_for_a_neighbour_and_each_still_counts_its_own_time(int ownSeconds, object verdict)
    {
        using var rig = new SocketRig { TeardownTimeout = TimeSpan.FromSeconds(30) };
        Task QueueAsync(CancellationToken cancellation) =>
            rig.Queueing.CountAsync(() => rig.Clock.WaitAsync(TimeSpan.FromHours(1), cancellation));
        var slow = SocketRig.Step("slow", async step =>
        {
            await step.UncutAsync("the write", TimeSpan.FromSeconds(1), () => QueueAsync(step.Cancellation));
            await step.WaitAsync(TimeSpan.FromSeconds(ownSeconds));
        });
        var queued = SocketRig.Step("queued", step => QueueAsync(step.Cancellation)) with { Phase = Phase.Teardown };

        var run = await rig.RunAsync(
            SocketRig.Measuring(3.5), slow with { Timeout = TimeSpan.FromSeconds(10) }, queued, SocketRig.Teardown());

        run.Expect((Verdict)verdict);
        Assert.Equal(["teardown", "off"], rig.Done);
    }

    private Cl200a Head(int head, CancellationToken revocation = default) =>
        new(Shared(colorimeter, revocation), clock, new() { Head = head }, $"head {head}") { Arming = sharing.Arming };

    private IStreamLink Shared(IStreamLink wire, CancellationToken revocation) => new LinkHold(null, revocation).Lend(
        "instrument", new SharedLink(wire, sharing, TimeSpan.FromMilliseconds(600), new SharedTime(clock), new(clock)));

    /// <summary>Here every socket has the same time, which the holder of the turn moves.</summary>
    private sealed class SharedTime(Clock clock) : Clock
    {
        public override Task WaitAsync(TimeSpan time, CancellationToken cancellation) => clock.WaitAsync(time, cancellation);
    }

    private sealed class Wire(IStreamLink link) : IStreamLink
    {
        public Func<Task> AfterTransfer { get; set; } = async () => await Task.Yield();

        public int Triggers { get; private set; }

        public async Task WriteAsync(ReadOnlyMemory<byte> bytes, CancellationToken cancellation)
        {
            Triggers += bytes.Span.IndexOf("994021"u8) > 0 ? 1 : 0;
            await link.WriteAsync(bytes, cancellation);
            await AfterTransfer();
        }

        public async Task<byte[]> ReadAsync(TimeSpan timeout, CancellationToken cancellation)
        {
            var bytes = await link.ReadAsync(timeout, cancellation);
            await AfterTransfer();
            return bytes;
        }

        public async Task DiscardAsync(CancellationToken cancellation)
        {
            await link.DiscardAsync(cancellation);
            await AfterTransfer();
        }
    }
}
