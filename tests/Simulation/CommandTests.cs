using CsCheck;
using Station.Links;
using Station.Simulation;

namespace Station.Tests.Simulation;

/// <summary>Opcodes, lengths and ranges are those of the DLPC3437 programmer's guide.</summary>
public sealed class CommandTests
{
    [Theory]
    [InlineData("05 02", "06", "05 03")]
    [InlineData("09 14 03", "0A", "09 00 04")]
    [InlineData("0B 87 70 10 00 0C 00", "0C", "0B 07 70 00 08 01 00")]
    [InlineData("0D 00", "0E", "0D 01")]
    [InlineData("14 06", "15", "14 01")]
    [InlineData("16 0F", "17", "16 10")]
    [InlineData("1A 01", "1B", "1A 02")]
    [InlineData("20 62", "21", "20 01")]
    [InlineData("27 FF", "28", null)]
    [InlineData("29 03", "2A", "29 04")]
    [InlineData("2E 40 01 20 03", "2F", "2E 80 07 38 04")]
    [InlineData("37 03", "38", "37 04")]
    [InlineData("39 01", "3A", "39 00")]
    [InlineData("4B 00 00 08", "4C", "4B 00 00 09")]
    [InlineData("4D 08", "4E", "4D 01")]
    [InlineData("50 01", "51", "50 02")]
    [InlineData("52 05", "53", "52 08")]
    [InlineData("54 FF 03 00 02 0C 00", "55", "54 00 04 00 00 00 00")]
    [InlineData("5C 20 03 84 03 84 03", "5D", "5C 00 00 00 00 00 04")]
    [InlineData("60 56 05 00 03", "61", "60 00 05 20 03")]
    [InlineData("62 02", "63", "62 03")]
    [InlineData("67 78 03", "68", "67 78 01")]
    [InlineData("67 7B 88", "68", "67 7C 00")]
    [InlineData("6B 0F", "6C", "6B 10")]
    [InlineData("6D 06", "6E", "6D 07")]
    [InlineData("70 FF FF 03 01", "71", "70 00 00 04 00")]
    [InlineData("72 FF", "73", null)]
    [InlineData("74 FF FF", "75", "74 01 00")]
    [InlineData("76 01 02 03 03", "77", "76 00 00 00 04")]
    [InlineData("78 FF 0F", "79", "78 00 10")]
    [InlineData("84 C0 80 40", "85", "84 00 81 00")]
    [InlineData("86 00", "87", "86 02")]
    [InlineData("88 01 A9 01 00 01", "89", "88 02 00 00 00 00")]
    [InlineData("B2 07", "B3", "B2 08")]
    [InlineData("B6 07", "B7", "B6 08")]
    [InlineData("BB 00 D8", "BC", "BB 01 28")]
    public async Task A_setting_reads_back_and_a_wrong_value_or_count_is_dropped(string write, string read, string? outOfRange)
    {
        var rig = await Rig.BootedAsync();
        await rig.SendAsync(write);
        Assert.Equal("00 00", await rig.ErrorsAsync());

        await rig.SendAsync(write + " 00");
        Assert.Equal($"20 {write[..2]}", await rig.ErrorsAsync());
        if (outOfRange is not null)
        {
            await rig.SendAsync(outOfRange);
            Assert.Equal($"02 {write[..2]}", await rig.ErrorsAsync());
        }

        Assert.Equal(write[3..], await rig.AskAsync(read, Hex.Bytes(write).Length - 1));
        Assert.Equal("00 00", await rig.ErrorsAsync());
    }

    [Theory]
    [InlineData("0B 00 10, 0C", 6, "00 10 00 00 00 00")]
    [InlineData("0F 00", 13, "AB 01 F0 00")]
    [InlineData("22 02, 23", 6, "02 02 90 D0 03 00")]
    [InlineData("26", 30, "00 1F 00 30 00 15")]
    [InlineData("22 01, 26", 30, "00 1E 00 32 00 14")]
    [InlineData("2C", 1, "02")]
    [InlineData("50 01, 57", 2, "")]
    [InlineData("50 01, 0B 00 70, 5F", 6, "60 00 60 00 60 00")]
    [InlineData("64", 6, "")]
    [InlineData("6F", 1, "03")]
    [InlineData("80 F1 80, 81", 3, "F1 80 20")]
    [InlineData("BA", 14, "90 D0 03 00")]
    [InlineData("30 01, D1", 4, "00 07 00 0C")]
    [InlineData("D5 00", 4, "60 0D 00 7F")]
    [InlineData("D9", 4, "00 00 00 01")]
    public async Task A_reply_has_its_documented_length(string commands, int length, string start)
    {
        var rig = await Rig.BootedAsync();
        Assert.StartsWith(start, await rig.AskAsync(commands, length), StringComparison.Ordinal);
        Assert.Equal("00 00", await rig.ErrorsAsync());
    }

