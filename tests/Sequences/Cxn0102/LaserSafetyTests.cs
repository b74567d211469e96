using Station.Executive;
using Station.Links;
using Station.Simulation;

namespace Station.Tests.Sequences;

public sealed class LaserSafetyTests
{
    private const string Flash = "- { do: firmware.flash, with: { image: module.bin } }";
    private const string Store = "- { do: settings.store, with: { geometry: { pan: 3 } } }";
    private const string Prompt = "- { do: prompt, name: sharp, with: { message: 'Is it sharp?' } }";

    [Fact]
    public async Task Stop_after_any_write_leaves_the_module_whole_and_off()
    {
        using var rig = new LaserRig(module: "com_req: wired, block_size: 16384");
        var writes = 0;
        rig.OnWrite = _ => writes++;
        await rig.RunAsync();
        foreach (var stopAt in Enumerable.Range(1, writes - 1))
        {
            writes = 0;
            rig.Insert();
            rig.OnWrite = _ => When(++writes == stopAt, () => rig.Stop.Stop(Ending.Operator));
            (await rig.RunAsync()).Expect(Verdict.Aborted);
            rig.AssertSafelyOff();
        }
    }

    [Fact]
    public async Task A_timeout_waits_for_the_end_of_the_write()
    {
        using var rig = new LaserRig("- { do: firmware.flash, with: { image: module.bin }, timeout: 500 ms }");
        Assert.Contains("waited for the end of the firmware write",
            (await rig.RunAsync()).Expect(Verdict.Error).Step("firmware.flash").Message);
        Assert.Equal("G012", rig.Module.FirmwareVersion);
        rig.AssertSafelyOff();
    }

    [Theory]
    [InlineData("")]
    [InlineData("\nteardown_timeout: 1 s\nteardown: [{ do: power.off }]")]
    public async Task A_save_that_outlasts_its_step_still_keeps_the_power_on(string teardown)
    {
        using var rig = new LaserRig(Store + teardown);
        rig.Bench.Variant = new() { SaveTime = TimeSpan.FromSeconds(40) };
        Assert.Contains("did not answer save", (await rig.RunAsync()).Expect(Verdict.Fail).Step("settings.store").Message);
        Assert.Equal(3, rig.Module.Stored.Geometry[0]);
        rig.AssertSafelyOff();
    }

    [Fact]
    public async Task A_save_that_never_ends_is_cut_at_last_and_the_record_says_so()
    {
        using var rig = new LaserRig(Store + "\nteardown: [{ do: power.off }]");
        rig.Bench.Variant = new() { SaveTime = TimeSpan.FromHours(1) };
        Assert.Contains("may not boot again", (await rig.RunAsync()).Expect(Verdict.Fail).Step("power.off").Message);
        Assert.False(rig.Bench.SupplyIsOn);
    }

    [Fact]
    public async Task A_bus_that_dies_in_a_save_leaves_the_save_its_time()
    {
        using var rig = new LaserRig(Store);
        var bus = new Breakable(rig.Bench);
        rig.Wiring = rig.Wiring with { Unit = bus };
        rig.Bench.Variant = new() { SaveTime = TimeSpan.FromSeconds(4) };
        rig.OnWrite = written => bus.IsBroken |= written.StartsWith("07", StringComparison.Ordinal);
        (await rig.RunAsync()).Expect(Verdict.Error);
        Assert.Equal((false, false), (rig.Module.IsBricked, rig.Bench.SupplyIsOn));
    }

    [Theory]
    [InlineData("run")]
    [InlineData("doctor")]
    public async Task A_new_process_waits_for_the_save_that_a_killed_one_began(string command)
    {
        using var rig = new LaserRig(Store);
        rig.Bench.Variant = new() { SaveTime = TimeSpan.FromSeconds(20) };
        rig.Insert();
        await rig.Bench.Supply.WriteAsync("VOLT 3.7\nCURR 2.5\nOUTP ON\n"u8.ToArray(), default);
        await rig.Bench.SetAsync("EN", true, default);
        await rig.Clock.WaitAsync(TimeSpan.FromSeconds(6), default);
        await rig.Bench.WriteAsync(0x77, Hex.Bytes("07 05 00 00 01 01 01"), default);

        if (command == "doctor")
        {
            var wiring = Station.Hosting.Cxn0102Family.WiringOf(rig.Bench, pictureArea: 1);
            Assert.Empty(await new Station.Hosting.Doctor(wiring, rig.Clock, new("A", _ => { }), default).ExamineAsync());
        }
        else
        {
            Assert.Null(await rig.NewFixture().SwitchOffAsync(default));
            Assert.Equal(["0B 01 00", "EN=0"], rig.Written[^2..]);
        }

        rig.AssertSafelyOff();
    }

    [Fact]
    public async Task Powering_on_twice_shuts_the_module_down_in_between()
    {
        using var rig = new LaserRig(
            """
            - { do: device.command, with: { command: start-input } }
            - { do: power.on, prefix: again, with: { volts: 5, amps: 2 } }
            """);
        (await rig.RunAsync()).Expect(Verdict.Pass);
        rig.AssertSafelyOff();
    }

