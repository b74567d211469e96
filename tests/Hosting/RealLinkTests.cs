using System.Globalization;
using System.Text.Json;
using Station.Simulation;

namespace Station.Tests.Hosting;

[Collection(RealTime.Name)]
[Trait("Pace", "real-time")]
[TestCaseOrderer("Station.Tests.Support.ByName", "Station.Tests")]
public sealed class RealLinkTests(RealLinkTests.WholeJob job) : IClassFixture<RealLinkTests.WholeJob>
{
    private const string Rail = "{ name: rail, do: meter.read, with: { function: volts }, limits: { rail: { min: 3.2 } } }";
    private const string Splash =
        ProductFolder.Powered + "  - { do: splash.flash, with: { picture: logo.png } }\nteardown:\n  - do: power.off";

    private static readonly string[] Run = ["run", "sequence.yaml", "--json", "--no-pdf"];
    private static readonly string[] RunOne = [.. Run, "--scan", WiredFixture.Serial];

    [StandInFact]
    public async Task The_whole_job_passes_through_the_real_link_code_and_replays_to_the_same_measurements()
    {
        var (fixture, recorded) = (job.Fixture, (await job.Finished).Expect(0).Json);

        fixture.AssertTreatedWell();
        Assert.True(recorded.GetProperty("simulated").GetBoolean());
        Assert.InRange(fixture.I2c.Edges("AC3"), 20, int.MaxValue);
        AssertColorimeterWasGivenItsTime(fixture.Product["run.trace"]);

        fixture.Product.Folder.Write(
            "replay.yaml",
            """
            station: Desk
            sockets:
              A:
                unit: replay:run.trace
                pins: { PROJ_ON: AC0, HOST_IRQ: AC1, HEARTBEAT: AC3 }
                supply: { link: 'replay:run.trace' }
                colorimeter: { link: 'replay:run.trace', picture_area: 0.441 }
            """);
        var replayed = (await fixture.RunAsync([.. RunOne, "--config", "replay.yaml", "--data", "desk"])).Expect(0).Json;

        Assert.True(replayed.GetProperty("simulated").GetBoolean());
        Assert.Equal(Measurements(recorded), Measurements(replayed));

        fixture.Product.Replace("lumens: 400", "lumens: 300");
        Assert.Contains(
            "but the trace has", (await fixture.RunAsync([.. RunOne, "--config", "replay.yaml", "--data", "other"])).Expect(3).Errors);
    }

    [StandInFact]
    public async Task A_blank_board_is_programmed_over_SPI_and_then_passes()
    {
        await using var fixture = new WiredFixture();
        fixture.Bench.Insert(WiredFixture.Serial, lot: null, [Fault.BlankFlash]);
        fixture.Product
            .Replace("amps: 3 }", "amps: 3, boot: false }")
            .Replace("      idle_current: { min: 0.1, max: 0.9 }\n", "")
            .Replace("  - do: identity.read\n\n  - do: status.read\n", "")
            .Replace("      image: engine.img", "      via: spi\n      image: engine.img")
            .Replace("  - do: splash.flash", $"  - do: status.read\n  - {Rail}\n  - do: splash.flash");

        (await fixture.RunAsync(RunOne)).Expect(0);
        fixture.AssertTreatedWell();
    }

