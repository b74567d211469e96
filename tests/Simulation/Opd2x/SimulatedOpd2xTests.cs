using System.Globalization;
using Station.Simulation;

namespace Station.Tests.Simulation;

public sealed class SimulatedOpd2xTests
{
    [ReferenceFact]
    public async Task It_starts_with_the_defaults_of_the_notes_and_keeps_each_of_their_writes()
    {
        var rows = Reference.Rows("vectors/dlpc34xx.tsv").Where(row => row["family"] == "opd2x").ToList();
        var rig = await StartedAsync(Opd2xDesign.Strict);
        foreach (var row in rows.OrderBy(row => row["bytes read"] == ""))
        {
            var (written, expected) = (Hex.Bytes(row["bytes written"]), Hex.Bytes(row["bytes read"]));
            if (expected is [])
            {
                await rig.SendAsync(written);
                (written, expected) = ([(byte)(written[0] + 1)], written[1..]);
            }

            Assert.Equal((row["what"], Hex.Of(expected)), (row["what"], await rig.AskAsync(Hex.Of(written), expected.Length)));
        }

        Assert.Equal((24, 0), (rows.Count, rig.Bench.Abuses.Count));
    }

    [Theory]
    [InlineData("D0", "81")]
    [InlineData("D4", "05")]
    [InlineData("D5 00", "60 0D 00 68")]
    [InlineData("5D", "FF 03 FF 03 FF 03")]
    public async Task Only_the_capable_firmware_answers_beyond_the_notes(string request, string reply)
    {
        var length = Hex.Bytes(reply).Length;
        Assert.Equal(reply, await (await StartedAsync(Opd2xDesign.Capable)).AskAsync(request, length));
        Assert.Equal(Hex.Of(new byte[length]), await (await StartedAsync(Opd2xDesign.Strict)).AskAsync(request, length));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(6)]
    public async Task The_look_may_be_read_at_either_length(int length)
    {
        var rig = await StartedAsync(Opd2xDesign.Capable);
        Assert.StartsWith("08", await rig.AskAsync("22 08, 23", length));
        Assert.Equal("81", await rig.AskAsync("D0", 1));
    }

    [Theory]
    [InlineData(900, 2000, "started-too-soon")]
    [InlineData(1000, 1950, "i2c-too-early")]
    public async Task Cutting_either_wait_short_is_an_abuse(int standby, int quiet, string abuse)
    {
        var rig = await StartedAsync(Opd2xDesign.Strict, standby, quiet);
        await rig.AskAsync("06", 1);
        Assert.Equal(abuse, Assert.Single(rig.Bench.Abuses).Name());
    }

    [Fact]
    public async Task Erasing_the_fixtures_flash_is_an_abuse()
    {
        var rig = await StartedAsync(Opd2xDesign.Capable.Bare());
        await rig.SendAsync("DE B0, E0 AA BB CC DD");
        Assert.Equal([Abuse.FixtureFlashWritten], rig.Bench.Abuses);
    }

    [Fact]
    public async Task With_the_engine_off_the_thermistor_reads_as_a_real_one_did()
    {
        var rig = await StartedAsync(Opd2xDesign.Strict);
        await rig.ProjOnAsync(false);
        var volts = double.Parse(await Rig.LineAsync(rig.Bench.Meter, "MEAS:VOLT?\n"), CultureInfo.InvariantCulture);
        Assert.Equal(168, Math.Round(volts / 3.3 * 1023));
    }

    private static async Task<Rig> StartedAsync(EngineDesign design, int standby = 1000, int quiet = 2000)
    {
        var rig = new Rig(design, Opd2xDesign.Variant);
        await rig.ScpiAsync("VOLT 19\nCURR 3\nOUTP ON");
        await rig.WaitAsync(standby);
        await rig.ProjOnAsync(true);
        await rig.WaitAsync(quiet);
        return rig;
    }
}