    [Fact]
    public async Task An_alarm_fails_the_unit_however_often_the_step_is_retried()
    {
        using var rig = new LaserRig("- { do: temperature.read, retries: 3, retry_on: failure }");
        rig.OnEvent = news =>
            When(news is StepStarted { Name: "temperature.read" }, () => rig.Bench.Touch(module => module.RaiseEmergency(0x83)));
        Assert.Contains("video underflow", (await rig.RunAsync()).Expect(Verdict.Fail).Step("temperature.read").Message);
        rig.AssertSafelyOff();
    }

    [Theory]
    [InlineData("", "error")]
    [InlineData("\nteardown: [{ do: power.off, retries: 2, retry_on: failure }]", "fail")]
    public async Task An_alarm_that_is_heard_only_at_switch_off_keeps_the_run_from_passing(string teardown, string verdict)
    {
        using var rig = new LaserRig("- { do: wait, with: { time: 1 s } }" + teardown);
        rig.OnEvent = news => When(news is StepStarted { Name: "wait" }, () => rig.Bench.Touch(module => module.SetTemperature(70)));
        var run = (await rig.RunAsync()).Expect(Names.Parse<Verdict>(verdict));
        Assert.Contains("overheated", string.Concat(Station.Cli.RunText.Causes(run)));
        rig.AssertSafelyOff();
    }

    [Fact]
    public async Task With_the_interlock_open_nothing_is_powered()
    {
        using var rig = new LaserRig();
        rig.Insert(LaserFaults.InterlockOpen);
        Assert.Contains("interlock is open", (await rig.RunAsync()).Expect(Verdict.Error).Step("power.on").Message);
        Assert.DoesNotContain("EN=1", rig.Written);
    }

    [Fact]
    public async Task Opening_the_interlock_during_a_prompt_ends_the_run_and_the_light()
    {
        using var rig = new LaserRig(Prompt);
        rig.OnEvent = news => When(news is OperatorAsked, () => rig.Bench.SetInterlock(closed: false));
        Assert.Contains("interlock opened", (await rig.RunAsync()).Expect(Verdict.Error).Step("sharp").Message);
        Assert.DoesNotContain("INTERLOCK=0", rig.Trace);
        Assert.DoesNotContain("0B 01 00", rig.Written);
        rig.AssertSafelyOff();
    }

    [Fact]
    public async Task The_interlock_overrides_a_flash_write()
    {
        using var rig = new LaserRig(Flash);
        rig.OnWrite = written => When(written == "9F 01 10 00", () =>
        {
            rig.Bench.SetInterlock(closed: false);
            SpinWait.SpinUntil(() => !rig.Bench.IsEnabled && rig.Stop.Tripped is not null, TimeSpan.FromSeconds(30));
        });
        var step = (await rig.RunAsync()).Expect(Verdict.Error).Step("firmware.flash");
        Assert.Contains("may not boot again. This cut short the firmware write", step.Message);
        rig.AssertSafelyOff();
    }

    [Fact]
    public async Task An_interlock_that_cannot_be_read_counts_as_open_and_the_supply_is_cut_without_the_pins()
    {
        using var rig = new LaserRig(Prompt);
        var pins = new Breakable(rig.Bench);
        rig.Wiring = rig.Wiring with { Pins = pins };
        rig.OnEvent = news => pins.IsBroken |= news is OperatorAsked;
        Assert.Contains("interlock cannot be read", (await rig.RunAsync()).Expect(Verdict.Error).Step("sharp").Message);
        Assert.False(rig.Bench.SupplyIsOn);
    }

    [Fact]
    public async Task No_pattern_is_sent_once_the_interlock_has_opened()
    {
        using var rig = new LaserRig("- { do: pattern.show, with: { pattern: white }, retries: 2 }");
        rig.OnEvent = news => When(news is StepStarted { Name: "pattern.show" }, () => rig.Bench.SetInterlock(closed: false));
        (await rig.RunAsync()).Expect(Verdict.Error);
        Assert.Empty(rig.Module.Pattern);
        rig.AssertSafelyOff();
    }

    [Fact]
    public async Task The_fixture_may_be_opened_once_the_unit_is_off()
    {
        using var rig = new LaserRig("- { do: power.off }\n- { do: wait, with: { time: 1 s } }");
        rig.OnEvent = news => When(news is StepStarted { Name: "wait" }, () => rig.Bench.SetInterlock(closed: false));
        (await rig.RunAsync()).Expect(Verdict.Pass);
    }

    private static void When(bool condition, Action action)
    {
        if (condition)
        {
            action();
        }
    }

    private sealed class Breakable(LaserBench bench) : II2cLink, IPinLink
    {
        public bool IsBroken { get; set; }

        private LaserBench Bench => IsBroken ? throw new LinkException("The adapter is unplugged.") : bench;

        public Task WriteAsync(byte address, ReadOnlyMemory<byte> bytes, CancellationToken cancellation) =>
            Bench.WriteAsync(address, bytes, cancellation);

        public Task<byte[]> ReadAsync(byte address, int count, CancellationToken cancellation) =>
            Bench.ReadAsync(address, count, cancellation);

        public Task SetAsync(string pin, bool high, CancellationToken cancellation) => Bench.SetAsync(pin, high, cancellation);

        public Task<bool> IsHighAsync(string pin, CancellationToken cancellation) => Bench.IsHighAsync(pin, cancellation);
    }
}