    [StandInTheory]
    [InlineData("stretch", "pass", "PASS     splash.flash")]
    [InlineData("nack", "fail", "The unit did not answer")]
    [InlineData("hold-clock", "error", "SCL held low")]
    [InlineData("silent", "error", "FTDI adapter FTI2C stopped answering")]
    [InlineData("hang", "error", "FTDI adapter FTI2C hangs")]
    [InlineData("vanish", "error", "FTDI adapter FTI2C was unplugged")]
    public async Task A_fault_in_mid_flash_gives_its_verdict_leaves_the_supply_off_and_the_next_unit_passes(
        string fault, string verdict, string message)
    {
        await using var fixture = new WiredFixture();
        fixture.Product.WithSequence(Splash);
        fixture.I2c.Inject(Names.Parse<AdapterFault>(fault), Moment.AtOpcode(0xE2, occurrence: 3));
        using var station = fixture.Start(Run);

        await station.TypeAsync("U1\n");
        await station.SeenAsync("  U1  ");
        Assert.Contains(message, station.Shown);
        Assert.False(fixture.Bench.SupplyIsOn);

        // A call that hung holds the adapter until it has returned and closed it.
        fixture.I2c.Restore();
        Assert.True(fault != "hang" || SpinWait.SpinUntil(() => !fixture.I2c.IsOpen, TimeSpan.FromMinutes(1)));
        fixture.Bench.Insert("U2", lot: null, []);
        await station.Input.WriteLineAsync("U2");
        var finished = await station.FinishAsync();

        Assert.Equal([verdict, "pass"], finished.JsonLines.Select(run => run.GetProperty("verdict").GetString()));
        Assert.Equal((false, false), (fixture.Bench.SupplyIsOn, fixture.Bench.ProjOn));
    }

    [StandInFact]
    public async Task A_second_process_is_kept_off_the_socket_and_after_a_kill_the_next_start_switches_the_unit_off()
    {
        await using var fixture = new WiredFixture();
        fixture.Product.WithSequence(ProductFolder.Powered + "  - { do: prompt, with: { message: Waiting } }");
        using var first = fixture.Start(RunOne);
        await first.SeenAsync("Waiting");

        Assert.Contains("in use by another Station process", (await fixture.RunAsync([.. RunOne, "--data", "other"])).Expect(3).Errors);
        Assert.Contains("in use by another Station process", (await fixture.RunAsync("doctor")).Expect(3).Errors);
        await first.SignalAsync("KILL");
        await first.FinishAsync();
        Assert.True(fixture.Bench.SupplyIsOn);

        // Even a start that cannot open its records.
        fixture.Product.Folder.Write("station.db", new string('x', 5000));
        Assert.Contains("and is now off", (await fixture.RunAsync([.. Run, "--data", "."])).Expect(3).Errors);
        fixture.AssertTreatedWell();
        using var second = fixture.Start([.. RunOne, "--data", "second"]);
        await second.SeenAsync("Waiting");
        second.Kill();

        // Even a start that knows nothing of the dead run.
        await fixture.RunAsync([.. Run, "--data", "other"]);
        fixture.AssertTreatedWell();
        Assert.Contains("was interrupted", (await fixture.RunAsync(Run)).Errors);
    }

    [StandInFact]
    public async Task One_command_reaches_a_unit_that_is_powered_and_started_from_the_command_line()
    {
        await using var fixture = new WiredFixture();
        foreach (var command in new[] { "set 19 3", "on" })
        {
            (await fixture.RunAsync(["device", "scpi", "--link", fixture.SupplyUrl, .. command.Split(' ')])).Expect(0);
        }

        var reply = await fixture.RunAsync("device", "dlpc3437", "--link", "ftdi://FTI2C/i2c", "--proj-on", "AC0", "temperature", "--json");
        (await fixture.RunAsync("device", "scpi", "--link", fixture.SupplyUrl, "off")).Expect(0);

        Assert.InRange(reply.Expect(0).Json.GetProperty("fields").GetProperty("temperature").GetDouble(), 30, 40);
        fixture.AssertTreatedWell();
    }

