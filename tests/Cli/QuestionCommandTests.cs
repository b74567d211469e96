namespace Station.Tests.Cli;

public sealed class QuestionCommandTests : IDisposable
{
    private readonly History history = new();

    public void Dispose() => history.Dispose();

    [Fact]
    public async Task Each_question_is_a_command_with_the_agreed_names()
    {
        await history.AddAsync(
            [.. Enumerable.Range(0, 12).Select(n => history.Volts($"U{n}", 3.3 + n % 2 / 100.0)), history.Volts("=BAD", 9)]);

        var spc = (await StationAsync("spc", "volts", "--json", "--pdf", "volts.pdf")).Expect(0).Json;
        Assert.All(["n", "mean", "sigma_within", "sigma_overall", "cp", "cpk", "pp", "ppk", "lcl", "ucl"], name =>
            spc.GetProperty(name).GetDouble());
        Assert.Contains("""{"rule":1,"point":13}""", spc.GetProperty("signals").GetRawText());
        Assert.True(File.Exists(Path.Combine(history.Path, "volts.pdf")));

        Assert.Contains(
            "\"percent_grr\":null,\"ndc\":null,\"interaction_pooled\":null", (await StationAsync("gauge", "volts", "--json")).Output);
        Assert.Contains("volts = 9 V (limit 3 to 4)", (await StationAsync("pareto", "--step", "rail")).Expect(0).Output);
        Assert.Contains("\"units_to_pass\":1", (await StationAsync("what-if", "--measurement", "volts", "--max", "10", "--json")).Output);
        Assert.Contains("Give either", (await StationAsync("what-if")).Expect(2).Errors);

        Assert.Equal(13, (await StationAsync("find", "--lot", "L2611A", "--out", "recall.csv", "--json")).Expect(0).Json.GetArrayLength());
        Assert.StartsWith("'=BAD,LE-3310,L2611A,", (await File.ReadAllLinesAsync(Path.Combine(history.Path, "recall.csv")))[1]);
    }

    [Fact]
    public async Task Shifts_come_from_the_station_file()
    {
        await history.AddAsync(history.Volts("U1", 3.3));
        await File.WriteAllTextAsync(Path.Combine(history.Path, "station.yaml"), "station: S\nshifts: { early: '07:30', 夜班: '19:30' }\n");

        var rows = (await StationAsync("yield", "--by", "shift", "--zone", "America/Denver", "--json")).Expect(0).Json;

        Assert.Equal("2026-03-01 19:30 夜班", rows[0].GetProperty("group").GetString());
    }

    private Task<Finished> StationAsync(params string[] arguments) => StationProcess.RunAsync(history.Path, arguments);
}
