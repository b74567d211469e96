using System.Globalization;
using Station.Links;
using Station.Simulation;

namespace Station.Tests.Sequences;

/// <summary>
/// One mishap at one transfer of the example's run, at a seeded choice of transfers. STATION_MISHAPS sets how many of each.
/// </summary>
public sealed class MishapTests
{
    [Theory]
    [InlineData("unit", "unplugged")]
    [InlineData("unit", "nack")]
    [InlineData("unit", "garbled")]
    [InlineData("unit", "stop")]
    [InlineData("pins", "unplugged")]
    [InlineData("supply", "unplugged")]
    [InlineData("supply", "garbled")]
    [InlineData("supply", "silent")]
    [InlineData("supply", "stop")]
    [InlineData("colorimeter", "unplugged")]
    [InlineData("colorimeter", "garbled")]
    [InlineData("colorimeter", "silent")]
    public async Task The_unit_ends_up_off_with_its_calibration_safe_and_the_blame_in_the_right_place(string link, string mishap)
    {
        var moments = (await RunAsync(link, mishap, at: -1)).Transfers.ToArray();
        new Random(1).Shuffle(moments);
        List<string> problems = [];
        var count = int.Parse(Environment.GetEnvironmentVariable("STATION_MISHAPS") ?? "4", CultureInfo.InvariantCulture);
        foreach (var at in moments.Take(count))
        {
            var (problem, _) = await RunAsync(link, mishap, at);
            problems.AddRange(problem is null ? [] : [$"Transfer {at}: {problem}"]);
        }

        Assert.True(problems is [], string.Join('\n', problems));
    }

    private static async Task<(string? Problem, List<int> Transfers)> RunAsync(string link, string mishap, int at)
    {
        using var rig = new EngineRig();
        var engine = rig.Insert();
        byte[] Calibration() => engine.Flash.Read(SampleFirmware.Calibration.Address, SampleFirmware.Calibration.Size);
        var (calibration, sound) = (Calibration(), rig.Wiring);
        var faulty = new FaultyLink(rig, link == "supply" ? sound.Supply!.Link : sound.Colorimeter!.Link, mishap, at);
        rig.Wiring = link switch
        {
            "unit" => sound with { Unit = faulty },
            "pins" => sound with { Pins = faulty },
            "supply" => sound with { Supply = sound.Supply! with { Link = faulty } },
            _ => sound with { Colorimeter = sound.Colorimeter! with { Link = faulty } },
        };

        var run = await rig.RunAsync();
        var story = $"{run.Verdict}. {string.Join(" | ", Station.Cli.RunText.Causes(run))}";
        var problem =
            rig.Bench.SupplyIsOn && !story.Contains("is locked", StringComparison.Ordinal) ? "the supply is on, and nothing says so"
            : story.Contains("Software fault", StringComparison.Ordinal) ? "an exception was not expected"
            : run.Verdict == Verdict.Fail && (link, mishap) is not ("unit", "nack" or "garbled") ? "the unit was blamed"
            : mishap == "stop" && rig.Bench.Abuses.Count > 0 ? $"a stop led to {rig.Bench.Abuses[0]}"
            : rig.Bench.Abuses.Contains(Abuse.WritePastBlock) ? "a write ran past its block"
            : run.Verdict == Verdict.Pass && !Calibration().SequenceEqual(calibration) ? "it passed without its calibration"
            : null;

        // A unit whose flash was cut in mid-write needs SPI. Any other must pass its retest with its calibration.
        rig.Wiring = sound;
        if (run.Verdict != Verdict.Pass && problem is null && !rig.Bench.Abuses.Contains(Abuse.PowerLostInFlashJob))
        {
            var retest = await rig.RunAsync();
            problem = retest.Verdict == Verdict.Pass && Calibration().SequenceEqual(calibration)
                ? null
                : $"the retest gave {retest.Verdict} ({Station.Cli.RunText.Causes(retest).FirstOrDefault()})";
        }

        return (problem is null ? null : $"{problem}. {story}", faulty.Telling);
    }

    private sealed class FaultyLink(EngineRig rig, IStreamLink stream, string mishap, int at) : II2cLink, IPinLink, IStreamLink
    {
        private int count;
        private byte lastOpcode;
        private bool isInPayload;

        /// <summary>The transfers worth hitting. Of the thousands that move flash payloads, one in a hundred will do.</summary>
        public List<int> Telling { get; } = [];

        public Task WriteAsync(byte address, ReadOnlyMemory<byte> bytes, CancellationToken cancellation)
        {
            isInPayload = bytes.Span[0] is 0xE2 or 0xE4 || (bytes.Span[0], lastOpcode) is (0xD0, 0xE2);
            lastOpcode = bytes.Span[0];
            Strikes();
            return rig.Bench.Unit.WriteAsync(address, bytes, cancellation);
        }

        public Task<byte[]> ReadAsync(byte address, int count, CancellationToken cancellation) =>
            ReplyAsync(() => rig.Bench.Unit.ReadAsync(address, count, cancellation));

        public Task SetAsync(string pin, bool high, CancellationToken cancellation)
        {
            Strikes();
            return rig.Bench.Pins.SetAsync(pin, high, cancellation);
        }

        public Task<bool> IsHighAsync(string pin, CancellationToken cancellation)
        {
            Strikes();
            return rig.Bench.Pins.IsHighAsync(pin, cancellation);
        }

        public Task WriteAsync(ReadOnlyMemory<byte> bytes, CancellationToken cancellation) =>
            Strikes() && mishap == "silent" ? Task.CompletedTask : stream.WriteAsync(bytes, cancellation);

        public Task<byte[]> ReadAsync(TimeSpan timeout, CancellationToken cancellation) =>
            ReplyAsync(() => stream.ReadAsync(timeout, cancellation));

        public Task DiscardAsync(CancellationToken cancellation) => stream.DiscardAsync(cancellation);

        private async Task<byte[]> ReplyAsync(Func<Task<byte[]>> read) => (Strikes(), mishap, await read()) switch
        {
            (true, "silent", _) => [],
            (true, "garbled", [var first, .. var rest]) => [(byte)(first ^ 0x80), .. rest],
            (_, _, var reply) => reply,
        };

        /// <summary>An unplugged link stays so. The other mishaps happen once.</summary>
        private bool Strikes()
        {
            var number = count++;
            Telling.AddRange(!isInPayload || number % 100 == 0 ? [number] : []);
            return (mishap, at >= 0 && number >= at, number == at) switch
            {
                ("unplugged", true, _) => throw new LinkException("The adapter was unplugged."),
                ("nack", _, true) => throw new NoAcknowledgeException(0x1B),
                ("stop", _, true) => Stop(),
                (_, _, var now) => now,
            };
        }

        private bool Stop()
        {
            rig.Stop.Stop(Ending.Operator);
            return true;
        }
    }
}