    [StandInFact]
    public async Task The_doctor_tries_every_link_and_prints_the_settings_that_the_unit_needs()
    {
        await using var fixture = new WiredFixture();
        fixture.Bench.Engine!.Variant = new()
        {
            Address = 0x1D,
            ControllerId = 9,
            SoftwareVersionLength = 8,
            CommunicationStatusLength = 2,
        };
        var before = fixture.Bench.Engine.Flash.Read(0, SampleFirmware.Size);

        var report = (await fixture.RunAsync("doctor", "--unit")).Expect(0).Output;

        Assert.Contains("controller: { address: 0x1D, d2_length: 8, d3_length: 2, thermistor: true }", report);
        Assert.Contains("controller_ids: [9], dmd_ids: ['60 0D 00 7F']", report);
        Assert.All(
            ["DCh with its profile 11 bytes", "oem-calibration (20 bytes)", "head 0 reads 0 lx", "scratchpad: 0"],
            text => Assert.Contains(text, report));
        Assert.Equal(before, fixture.Bench.Engine.Flash.Read(0, SampleFirmware.Size));
        fixture.AssertTreatedWell();
    }

    [StandInTheory]
    [InlineData("no library", "D2XX library is not installed")]
    [InlineData("kernel", "ftdi_sio")]
    [InlineData("clock", "SCL held low")]
    [InlineData("misreads", "stretching=polled")]
    [InlineData("supply", "Check its cable")]
    public async Task The_doctor_names_the_cure(string trouble, string cure)
    {
        await using var fixture = new WiredFixture();
        fixture.D2xx.HeldByKernel = trouble == "kernel";
        fixture.I2c.Inject(trouble == "clock" ? AdapterFault.HoldClock : AdapterFault.None);
        fixture.I2c.Habits.MisreadEvery = trouble == "misreads" ? 499 : 0;
        fixture.Bench.Insert(WiredFixture.Serial, lot: null, trouble == "supply" ? [Fault.SupplySilent] : []);

        var report = await (trouble == "no library"
            ? StationProcess.RunAsync(fixture.Product.Folder.Path, "doctor")
            : fixture.RunAsync(trouble is "misreads" or "supply" ? ["doctor", "--unit"] : ["doctor"]));

        Assert.Contains(cure, report.Expect(3).Output);
        Assert.Equal((false, false), (fixture.Bench.SupplyIsOn, fixture.Bench.ProjOn));
    }

    /// <summary>All but the boot time, which is read from the station's own clock and not from a link.</summary>
    private static List<string> Measurements(JsonElement run) =>
    [
        .. from step in run.GetProperty("steps").EnumerateArray()
           from measurement in step.GetProperty("measurements").EnumerateArray()
           where measurement.GetProperty("name").GetString() != "boot_time"
           select measurement.GetRawText(),
    ];

    /// <summary>The served meter cannot hold the driver to its whole wait, so the driver's own trace does.</summary>
    private static void AssertColorimeterWasGivenItsTime(string trace)
    {
        var requests = File.ReadLines(trace).Select(line => line.Split('\t')).Where(columns => columns is [_, "colorimeter", "W", _])
            .Select(columns => (Time: double.Parse(columns[0], CultureInfo.InvariantCulture), IsToAllHeads: columns[3][3..8] == "39 39"))
            .ToList();
        var waits =
            requests.Zip(requests.Skip(1)).Where(pair => pair.First.IsToAllHeads).Select(pair => pair.Second.Time - pair.First.Time)
                .ToList();
        Assert.InRange(waits.Min(), 0.5, double.MaxValue);
    }

    /// <summary>The whole job spends minutes waiting on the bus, so it runs beside the other tests. Its own comes last by name.</summary>
    public sealed class WholeJob : IAsyncLifetime
    {
        private StationProcess station;

        internal WiredFixture Fixture { get; private set; }

        internal Task<Finished> Finished { get; private set; }

        public Task InitializeAsync()
        {
            if (new StandInFactAttribute().Skip is null)
            {
                Fixture = new();
                station = Fixture.Start([.. RunOne, "--trace", "run.trace"]);
                Finished = station.FinishAsync();
            }

            return Task.CompletedTask;
        }

        public async Task DisposeAsync()
        {
            station?.Dispose();
            await (Fixture?.DisposeAsync() ?? default);
        }
    }
}
