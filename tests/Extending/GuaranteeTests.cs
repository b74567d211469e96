using System.Collections.Concurrent;
using System.Text;
using Station.Devices;
using Station.Extending;
using Station.Hosting;
using Station.Sequences;
using Station.Simulation;
using StopSignal = Station.Executive.StopSignal;

namespace Station.Tests.Extending;

/// <summary>A team's steps and devices, well made or badly, are held to the same rules as ours.</summary>
public sealed class GuaranteeTests : IDisposable
{
    private const string Top = "product: P\nversion: 1\ndevice: box\nsteps:\n  - do: power.on\n";

    private static readonly TimeSpan Second = TimeSpan.FromSeconds(1);
    private static readonly Quantity Fine = Quantity.Check("fine");

    private readonly TempFolder folder = new();
    private readonly ConcurrentQueue<string> heard = [];
    private readonly StopSignal stop = new();
    private readonly StationProgram program = new();

    public GuaranteeTests() => program.AddDevice("box", link => new Box(link), defects => new SimulatedBox(heard, defects), ["mute"]);

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("forgets", Verdict.Fail)]
    [InlineData("gives a number", Verdict.Fail)]
    [InlineData("blames the unit", Verdict.Fail)]
    [InlineData("blames the station", Verdict.Error)]
    [InlineData("measures twice", Verdict.Error)]
    [InlineData("measures something else", Verdict.Error)]
    [InlineData("uses what it did not declare", Verdict.Error)]
    [InlineData("asks for what nobody measured", Verdict.Error)]
    [InlineData("identifies by null", Verdict.Error)]
    [InlineData("shields itself for ever", Verdict.Error)]
    [InlineData("is right", Verdict.Pass)]
    internal async Task A_step_passes_only_by_measuring_what_it_declared_and_the_unit_ends_off_whatever_it_does(string it, Verdict verdict)
    {
        var run = await RunAsync(context =>
        {
            Action deed = it switch
            {
                "blames the unit" => () => throw new UnitFailureException("Bad."),
                "blames the station" => () => throw new StationFaultException("Bad."),
                "measures twice" => () => context.Measure(Fine, true),
                "measures something else" => () => context.Measure(Quantity.Number("other"), 1),
                "uses what it did not declare" => () => context.Use<IThermometer>(),
                "asks for what nobody measured" => () => context.Earlier("lumens"),
                "identifies by null" => () => context.Identify("firmware", null),
                "shields itself for ever" => () => context.UncutAsync("it", Timeout.InfiniteTimeSpan, () => Task.CompletedTask),
                _ => () => Assert.True(context.IsSimulated),
            };
            deed();
            Action measure = it switch
            {
                "forgets" => () => context.Note("Forgotten."),
                "gives a number" => () => context.Measure(Fine, 1),
                _ => () => context.Measure(Fine, true),
            };
            measure();
            return Task.CompletedTask;
        });

        Assert.Equal((verdict, null), (run.Verdict, run.Message));
        Assert.Equal(["ON", "OFF"], heard);
    }

    [Theory]
    [InlineData(false, Verdict.Error)]
    [InlineData(true, Verdict.Aborted)]
    internal async Task A_step_that_timed_out_or_was_stopped_loses_its_link_and_its_record(bool isStopped, Verdict verdict)
    {
        (StepContext Context, Box Unit) kept = default;
        var run = await RunAsync(async context =>
        {
            kept = (context, context.Use<Box>());
            if (isStopped)
            {
                stop.Stop(Ending.Operator);
            }

            await context.WaitAsync(TimeSpan.FromHours(1));
        });

        Assert.Equal(verdict, run.Verdict);
        await Assert.ThrowsAnyAsync<OperationCanceledException>(kept.Unit.SwitchOnAsync);
        Assert.ThrowsAny<OperationCanceledException>(() => kept.Context.Measure(Fine, true));
        Assert.Equal(["ON", "OFF"], heard);
    }

    [Fact]
    public async Task A_stop_waits_for_a_stretch_that_must_not_be_cut()
    {
        var run = await RunAsync(context => context.UncutAsync("the write", 60 * Second, async () =>
        {
            stop.Stop(Ending.Operator);
            await context.WaitAsync(Second);
            await context.Use<Box>().AskAsync("VERIFY");
        }));

        Assert.Equal(Verdict.Aborted, run.Verdict);
        Assert.Equal(["ON", "VERIFY", "OFF"], heard);
    }

    [Fact]
    public async Task A_unit_that_is_not_confirmed_off_locks_the_socket()
    {
        var setup = Load(Top + "  - { do: temperature.read, limits: { temperature: { max: 60 } } }");
        await using var tester = await OpenAsync(setup);

        var run = await tester.TestAsync(new("U1"), [setup.FaultNamed("mute")], stop);

        Assert.Equal("The unit did not answer 'ON' within 1 s.", run.Steps[0].Message);
        Assert.Contains("could not be confirmed off", tester.SafetyLock);
    }

    [Fact]
    public async Task Our_steps_work_on_a_teams_device()
    {
        await using var tester = await OpenAsync(Load(Top + """
              - { do: temperature.read, limits: { temperature: { equals: 41 } } }
              - { do: white.measure, with: { x: 0.31, y: 0.33, tolerance: 0.003 }, limits: { lumens: { min: 490, max: 510 } } }
              - do: power.off
            """));

        Assert.Equal(Verdict.Pass, (await tester.TestAsync(new("U1"), [], stop)).Verdict);
    }

    [Fact]
    public async Task A_teams_step_works_on_our_device()
    {
        var warm = new Lambda(async context =>
        {
            var celsius = await context.Use<IThermometer>().ReadTemperatureAsync(context.Cancellation);
            context.Measure(Fine, celsius > 15 && context.Earlier("idle_current") > 0.1);
        });
        program.AddStep("warm", _ => warm, typeof(IThermometer));
        await using var tester = await OpenAsync(Load(ProductFolder.Powered + "  - do: warm"));

        Assert.Equal(Verdict.Pass, (await tester.TestAsync(new("U1"), [], stop)).Verdict);
    }

    [Theory]
    [InlineData("{ do: own, with: { fan: 3 } }", "'fan' must be a whole number from 1 to 2")]
    [InlineData("{ do: own }", "needs 'fan'")]
    [InlineData("{ do: own, with: { fan: 1, tabel: x } }", "unknown key 'tabel' in 'with' of own. Did you mean 'table'?")]
    [InlineData("{ do: own, with: { fan: 1, table: none.bin } }", "none.bin")]
    [InlineData("{ do: own, with: { fan: 1 }, limits: { fien: { equals: true } } }", "does not measure 'fien'")]
    [InlineData("{ do: onw }", "Did you mean 'own'?")]
    [InlineData("{ do: broken }", "'broken' cannot be made. Software fault (FormatException)")]
    [InlineData("{ do: endless }", "Every wait is bounded")]
    [InlineData("{ do: repeats }", "declares 'fine' twice")]
    [InlineData("{ do: foreign }", "this box cannot do 'foreign'")]
    public void A_mistake_is_refused_at_loading_with_its_file_and_line(string step, string message)
    {
        program
            .AddStep("own", with => (with.WholeNumber("fan", 1, 2), with.Has("table") ? with.File("table", 99) : default) switch
            {
                _ => new Lambda(null),
            })
            .AddStep("broken", _ => throw new FormatException())
            .AddStep("endless", _ => new Lambda(null) { Longest = Timeout.InfiniteTimeSpan })
            .AddStep("repeats", _ => new Lambda(null) { Declared = [Fine, Fine] })
            .AddStep("foreign", _ => new Lambda(null), typeof(IDisposable));

        var refusal = Assert.Throws<BadInputException>(() => Load($"{Top}  - {step}")).Message;

        Assert.StartsWith($"{folder["sequence.yaml"]}:6: ", refusal);
        Assert.Contains(message, refusal);
    }

    [Fact]
    public async Task A_setting_that_is_read_too_late_to_be_checked_is_an_error()
    {
        program.AddStep("late", with => new Lambda(_ => Task.FromResult(with.Number("volts", 1, 2))));
        await using var tester = await OpenAsync(Load(Top + "  - do: late"));

        Assert.Contains("when it is made", (await tester.TestAsync(new("U1"), [], stop)).Steps[1].Message);
    }

    [Fact]
    public async Task A_device_with_no_simulator_is_never_reached_under_simulate()
    {
        program.AddDevice("bare", link => new Box(link)).AddStep("own", _ => new Lambda(null));

        var refusal = await Assert.ThrowsAsync<BadInputException>(() => OpenAsync(Load(Top.Replace("box", "bare") + "  - do: own")));

        Assert.Contains("has no simulator", refusal.Message);
    }

    [Fact]
    public void A_name_that_is_taken_or_is_not_plain_is_refused() => Assert.All(
        new Action[]
        {
            () => program.AddStep("wait", _ => null, typeof(Box)),
            () => program.AddStep("power.on", _ => null, typeof(Box)),
            () => program.AddStep("Two words", _ => null),
            () => program.AddDevice("barco", link => new Box(link)),
        },
        add => Assert.Throws<ArgumentException>(add));

    private Setup Load(string yaml)
    {
        var path = folder.Write("sequence.yaml", yaml);
        return new(SequenceFile.Load(path, program.Known.Library), StationFile.Find(null, path), "A") { Catalogue = program.Known };
    }

    private Task<Tester> OpenAsync(Setup setup) =>
        Tester.OpenAsync(setup, new(new(folder["data"])) { Simulation = new(0, new SimulatedClock()), WritesReports = false }, _ => { });

    private async Task<RunRecord> RunAsync(Func<StepContext, Task> work)
    {
        program.AddStep("own", _ => new Lambda(work), typeof(Box));
        await using var tester = await OpenAsync(Load(Top + "  - do: own"));
        return await tester.TestAsync(new("U1"), [], stop);
    }

    private sealed class Lambda(Func<StepContext, Task> work) : CustomStep
    {
        public Quantity[] Declared { get; init; } = [Fine];

        public TimeSpan Longest { get; init; } = 60 * Second;

        public override IReadOnlyList<Quantity> Measures => Declared;

        public override TimeSpan Timeout => Longest;

        public override Task RunAsync(StepContext context) => work(context);
    }

    private sealed class Box(UnitLink link) : CustomDevice, IThermometer, IWhiteField
    {
        public Task<string> AskAsync(string line) => link.AskAsync(line, Second);

        public override Task SwitchOnAsync() => AskAsync("ON");

        public override Task SwitchOffAsync() => AskAsync("OFF");

        public Task DarkenAsync(CancellationToken cancellation) => AskAsync("DARK");

        public Task ShowWhiteAsync(CancellationToken cancellation) => AskAsync("WHITE");

        public Task<double> ReadTemperatureAsync(CancellationToken cancellation) => Task.FromResult(41.0);
    }

    private sealed class SimulatedBox(ConcurrentQueue<string> heard, IReadOnlySet<string> defects) : CustomSimulator
    {
        public override (double Lux, double X, double Y) Light => heard.LastOrDefault() == "WHITE" ? (500, 0.31, 0.33) : default;

        public override byte[] Receive(ReadOnlySpan<byte> bytes)
        {
            heard.Enqueue(Encoding.ASCII.GetString(bytes).TrimEnd());
            return defects.Contains("mute") ? [] : [.. "OK\r\n"u8];
        }
    }
}
