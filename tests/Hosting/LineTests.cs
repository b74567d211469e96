using Station.Db;
using Station.Executive;
using Station.Hosting;

namespace Station.Tests.Hosting;

public sealed class LineTests
{
    private const string White = "  - do: white.calibrate\n    with: { x: 0.3127, y: 0.3290, lumens: 400 }\n";
    private const string Prompting = "  - do: prompt\n    with: { message: Ready? }\n  - do: temperature.read\n";

    [Fact]
    public async Task Eight_sockets_share_a_supply_and_a_colorimeter_and_no_defect_or_stop_touches_a_neighbour()
    {
        await using var rig = new LineRig(8);
        rig.Product.WithSequence(ProductFolder.Powered + White);
        var (line, stop) = (await rig.OpenAsync(speed: 100), new StopSignal());
        rig.OnEvent = (socket, news) =>
        {
            if (socket == "H" && news is StepStarted { Name: "white.calibrate" })
            {
                stop.Stop(Ending.Operator);
            }
        };
        string?[] defects = [null, "short-circuit", null, "colorimeter-silent", "dead-blue-led", "supply-silent", null, null];

        var runs = await Task.WhenAll(line.Sockets.Select((socket, index) =>
            rig.TestAsync(socket, $"U{index}", defects[index], socket == "H" ? stop : null)));

        Verdict[] expected =
            [Verdict.Pass, Verdict.Fail, Verdict.Pass, Verdict.Error, Verdict.Fail, Verdict.Error, Verdict.Pass, Verdict.Aborted];
        Assert.All(runs.Zip(expected), each => each.First.Expect(each.Second));
        Assert.Contains("head 6", runs[6].Instruments["colorimeter"]);
    }

    [Fact]
    public async Task A_serial_is_in_one_socket_and_a_socket_has_one_unit_even_from_another_line_on_the_same_records()
    {
        await using var rig = new LineRig(2);
        rig.Product.WithSequence(ProductFolder.Powered + Prompting);
        await using var other = await rig.OpenAsync();
        await rig.OpenAsync();
        var first = rig.TestAsync("A", "U1");
        var prompt = await rig.PromptAsync("A");

        Assert.Contains("in another socket", (await Assert.ThrowsAsync<BadInputException>(() => rig.TestAsync("B", "U1"))).Message);
        await Assert.ThrowsAsync<BadInputException>(() => other.TestAsync("B", new(new("U1")), new()));
        Assert.Contains("still testing", (await Assert.ThrowsAsync<StationFaultException>(() => rig.TestAsync("A", "U2", "hot"))).Message);

        prompt.Answer.SetResult(true);
        Assert.InRange((await first).Expect(Verdict.Pass).Number("temperature"), 15, 60);
        var again = rig.TestAsync("B", "U1");
        (await rig.PromptAsync("B")).Answer.SetResult(true);
        (await again).Expect(Verdict.Pass);
    }

    [Fact]
    public async Task No_override_lifts_a_safety_lock()
    {
        await using var rig = new LineRig(2);
        rig.Product.WithSequence(ProductFolder.Powered + "  - do: temperature.read\nrules: { requires: burn-in }");
        var (line, word) = (await rig.OpenAsync(), new Override("wei", "Hurry"));
        var request = new TestRequest(new("U1")) { Override = word, Defect = "supply-silent" };
        (await line.TestAsync("A", request, new())).Expect(Verdict.Error);

        await line.UnlockAsync("A", word);
        Assert.Contains("is locked", (await Assert.ThrowsAsync<StationFaultException>(() => line.TestAsync("A", request, new()))).Message);
        Assert.Contains("could not be confirmed off", (await line.ConditionAsync("A")).SafetyLock);
        Assert.Null((await line.ConditionAsync("B")).SafetyLock);
        Assert.Single(await new AuditLog(new(rig.Product.Data)).LatestAsync(9), entry => entry.Action == AuditAction.Override);

        await line.SecureAsync("A");
        Assert.Null((await line.ConditionAsync("A")).SafetyLock);
    }

    [Fact]
    public async Task A_changed_sequence_takes_effect_between_units_and_a_broken_one_disturbs_no_run()
    {
        await using var rig = new LineRig(2);
        rig.Product.WithSequence(ProductFolder.Powered + Prompting);
        var line = await rig.OpenAsync();
        var running = rig.TestAsync("A", "U1");
        var prompt = await rig.PromptAsync("A");

        rig.Product.WithSequence(ProductFolder.Powered + "  - do: temprature.read\n");
        Assert.Contains("Did you mean", (await Assert.ThrowsAsync<BadInputException>(() => rig.TestAsync("B", "U2"))).Message);
        Assert.Contains("Did you mean", Assert.Single((await line.ConditionAsync("B")).Blocks).Message);

        rig.Product.WithSequence(ProductFolder.Powered.Replace("version: 1", "version: 2") + White);
        Assert.Equal("2", (await rig.TestAsync("B", "U2")).Expect(Verdict.Pass).Sequence.Version);
        prompt.Answer.SetResult(true);
        Assert.Equal("1", (await running).Expect(Verdict.Pass).Sequence.Version);
        Assert.Equal("2", (await rig.TestAsync("A", "U3")).Expect(Verdict.Pass).Sequence.Version);

        rig.Product.WithSequence("product: P\nversion: 3\nsteps: [{ do: prompt, with: { message: Hello } }]");
        Assert.Contains("another device", (await Assert.ThrowsAsync<BadInputException>(() => rig.TestAsync("A", "U4"))).Message);
    }

