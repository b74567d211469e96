using Station.Simulation;

namespace Station.Tests.Simulation;

public sealed class HealthTests
{
    [Theory]
    [InlineData("wrong-dmd", "89", "01 07 00 1C", "00 07 00 0C")]
    [InlineData("dmd-training", "89", "04 07 00 0C", "00 07 00 0C")]
    [InlineData("led-driver-error", "89", "00 17 00 0C", "00 07 00 0C")]
    [InlineData("follower-silent", "81", "00 07 00 04", "00 07 00 04")]
    [InlineData("dead-blue-led", "81", "00 07 00 0C", "00 07 00 0C")]
    [InlineData("dmd-training-hole", "81", "00 07 00 0C", "00 07 00 0C")]
    public async Task A_faults_error_bits_clear_on_reading(string fault, string shortStatus, string first, string second)
    {
        var rig = await Rig.BootedAsync(LightEngineBench.Faults.Single(known => known.Name == fault));
        Assert.Equal((shortStatus, "81"), (await rig.AskAsync("D0", 1), await rig.AskAsync("D0", 1)));
        Assert.Equal((first, second), (await rig.AskAsync("D1", 4), await rig.AskAsync("D1", 4)));
    }

    [Fact]
    public async Task Wrong_parts_give_their_own_identities()
    {
        var rig = await Rig.BootedAsync(Fault.WrongDmd, Fault.WrongController);
        Assert.Equal(("06", "60 0D 00 68"), (await rig.AskAsync("D4", 1), await rig.AskAsync("D5 00", 4)));
    }

    [Fact]
    public async Task The_temperature_follows_the_LEDs_up_and_down()
    {
        var rig = await Rig.BootedAsync();
        var cold = await CelsiusAfterAsync(rig, "52 00", 20_000);
        Assert.InRange(cold, 30, 33);
        Assert.Equal(cold + 3.8, await CelsiusAfterAsync(rig, $"{Rig.NominalCodes}, 52 07", 1000), 0.05);
        Assert.Equal(cold + 6, await CelsiusAfterAsync(rig, "52 07", 20_000), 0.05);
        Assert.Equal(cold + 3, await CelsiusAfterAsync(rig, "54 D7 00 D7 00 D7 00", 20_000), 0.05);
        Assert.Equal(cold + 1.1, await CelsiusAfterAsync(rig, "52 00", 1000), 0.05);
    }

    [Fact]
    public async Task A_hot_unit_is_over_70_degrees() =>
        Assert.InRange(await CelsiusAfterAsync(await Rig.BootedAsync(Fault.Hot), "52 00", 0), 70, 90);

    [Fact]
    public async Task Without_a_thermistor_the_reply_is_zero_and_the_command_invalid()
    {
        var rig = await Rig.BootedAsync(Fault.NoThermistor);
        Assert.Equal(("00 00", "01 D6"), (await rig.AskAsync("D6", 2), await rig.ErrorsAsync()));
    }

    [Fact]
    public async Task Good_pairs_have_wide_centred_windows_that_their_profiles_bear_out()
    {
        for (var seed = 0; seed < 50; seed++)
        {
            var rig = new Rig(1, seed);
            await rig.PowerOnAsync();
            Assert.All(await PairsAsync(rig), (pair, number) =>
            {
                Assert.Equal(0x10 | number, pair.Flags);
                Assert.Equal(Enumerable.Range(pair.Low, pair.High - pair.Low + 1), pair.Passing);
                Assert.InRange(Math.Min(pair.Chosen - pair.Low, pair.High - pair.Chosen), 12, 25);
            });
        }
    }

    [Fact]
    public async Task A_training_fault_narrows_one_pair_and_flags_it()
    {
        var pairs = await PairsAsync(await Rig.BootedAsync(Fault.DmdTraining));
        Assert.Equal(Assert.Single(pairs, pair => pair.High - pair.Low + 1 < 20), Assert.Single(pairs, pair => pair.Flags >= 0x30));
    }

    [Fact]
    public async Task A_hole_shows_only_in_the_profile()
    {
        var pairs = await PairsAsync(await Rig.BootedAsync(Fault.DmdTrainingHole));
        Assert.All(pairs, pair => Assert.True(pair.Flags < 0x20 && pair.High - pair.Low + 1 >= 24));
        Assert.Single(pairs, pair => !pair.Passing.Contains(pair.Chosen));
    }

    [Fact]
    public async Task The_profile_comes_in_three_forms()
    {
        var rig = await Rig.BootedAsync();
        var usual = await rig.AskAsync("DC 13", 11);
        Assert.Equal(usual[..11], await rig.AskAsync("DC 03", 4));
        rig.Engine.Variant = new() { TrainingProfile = TrainingProfileForm.Alone };
        Assert.Equal(usual[12..], await rig.AskAsync("DC 13", 7));
        rig.Engine.Variant = new() { TrainingProfile = TrainingProfileForm.AfterSummaryPadded };
        Assert.Equal(usual + " 00", await rig.AskAsync("DC 13", 12));
        Assert.Equal("00 00", await rig.ErrorsAsync());
    }

    private static async Task<double> CelsiusAfterAsync(Rig rig, string commands, int milliseconds)
    {
        await rig.SendAsync(commands);
        await rig.WaitAsync(milliseconds);
        return BitConverter.ToUInt16(Hex.Bytes(await rig.AskAsync("D6", 2))) / 10.0;
    }

    private static async Task<List<(int Flags, int Chosen, int Low, int High, int[] Passing)>> PairsAsync(Rig rig)
    {
        List<(int, int, int, int, int[])> pairs = [];
        for (var pair = 0; pair < 8; pair++)
        {
            var b = Hex.Bytes(await rig.AskAsync($"DC 1{pair}", 11));
            pairs.Add((b[0], b[1], b[2], b[3], [.. Enumerable.Range(0, 51).Where(dll => ((b[4 + dll / 8] >> (dll % 8)) & 1) == 0)]));
        }

        return pairs;
    }
}
