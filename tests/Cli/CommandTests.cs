namespace Station.Tests.Cli;

public sealed class CommandTests : IDisposable
{
    private readonly ProductFolder product = new();

    public void Dispose() => product.Dispose();

    [Fact]
    public async Task The_demo_tests_25_units_retests_the_bad_ones_and_leaves_records_and_reports()
    {
        var runs = (await StationAsync("demo", "--json")).Expect(0).JsonLines;

        var units = runs.GroupBy(run => run.GetProperty("serial").GetString(), run => run.GetProperty("verdict").GetString()).ToList();
        Assert.Equal((25, 30), (units.Count, runs.Count));
        Assert.Equal(["error pass", "fail fail", "fail pass", "pass"], units.Select(unit => string.Join(' ', unit)).Distinct().Order());
        Assert.Equal(31, Directory.GetFiles(product["station-data/reports"], "*.pdf").Length);
        Assert.Single(Directory.GetFiles(product["station-data/reports"], "yield*.pdf"));
        Assert.StartsWith(
            """[{"group":"all","units":25,"first_pass":20,"passed_by_second":23,"ever_passed":23,"last_passed":23,"retested":5,""",
            (await StationAsync("yield", "--json")).Expect(0).Output);
    }

    [Fact]
    public async Task The_same_seed_gives_the_same_measurements()
    {
        async Task<string> StepsAsync(string seed, string folder) =>
            (await StationAsync("demo", "--units", "1", "--seed", seed, "--data", folder, "--json")).Json.GetProperty("steps").GetRawText();

        var first = await StepsAsync("7", "a");
        Assert.Equal(first, await StepsAsync("7", "b"));
        Assert.NotEqual(first, await StepsAsync("8", "c"));
    }

    [Fact]
    public async Task The_example_lets_no_defect_through_and_a_sequence_without_a_limit_is_told_which_it_does()
    {
        var sound = (await StationAsync("check", "sequence.yaml", "--faults", "--json")).Expect(0).Json.EnumerateArray().ToList();
        Assert.InRange(sound.Count, 10, 100);
        Assert.All(sound, trial => Assert.NotNull(trial.GetProperty("caught_by").GetString()));

        product.Replace("      training_holes: { max: 0 }\n", "");
        var leaky = (await StationAsync("check", "sequence.yaml", "--faults", "--json")).Expect(1).Json.EnumerateArray();
        Assert.Equal(
            """{"fault":"dmd-training-hole","verdict":"pass","caught_by":null}""",
            leaky.Single(trial => trial.GetProperty("verdict").GetString() == "pass").GetRawText());
        Assert.False(Directory.Exists(product["station-data"]));
    }

    [Fact]
    public async Task The_defects_that_were_not_tried_are_named() =>
        Assert.Matches("Not tried[^:]+:[^.]+dark-corner", (await StationAsync("check", "sequence.yaml", "--faults")).Expect(0).Output);

    [Fact]
    public async Task Catching_every_defect_proves_nothing_if_a_good_unit_fails_too()
    {
        product.Replace("max: 0.9", "max: 0.2");
        Assert.Contains("A good unit does not pass either", (await StationAsync("check", "sequence.yaml", "--faults")).Expect(1).Errors);
    }

    [Fact]
    public async Task Init_writes_a_product_and_never_over_one()
    {
        (await StationAsync("init", "新 product", "--device", "dlpc3437")).Expect(0);
        File.WriteAllText(product["新 product/station.yaml"], "station: Mine");

        Assert.Contains("already exists", (await StationAsync("init", "新 product", "--device", "dlpc3437")).Expect(2).Errors);
        Assert.Equal("station: Mine", File.ReadAllText(product["新 product/station.yaml"]));
        (await StationAsync("check", "新 product/sequence.yaml")).Expect(0);
    }

    [Fact]
    public async Task Scan_shows_how_a_label_is_read_and_only_a_sequence_makes_a_serial_necessary()
    {
        const string NoSerial = "(01)09520123456788(10)L2611A";
        var label = (await StationAsync("scan", NoSerial, "--json")).Expect(0).Json;

        Assert.Equal((null, "L2611A"), (label.GetProperty("serial").GetString(), label.GetProperty("lot").GetString()));
        Assert.Equal("""{"01":"09520123456788","10":"L2611A"}""", label.GetProperty("fields").GetRawText());
        Assert.Contains("no serial", (await StationAsync("scan", NoSerial, "--sequence", "sequence.yaml")).Expect(2).Errors);
    }

    [Theory]
    [InlineData("yeild", "Did you mean 'yield'?")]
    [InlineData("run", "Required argument missing")]
    [InlineData("run sequence.yaml --simlate", "Did you mean '--simulate'?")]
    [InlineData("run missing.yaml --simulate", "missing.yaml does not exist")]
    [InlineData("run sequence.yaml --simulate --fault hott", "Did you mean 'hot'?")]
    [InlineData("run sequence.yaml --fault hot", "Add --simulate")]
    [InlineData("run sequence.yaml --simulate", "No unit was scanned")]
    [InlineData("run sequence.yaml --simulate --socket B", "no socket 'B'")]
    [InlineData("run sequence.yaml --simulate --data logo.png", "--data must name a folder")]
    [InlineData("demo --units 0", "--units must be from 1")]
    [InlineData("demo --units many", "'many'")]
    [InlineData("init new --device toaster", "Unknown device 'toaster'")]
    [InlineData("show U1", "There are no records in station-data")]
    [InlineData("yield --from 03/04/2026", "written as 2026-03-02")]
    [InlineData("yield --zone Mars", "Unknown time zone")]
    [InlineData("yield --by month", "Choose from: day, week")]
    [InlineData("scan 0112345678901234 --format gs1", "check digit")]
    public async Task Bad_input_gets_its_cause_and_exit_code_2_and_no_JSON(string command, string cause)
    {
        var finished = (await StationAsync([.. command.Split(' '), "--json"])).Expect(2);
        Assert.Contains(cause, finished.Errors);
        Assert.Empty(finished.Output);
    }

    private Task<Finished> StationAsync(params string[] arguments) => StationProcess.RunAsync(product.Folder.Path, arguments);
}