    [Theory]
    [InlineData("12 80 07 38 04", "01 12")]
    [InlineData("DB F4 01", "01 DB")]
    [InlineData("0B 08 00", "20 0B")]
    [InlineData("0B", "20 0B")]
    [InlineData("0B 09 00", "02 0B")]
    [InlineData("0B 01 70 80 80", "02 0B")]
    [InlineData("0B 04 70 07 0F", "02 0B")]
    [InlineData("0F 01", "02 0F")]
    [InlineData("22 04", "02 22")]
    [InlineData("2D 02", "02 2D")]
    [InlineData("35", "04 35")]
    [InlineData("D4 00", "20 D4")]
    [InlineData("D5", "20 D5")]
    [InlineData("D3 01", "02 D3")]
    [InlineData("DC 08", "02 DC")]
    [InlineData("DE B2 00 00 00", "02 DE")]
    [InlineData("DE D0 00 00 00", "02 DE")]
    [InlineData("DE B1 00 02 00", "02 DE")]
    [InlineData("DE B1 01 00 00", "02 DE")]
    [InlineData("DE", "20 DE")]
    [InlineData("DF 04 04", "02 DF")]
    [InlineData("DE B0, DF 00 04, E3", "02 E3")]
    [InlineData("E0 AA BB CC DE", "02 E0")]
    public async Task A_bad_command_shows_once_in_D0h_and_once_in_D3h(string commands, string errors)
    {
        var rig = await Rig.BootedAsync();
        Assert.Equal(("83", "81"), (await rig.AskAsync(commands + ", D0", 1), await rig.AskAsync("D0", 1)));
        Assert.Equal((errors, "00 00"), (await rig.ErrorsAsync(), await rig.ErrorsAsync()));
    }

    [Theory]
    [InlineData(3, "60 0D 00")]
    [InlineData(5, "60 0D 00 7F 00")]
    public async Task Reading_too_few_or_too_many_bytes_is_an_error(int count, string reply)
    {
        var rig = await Rig.BootedAsync();
        Assert.Equal((reply, "10 D5"), (await rig.AskAsync("D5 00", count), await rig.ErrorsAsync()));
    }

    [ReferenceFact]
    public async Task The_guides_example_writes_are_accepted()
    {
        var rows = Reference.Rows("vectors/dlpc34xx.tsv")
            .Where(row => row["family"] == "dlpc3437" && row["bytes read"] == "" && row["what"] != "batch delay").ToList();
        Assert.NotEmpty(rows);
        var rig = await Rig.BootedAsync();
        foreach (var row in rows)
        {
            await rig.SendAsync(row["bytes written"]);
            Assert.Equal((row["what"], "00 00"), (row["what"], await rig.ErrorsAsync()));
        }
    }

    [Fact]
    public async Task Settings_are_lost_with_the_power_and_reset_by_batch_file_0()
    {
        var rig = await Rig.BootedAsync();
        await rig.SendAsync($"14 06, {Rig.NominalCodes}");
        Assert.Equal("64 00 64 00 64 00", await rig.AskAsync("2D 00, 55", 6));
        await rig.RebootAsync();
        Assert.Equal("00", await rig.AskAsync("15", 1));
    }

    [Fact]
    public async Task A_byte_takes_nine_clocks_at_100_kHz_and_so_does_the_address()
    {
        var rig = await Rig.BootedAsync();
        var start = rig.Now;
        await rig.AskAsync("D5 00", 4);
        Assert.Equal(TimeSpan.FromMicroseconds((3 + 5) * 90), rig.Now - start);
    }

    [Fact]
    public async Task Firmware_can_take_the_other_side_wherever_the_sources_disagree()
    {
        var rig = await Rig.BootedAsync(
            new FirmwareVariant { Address = 0x1D, ControllerId = 9, SoftwareVersionLength = 8, CommunicationStatusLength = 2 });
        await Assert.ThrowsAsync<NoAcknowledgeException>(() => rig.Bench.Unit.ReadAsync(0x1B, 1, default));
        Assert.Equal("09", await rig.AskAsync("D4", 1));
        Assert.Equal("02 00 03 07 00 00 00 00", await rig.AskAsync("D2", 8));
        Assert.Equal("01 FE 00 00 00 00", await rig.AskAsync("FE, D3 02", 6));
        Assert.Equal("10 D3", await rig.AskAsync("D3 02", 2));
    }

    [Fact]
    public Task No_bytes_make_the_controller_throw() => Gen.Byte.Array[0, 7].Array[200].SampleAsync(
        async commands =>
        {
            var rig = await Rig.BootedAsync();
            foreach (var command in commands)
            {
                await rig.SendAsync(command);
                await rig.Bench.Unit.ReadAsync(0x1B, command.Length, default);
            }

            Assert.True(double.IsFinite(rig.Engine.Light.Y));
        },
        iter: 50,
        threads: 1);
}