    [Fact]
    public async Task An_image_that_changes_but_keeps_its_size_and_time_is_still_noticed()
    {
        await using var rig = new LineRig(1);
        await (await rig.OpenAsync()).ConditionAsync("A");
        var (image, bytes) = (rig.Product["engine.img"], await File.ReadAllBytesAsync(rig.Product["engine.img"]));
        var written = File.GetLastWriteTimeUtc(image);
        bytes[^1] ^= 1;
        await File.WriteAllBytesAsync(image, bytes);
        File.SetLastWriteTimeUtc(image, written);

        Assert.Contains("engine.img", (await Assert.ThrowsAsync<BadInputException>(() => rig.TestAsync("A", "LE26110001"))).Message);
    }

    [Fact]
    public async Task Closing_the_line_stops_its_runs_and_records_them()
    {
        await using var rig = new LineRig(2);
        rig.Product.WithSequence(ProductFolder.Powered + Prompting);
        var line = await rig.OpenAsync();
        Task<RunRecord>[] running = [rig.TestAsync("A", "U1"), rig.TestAsync("B", "U2")];
        await Task.WhenAll(rig.PromptAsync("A"), rig.PromptAsync("B"));

        await line.DisposeAsync();

        Assert.All(await Task.WhenAll(running), run => Assert.Equal((Ending.Signal, null), (run.Ended, run.Message)));
        await Assert.ThrowsAsync<StationFaultException>(() => rig.TestAsync("A", "U3"));
    }

    [Fact]
    public async Task A_watched_run_records_the_same_durations_as_one_that_costs_no_waiting()
    {
        List<double> seconds = [];
        foreach (var speed in (double?[])[null, 50])
        {
            await using var rig = new LineRig(1);
            rig.Product.WithSequence(ProductFolder.Powered + White);
            await rig.OpenAsync(speed);
            seconds.Add((await rig.TestAsync("A", "U1")).Expect(Verdict.Pass).Seconds);
        }

        Assert.Equal(seconds[0], seconds[1]);
    }

    [Theory]
    [InlineData(9, "", "", "at most 8 sockets")]
    [InlineData(2, "head: 1", "head: 0", "sockets A and B both name head 0 of the colorimeter")]
    [InlineData(2, "head: 1", "head: 1, zone_heads: [0, 1, 2, 3, 4, 5, 6, 7, 8]", "both name head 0")]
    [InlineData(2, "channel: 2", "channel: 1", "both name channel 1 of the supply")]
    [InlineData(2, ", channel: 1", "", "socket A shares the supply on tcp://127.0.0.1:5025, so it needs a 'channel'")]
    [InlineData(2, "channel:", "dialect: hp, channel:", "both name the only output of the supply")]
    [InlineData(2, "FT1", "FT0", "both name the same link to a unit")]
    [InlineData(2, "FT1/i2c?khz=100", "FT0/i2c?khz=50", "FT0")]
    [InlineData(2, "ftdi://FT1/i2c?khz=100", "tcp://127.0.0.1:5025", "is the supply of socket A")]
    [InlineData(2, "    supply:", "    pins: { link: 'gpio:///dev/gpiochip0', PROJ_ON: 17 }\n    supply:", "both name GPIO line 17")]
    [InlineData(2, "    supply:", "    pins: { link: 'ftdi://FTP/pins', PROJ_ON: AC0 }\n    supply:", "AC0")]
    public void Sockets_that_would_meet_on_the_same_hardware_are_refused_at_loading(int sockets, string text, string with, string cause)
    {
        using var folder = new TempFolder();
        var yaml = LineRig.StationYaml(sockets);
        var path = folder.Write("station.yaml", text == "" ? yaml : yaml.Replace(text, with));
        var message = Assert.Throws<BadInputException>(() => StationFile.Find(path, sequence: null)).Message;
        Assert.Matches(@"station\.yaml:\d+: ", message);
        Assert.Contains(cause, message);
    }

    [Fact]
    public void A_shared_instrument_is_kept_from_a_second_process()
    {
        using var folder = new TempFolder();
        var path = folder.Write("station.yaml", LineRig.StationYaml(2).Replace("ttyUSB0", "ttyClaimed").Replace("5025", "1"));
        using InstrumentClaims first = new(), second = new();
        first.Take(StationFile.Find(path, sequence: null).Sockets["A"]);

        var refusal = Assert.Throws<StationFaultException>(() => second.Take(StationFile.Find(path, sequence: null).Sockets["B"]));
        Assert.Contains("which sockets A, B share", refusal.Message);
    }
}
