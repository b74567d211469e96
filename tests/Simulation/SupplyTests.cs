using Station.Simulation;

namespace Station.Tests.Simulation;

public sealed class SupplyTests
{
    private const string NoError = "0,\"No error\"";

    private readonly Rig rig = new();

    [Theory]
    [InlineData("VOLT 3.7\nVOLT?", "+3.70000000E+00")]
    [InlineData(":source:Voltage:LEVEL:imm 1.2E1\r\n:SOUR:VOLT?\r", "+1.20000000E+01")]
    [InlineData("CURRent 0.7012\ncurr?", "+7.01200000E-01")]
    [InlineData("SYST:REM\nINST:NSEL 1\nOUTPut:STATe on\nOUTP?", "1")]
    [InlineData("OUTP 1\n*RST\nOUTP?", "0")]
    [InlineData("MEASure:SCALar:VOLTage:DC?;:MEAS:VOLT?;CURR?", "+0.00000000E+00;+0.00000000E+00;+0.00000000E+00")]
    [InlineData("NONSENSE\n*CLS\n*OPC?", "1")]
    [InlineData("*idn?", "Station,Simulated supply,0,1.0")]
    public async Task Headers_are_short_or_long_in_any_case(string lines, string reply) =>
        Assert.Equal((reply, NoError), (await rig.ScpiAsync(lines), await rig.ScpiAsync("SYST:ERR?")));

    [Theory]
    [InlineData("VOLTA 3", "-113,\"Undefined header\"")]
    [InlineData("MEAS:POW?", "-113,\"Undefined header\"")]
    [InlineData("?", "-113,\"Undefined header\"")]
    [InlineData("INST:NSEL 1;VOLT 3", "-113,\"Undefined header\"")]
    [InlineData("VOLT", "-109,\"Missing parameter\"")]
    [InlineData("VOLT 3,7", "-104,\"Data type error\"")]
    [InlineData("VOLT 33", "-222,\"Data out of range\"")]
    [InlineData("CURR NaN", "-222,\"Data out of range\"")]
    [InlineData("MEAS:CURR? CH1", "-108,\"Parameter not allowed\"")]
    public async Task A_bad_line_is_met_with_silence_and_queued(string line, string error)
    {
        Assert.Equal("", await rig.ScpiAsync(line));
        Assert.Equal((error, NoError), (await rig.ScpiAsync("SYST:ERR?"), await rig.ScpiAsync("SYST:ERR?")));
    }

    [Fact]
    public async Task A_full_error_queue_ends_in_an_overflow()
    {
        await rig.ScpiAsync(string.Join('\n', Enumerable.Repeat("X", 40)));
        var errors = await rig.ScpiAsync(string.Join(';', Enumerable.Repeat(":SYST:ERR?", 17)));
        Assert.EndsWith($"-113,\"Undefined header\";-350,\"Queue overflow\";{NoError}", errors, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Measurements_are_stale_until_the_meters_next_tick()
    {
        Assert.Equal("+0.00000000E+00", await rig.ScpiAsync("VOLT 19\nOUTP ON\nMEAS:VOLT?"));
        await rig.WaitAsync(400);
        Assert.Equal("+1.90000000E+01", await rig.ScpiAsync("OUTP OFF\nMEAS:VOLT?"));
    }

    [Fact]
    public async Task A_command_may_arrive_in_pieces()
    {
        Assert.Equal("", await Rig.LineAsync(rig.Bench.Supply, "*OP"));
        Assert.Equal("1", await rig.ScpiAsync("C?"));
    }

    [Fact]
    public async Task A_silent_supply_obeys_nothing_and_a_read_takes_its_whole_timeout()
    {
        var silent = new Rig(Fault.SupplySilent);
        Assert.Equal("", await silent.ScpiAsync("OUTP ON\n*IDN?"));
        var start = silent.Now;
        Assert.Empty(await silent.Bench.Supply.ReadAsync(TimeSpan.FromSeconds(3), default));
        Assert.Equal((TimeSpan.FromSeconds(3), false), (silent.Now - start, silent.Bench.SupplyIsOn));
    }

    [Fact]
    public async Task In_real_time_a_waiting_read_ends_when_another_task_draws_a_reply()
    {
        var supply = new LightEngineBench(Clock.Real, pictureArea: 0.5, seed: 1).Supply;
        var reading = supply.ReadAsync(TimeSpan.FromHours(1), default);
        await supply.WriteAsync("*OPC?\n"u8.ToArray(), default);
        Assert.Equal("1\n"u8.ToArray(), await reading.WaitAsync(TimeSpan.FromMinutes(1)));
    }

    [Theory]
    [InlineData(0, 2)]
    [InlineData(10, 0)]
    public async Task Discarding_drops_only_what_has_arrived(int milliseconds, int left)
    {
        await rig.Bench.Supply.WriteAsync("*OPC?\n"u8.ToArray(), default);
        await rig.WaitAsync(milliseconds);
        await rig.Bench.Supply.DiscardAsync(default);
        Assert.Equal(left, (await rig.Bench.Supply.ReadAsync(TimeSpan.FromSeconds(1), default)).Length);
    }
}
