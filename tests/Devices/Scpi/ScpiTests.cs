using System.Globalization;
using Station.Devices;
using Station.Simulation;

namespace Station.Tests.Devices;

public sealed class ScpiTests
{
    private const string NoError = "SYST:ERR? > +0, No Error";

    private static readonly string[] Off = ["OUTP OFF", "OUTP? > 0"];

    private readonly SimulatedClock clock = new();
    private SupplySettings settings = new();
    private ScriptedStream port;

    [ReferenceFact]
    public async Task Every_published_exchange_is_understood()
    {
        var rows = Vectors.Serial("scpi");
        Assert.Equal(9, rows.Count);
        port = new ScriptedStream(clock,
            rows["output off"], Line("OUTP? > 0"), rows["error"], rows["no error"], rows["set voltage"], rows["set current limit"],
            rows["no error"], Line("VOLT? > 3.7"), Line("CURR? > 2"), rows["output on"], Line("OUTP? > 1"), rows["measure current"],
            rows["multimeter volts"], rows["multimeter overload"]);

        var supply = new ScpiSupply(port, clock, settings, "the supply");
        await supply.ConfigureAsync(3.7, 2, default);
        await supply.SwitchOnAsync(default);
        Assert.Equal(0.7012, await supply.MeasureAmpsAsync(default));

        var meter = new ScpiMultimeter(port, clock, new(), "the multimeter");
        Assert.Equal(3.2987, await meter.MeasureAsync(MeterFunction.Volts, null, default));
        Assert.Contains("overload", await FaultAsync(() => meter.MeasureAsync(MeterFunction.Volts, null, default)));
    }

    [Theory]
    [InlineData("plain", "INST:NSEL 2", "VOLT 3.7", "OUTP ON", "MEAS:CURR?", "1")]
    [InlineData("rigol", ":INST:NSEL 2", ":SOUR:VOLT 3.7", ":OUTP ON", ":MEAS:CURR?", "ON")]
    [InlineData("hp", null, ":SOUR:VOLT 3.7", "OUTP:STAT ON", ":MEAS:CURR?", "1")]
    [InlineData("keysight", null, "VOLT 3.7, (@2)", "OUTPut 1, (@2)", "MEAS:CURRent? (@2)", "1")]
    [InlineData("siglent", null, "CH2:VOLT 3.7", "OUTP CH2,ON", "MEAS:CURR? CH2", "0x0024")]
    public async Task Each_dialect_has_its_published_lines(
        string dialect, string? select, string set, string on, string measure, string state)
    {
        var commands = SupplyCommands.Dialects[dialect];
        settings = new() { Commands = commands with { ReadOutput = "STATE?" }, Channel = 2 };
        var supply = Supply(new[] { select, on, $"STATE? > {state}", select, $"{measure} > 1.5" }.OfType<string>());
        await supply.SwitchOnAsync(default);
        Assert.Equal(1.5, await supply.MeasureAmpsAsync(default));
        Assert.Equal(set, commands.SetVolts.Replace("{value}", "3.7").Replace("{channel}", "2"));
    }

    [Fact]
    public async Task Numbers_are_invariant_whatever_the_culture()
    {
        CultureInfo.CurrentCulture = new CultureInfo("") { NumberFormat = { NumberDecimalSeparator = ",", NumberGroupSeparator = "." } };
        await Supply([.. Off, NoError, "VOLT 19.5", "CURR 0.25", NoError, "VOLT? > +1.95000000E+01", "CURR? > 0.250"])
            .ConfigureAsync(19.5, 0.25, default);
        port.AssertFinished();
    }

    [Fact]
    public async Task A_setting_that_is_refused_or_not_kept_is_a_fault()
    {
        string[] start = [.. Off, NoError, "VOLT 40", "CURR 3"];
        var refusing = Supply([.. start, "SYST:ERR? > -222,\"Data out of range\"", NoError]);
        Assert.StartsWith(
            "The supply on COM3 refused 40 V and 3 A: -222", await FaultAsync(() => refusing.ConfigureAsync(40, 3, default)));
        var clamping = Supply([.. start, NoError, "VOLT? > 40", "CURR? > 5"]);
        Assert.Contains("set to 3 A but reads back 5 A", await FaultAsync(() => clamping.ConfigureAsync(40, 3, default)));
    }

