using Station.Devices;
using Station.Hosting;
using Station.Links;

namespace Station.Tests.Devices;

public class TraceDecodingTests
{
    [Fact]
    public void Each_link_is_explained_by_its_own_device_in_the_order_asked() => Assert.Equal(
        [
            "1 read-output on=true", "2 temperature temperature=42.6", "4 set-pin pin=PROJ_ON level=high",
            "7 read-id chip=1 id=EF 40 16 size=4194304", "9 sector-erase chip=0 address=65536", "10 hold head=99",
        ],
        Decode(
            "supply|W|4F 55 54 50 3F 0A", "unit|W|D6", "supply|R|31", "pins|W|PROJ_ON=1", "unit|R|AA 01", "supply|R|0A",
            "flash|W|9F|chip 1", "flash|R|EF 40 16|chip 1", "flash|W|20 01 00 00|chip 0",
            "colorimeter|W|02 39 39 35 35 31 20 20 30 03 30 32 0D 0A"));

    [Fact]
    public void Flash_payloads_are_summarised() => Assert.Equal(
        ["1 flash-write-start data=0000000000000000... bytes=1024", "2 flash-write-continue data=01020304..."],
        Decode($"unit|W|E1 {Hex.Of(new byte[1024])}", "unit|W|E2 01 02 03 04 ..."));

    [Fact]
    public void A_payload_that_was_shortened_keeps_its_length() => Assert.Equal(
        [
            "1 flash-write-continue data=010203... bytes=1024", "2 flash-read-start data=01020304... bytes=256",
            "4 page-program chip=1 address=256 data=... bytes=256",
        ],
        Decode(
            "unit|W|E2 01 02 03 ... 1025 bytes", "unit|W|E3", "unit|R|01 02 03 04 ... 256 bytes",
            "flash|W|02 00 01 00 ... 260 bytes|chip 1"));

    [Theory]
    [InlineData("unit|W|D2 ...", "are not those of")]
    [InlineData("unit|W|FE", "no opcode FEh")]
    [InlineData("unit|W|D0|NACK", "short-status  ! Not acknowledged.")]
    [InlineData("unit|W|D6", "temperature  ! No reply.")]
    [InlineData("unit|R|81", "Nothing was asked")]
    [InlineData("meter|R||FAULT Unplugged.", "Link fault: Unplugged.")]
    [InlineData("flash|W|AB", "opcode ABh")]
    public void A_bad_exchange_is_marked_and_the_rest_is_still_explained(string line, string mark)
    {
        var decoded = Decode(line, "pins|R|HOST_IRQ=0");
        Assert.Contains(mark, decoded[0]);
        Assert.Equal("2 read-pin pin=HOST_IRQ level=low", decoded[1]);
    }

    [Fact]
    public void A_training_profile_without_its_summary_is_told_from_one_with_it()
    {
        string[] summary = ["unit|W|DC 00", "unit|R|10 1A 0A 2A", "unit|W|D0", "unit|R|81", "unit|W|DC 10"];
        var profile = "profile=FFFFFFFFPPPPPPPPPPPPPPPPPPPPPPPPPPPPPPPPFFFFFFFFFFF";
        Assert.EndsWith(profile, Decode([.. summary, "unit|R|10 1A 0A 2A FF 00 00 00 00 FF 07"])[^1]);
        Assert.EndsWith(profile, Decode([.. summary, "unit|R|FF 00 00 00 00 FF 07 00 00 00 00"])[^1]);
    }

    [Fact]
    public async Task Every_exchange_of_the_example_is_understood()
    {
        using var rig = new EngineRig();
        await rig.RunAsync();
        var decoded = Decode([.. rig.Transfers.Select(columns => string.Join('|', columns[1..]))]);
        Assert.Contains(decoded, line => line.Contains("flash-erase"));
        Assert.DoesNotContain(decoded, line => line.Contains('!'));
    }

    [Fact]
    public void A_trace_is_explained_as_it_is_read()
    {
        var endless = Enumerable.Range(1, int.MaxValue).Select(number => TraceLine.Parse("0\tunit\tW\t35", number));
        Assert.Equal("splash-execute", Tool.Named("dlpc3437").CreateTraceDecoder().Decode(endless).First().Explanation.Command);
    }

    private static List<string> Decode(params string[] lines) =>
    [
        .. Tool.Named("dlpc3437").CreateTraceDecoder()
            .Decode(lines.Select((line, index) => TraceLine.Parse($"0|{line}".Replace('|', '\t'), index + 1)))
            .Select(Show),
    ];

    private static string Show(DecodedExchange each) =>
        $"{each.Line} {each.Explanation?.Command} {each.Explanation?.Fields}{(each.Problem is null ? "" : $" ! {each.Problem}")}";
}
