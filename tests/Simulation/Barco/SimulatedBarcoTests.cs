using Station.Simulation;
using Station.Tests.Devices;

namespace Station.Tests.Simulation;

/// <summary>The simulated projector on bare bytes, printed in or built from Barco R5975236 revision 08.</summary>
public sealed class SimulatedBarcoTests
{
    private const string Ack = "FE 01 00 06 07 FF", Nack = "FE 01 00 15 16 FF", On = "FE 01 65 66 FF", Off = "FE 01 66 67 FF";

    private readonly SimulatedClock clock = new();
    private readonly BarcoBench bench;
    private SimulatedBarco unit;

    public SimulatedBarcoTests()
    {
        bench = new(clock, pictureArea: 1, seed: 1);
        unit = bench.Insert("P1", null, []);
    }

    [ReferenceFact]
    public void It_answers_as_published_where_the_answer_is_not_one_projectors_own()
    {
        string[] own = ["status", "serial number", "projector run time", "lamp run time", "not supported"];
        Assert.All(
            FrameRig.Rows("barco").Where(row => !own.Contains(row.Key)),
            row => Assert.Equal(row.Value.Reply ?? "", Send(row.Value.Written)));
    }

    [Theory]
    [InlineData("00 00 00 00 FE 01 0D 0E FF", Ack)]
    [InlineData("FE 01 20 FE 01 0D 0E FF", Ack)]
    [InlineData("FE 02 0D 0F FF", "")]
    [InlineData("FE 01 01 FF", "")]
    [InlineData("FE 01 0D 0E 80 FF", "")]
    [InlineData("FE 01 20 43 80 E4 FF", "")]
    [InlineData("FE 01 99 9A FF", Nack)]
    [InlineData("FE 01 65 00 66 FF", Nack)]
    [InlineData("FE 01 20 43 FB 5F FF", Nack)]
    [InlineData("FE 01 41 20 00 62 FF", Nack)]
    [InlineData("FE 01 22 42 65 FF", Nack)]
    [InlineData("FE 01 E1 E2 FF", Nack)]
    [InlineData("FE 01 E1 63 00 01 46 FF", Nack)]
    public void A_bad_frame_gets_nothing_and_a_bad_command_a_nack(string frame, string reply) => Assert.Equal(reply, Send(frame));

    [Fact]
    public void The_manuals_example_is_a_disc_with_a_square_blanked_in_it()
    {
        Send("FE 01 E1 63 01 5E 00 FA 00 C8 52 01 2C 00 C8 01 90 01 2C 6B FF");
        Assert.Equal(
            Enumerable.Range(0, 768).Select(y => string.Concat(Enumerable.Range(0, 1024).Select(x =>
                double.Hypot(x - 350, y - 250) <= 200 && (x, y) is not ( >= 300 and <= 400, >= 200 and <= 300) ? '.' : '#'))),
            unit.Mask.Draw(0, 0, 1024, 768));
    }

    [Fact]
    public async Task A_huge_coordinate_resets_it_and_a_hot_lamp_must_be_left_alone()
    {
        Send(On);
        await clock.WaitAsync(TimeSpan.FromSeconds(10), default);
        Assert.Equal(Ack, Send("FE 01 E1 63 70 00 00 00 00 00 B5 FF"));
        Send(On);
        Assert.True(unit.Lamp.IsCooling);

        bench.Insert("P2", null, []);
        Assert.Equal([BarcoAbuse.BadShape, BarcoAbuse.StruckWhileHot, BarcoAbuse.UnpluggedWhileHot], bench.Abuses);
    }

    [Fact]
    public async Task Its_light_settles_and_its_run_time_counts_only_while_it_is_on()
    {
        var before = unit.RunSeconds;
        Send($"{On} FE 01 0F 01 80 7F 80 7F 80 7F 80 7F 80 7F 80 7F 0B FF FE 01 41 20 62 FF");
        await clock.WaitAsync(TimeSpan.FromSeconds(6), default);
        var cold = bench.Illuminance;
        await clock.WaitAsync(TimeSpan.FromSeconds(99), default);
        Assert.InRange(cold.Y / bench.Illuminance.Y, 0.3, 0.45);

        Send(Off);
        await clock.WaitAsync(TimeSpan.FromHours(1), default);
        Assert.Equal((100, 0), (unit.RunSeconds - before, bench.Illuminance.Y));
    }

    [Fact]
    public void A_model_may_lack_lines_or_refuse_the_picture_in_stand_by()
    {
        bench.Variant = new() { HasLinesAndTriangles = false };
        unit = bench.Insert("P1", null, []);
        Assert.Equal(Nack, Send("FE 01 E1 6C 00 0A 00 14 00 1E 8A FF"));

        bench.Variant = new() { RefusesPictureCommandsInStandBy = true };
        unit = bench.Insert("P1", null, []);
        Assert.Equal(Nack, Send("FE 01 41 20 62 FF"));
    }

    /// <summary>A byte at a time, which is the hardest way.</summary>
    private string Send(string bytes) =>
        string.Join(" | ", Hex.Bytes(bytes).SelectMany(each => unit.Receive([each])).Select(frame => Hex.Of(frame)));
}