    [Theory]
    [InlineData(-1, 1)]
    [InlineData(19, 0)]
    [InlineData(double.NaN, 1)]
    [InlineData(19, double.PositiveInfinity)]
    public async Task An_impossible_setting_is_not_sent(double volts, double amps) =>
        await Assert.ThrowsAsync<BadInputException>(() => Supply().ConfigureAsync(volts, amps, default));

    [Theory]
    [InlineData("OUTP?", "did not answer 'OUTP?' within 2 s")]
    [InlineData("OUTP? > 1", "Switch it off by hand")]
    [InlineData("OUTP? > 0.0000", "neither on nor off")]
    public async Task Off_is_sent_before_any_query_and_never_assumed(string query, string message)
    {
        var supply = Supply("OUTP OFF", query, "OUTP OFF", query);
        Assert.Contains(message, await FaultAsync(() => supply.SwitchOffAsync(default)));
        port.AssertFinished();
    }

    [Fact]
    public async Task The_reply_to_an_abandoned_query_does_not_confirm_off()
    {
        var supply = Supply("OUTP OFF", "OUTP? > 1", "OUTP OFF", "OUTP? > OFF");
        port.Arrive("0\n", after: TimeSpan.FromMilliseconds(50));
        await supply.SwitchOffAsync(default);
        port.AssertFinished();
    }

    [Fact]
    public async Task A_supply_that_ignored_off_is_put_in_remote_and_told_again()
    {
        settings = new() { Commands = SupplyCommands.Plain with { Remote = "SYST:REM" } };
        await Supply(["OUTP OFF", "OUTP?", "SYST:REM", .. Off]).SwitchOffAsync(default);
        port.AssertFinished();
    }

    [Fact]
    public async Task An_output_that_stays_off_is_a_fault() =>
        Assert.Contains("protection", await FaultAsync(() => Supply("OUTP ON", "OUTP? > 0").SwitchOnAsync(default)));

    [Fact]
    public async Task A_late_reply_is_not_taken_for_the_next()
    {
        var supply = Supply("MEAS:VOLT?", "MEAS:CURR?");
        port.Arrive("19\n", after: TimeSpan.FromSeconds(2.5));
        await FaultAsync(() => supply.MeasureVoltsAsync(default));
        port.Arrive("0.7\n", after: TimeSpan.FromSeconds(1));
        Assert.Equal(0.7, await supply.MeasureAmpsAsync(default));
    }

    [Theory]
    [InlineData("19\n0.7", "more than one line")]
    [InlineData("0,7", "not a number")]
    [InlineData("NaN", "not a number")]
    [InlineData("", "not a number")]
    [InlineData("-9.9E37", "overload")]
    public async Task A_reply_that_is_no_reading_is_a_fault(string reply, string message) =>
        Assert.Contains(message, await FaultAsync(() => Supply($"MEAS:CURR? > {reply}").MeasureAmpsAsync(default)));

    [Fact]
    public async Task Replies_may_be_split_but_neither_they_nor_the_error_queue_may_be_endless()
    {
        Assert.Equal("RIGOL,DP832,1,2", await Supply("*IDN? > RIG|OL,DP832|,1,2\r|").IdentifyAsync(default));
        Assert.Contains("1024 bytes", await FaultAsync(() => Supply($"*IDN? > {new string('x', 2000)}|").IdentifyAsync(default)));
        var endless = Supply([.. Off, .. Enumerable.Repeat("SYST:ERR? > -350,\"Queue overflow\"", 32)]);
        Assert.Contains("still has errors", await FaultAsync(() => endless.ConfigureAsync(19, 3, default)));
    }

    private static (string, string) Line(string line) =>
        line.Split(" > ") is [var query, var reply] ? (query + "\n", reply + "\n") : (line + "\n", null);

    private static async Task<string> FaultAsync(Func<Task> action) => (await Assert.ThrowsAsync<StationFaultException>(action)).Message;

    private ScpiSupply Supply(params IEnumerable<string> script) =>
        new(port = new ScriptedStream(clock, script.Select(Line)), clock, settings, "the supply on COM3");
}
