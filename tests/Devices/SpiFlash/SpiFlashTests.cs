using Station.Devices;
using Station.Links;
using Station.Simulation;
using Station.Tests.Simulation;

namespace Station.Tests.Devices;

public sealed class SpiFlashTests
{
    private static readonly byte[] Factory = SampleFirmware.Build(new(1, 0, 0));
    private static readonly byte[] Newer = SampleFirmware.Build(new(2, 0, 0));

    private Rig rig;

    private SpiNorChip Chip => rig.Engine.Chips[1];

    private SpiFlash Flash => new(rig.Bench.Flash, chip: 1, rig.Clock);

    [Theory]
    [InlineData("EF 40 16", 4 << 20)] // W25Q32JV
    [InlineData("ef6017", 8 << 20)] // W25Q64FW
    [InlineData("C2 25 36", 4 << 20)] // MX25U3235F
    [InlineData("EF 40 19", 16 << 20)] // W25Q256, of which three address bytes reach half
    [InlineData("1F 87 01", null)] // AT25SF321
    public void The_size_follows_from_the_ID(string id, int? size) => Assert.Equal(size, JedecId.Parse(id).Size);

    [Theory]
    [InlineData("EF 40")]
    [InlineData("0xEF40")]
    public void An_ID_is_three_bytes_of_hex(string text) => Assert.Throws<BadInputException>(() => JedecId.Parse(text));

    [Theory]
    [InlineData("00 00 00")]
    [InlineData("FF FF FF")]
    public async Task An_undriven_line_is_no_chip(string id)
    {
        await StartAsync();
        Assert.Equal("EF 40 16", (await Flash.IdentifyAsync(default)).ToString());
        Chip.JedecId = Hex.Bytes(id);
        Assert.StartsWith($"No chip answers as flash 2: its ID reads {id}.", await FailureAsync(() => Flash.IdentifyAsync(default)));
    }

    [Fact]
    public async Task A_contested_bus_is_the_stations_fault()
    {
        rig = await Rig.BootedAsync();
        Assert.Contains("RESETZ", (await Assert.ThrowsAsync<StationFaultException>(() => Flash.IdentifyAsync(default))).Message);
    }

    [Fact]
    public async Task A_blank_chip_is_written_without_erasing_or_sending_blank_pages()
    {
        await StartAsync(Fault.BlankFlash);
        await WriteAsync(Newer);

        Assert.Equal(Newer, rig.Engine.FollowerFlash.Read(0, Newer.Length));
        Assert.Equal((0, Newer.Chunk(256).Count(page => page.Any(value => value != 0xFF))), (Chip.BytesErased, Chip.PagesProgrammed));
        Assert.Equal(0, rig.Engine.Chips[0].PagesProgrammed);
    }

    [Fact]
    public async Task Only_the_sectors_that_differ_are_touched()
    {
        await StartAsync();
        Assert.Equal(new(1, 0, null), await WriteAsync(Factory));
        byte[] changed = [.. Factory];
        changed[0x2345] ^= 0xFF;

        Assert.Equal(new(1, 1, null), await WriteAsync(changed));
        Assert.Equal((4096, 16), (Chip.BytesErased, Chip.PagesProgrammed));
        Assert.Equal(changed, rig.Engine.FollowerFlash.Read(0, changed.Length));
    }

    [Fact]
    public async Task A_small_change_costs_one_pass_over_the_chip_and_its_own_sectors()
    {
        await StartAsync();
        var bus = new WatchedBus(rig.Bench.Flash);
        await new SpiFlashWrite(new(bus, chip: 1, rig.Clock), 4 << 20, WithSectorsInverted(6)).RunAsync(0, null, default);

        Assert.Equal(Factory.Length + 6 * 4096, bus.BytesRead);
        Assert.Equal(WithSectorsInverted(6), rig.Engine.FollowerFlash.Read(0, Factory.Length));
    }

    [Theory]
    [InlineData(0x20, false)]
    [InlineData(0x20, true)]
    [InlineData(0x02, false)]
    public async Task An_erase_or_a_page_that_strays_into_an_unchanged_sector_is_found_and_mended(byte opcode, bool onlyClearsBits)
    {
        await StartAsync();
        var image = WithSectorsInverted(1);
        image.AsSpan(0x2000, onlyClearsBits ? 4096 : 0).Clear();
        var bus = new WatchedBus(rig.Bench.Flash) { Strays = opcode };

        var result = await new SpiFlashWrite(new(bus, chip: 1, rig.Clock), 4 << 20, image).RunAsync(1, null, default);

        Assert.Equal(2, result.Attempts);
        Assert.Equal(image, rig.Engine.FollowerFlash.Read(0, image.Length));
    }

    [Fact]
    public async Task A_new_image_replaces_the_old_within_the_bound_and_shows_progress()
    {
        await StartAsync();
        List<(FlashStage Stage, bool IsDone)> reports = [];
        var start = rig.Now;
        await WriteAsync(Newer, progress: (stage, done, total) =>
        {
            reports.Add((stage, done == total));
            return Task.CompletedTask;
        });

        Assert.Equal(Newer, rig.Engine.FollowerFlash.Read(0, Newer.Length));
        Assert.Equal(
            [FlashStage.Reading, FlashStage.Writing, FlashStage.Verifying], reports.Where(each => each.IsDone).Select(each => each.Stage));
        Assert.True(rig.Now - start < SpiFlashWrite.TimeBound(Newer.Length, retries: 0));
    }

    [Fact]
    public async Task The_last_sector_is_padded_with_ones_and_the_next_is_left_alone()
    {
        await StartAsync();
        await WriteAsync(Newer[..0x1101]);
        Assert.Equal(
            [.. Newer[..0x1101], .. Enumerable.Repeat((byte)0xFF, 0xEFF), .. Factory[0x2000..]],
            rig.Engine.FollowerFlash.Read(0, Factory.Length));
    }

    [Fact]
    public async Task A_lost_page_is_mended_by_a_retry_and_fails_the_unit_without_one()
    {
        await StartAsync(Fault.BlankFlash);
        Chip.PagesToLose = 1;
        Assert.Contains("offset 0h, which reads FF where 42 was written", await FailureAsync(() => WriteAsync(Newer[..0x1000])));
        Chip.PagesToLose = 1;
        Assert.Equal(2, (await WriteAsync(Newer[..0x2000], retries: 1)).Attempts);
        Assert.Equal(Newer[..0x2000], rig.Engine.FollowerFlash.Read(0, 0x2000));
    }

    [Fact]
    public async Task Protection_is_cleared_unless_it_is_locked()
    {
        await StartAsync();
        (Chip.Protection, Chip.WriteProtectPinIsLow) = (0x9C, true);
        Assert.Contains("/WP", await FailureAsync(() => WriteAsync(Newer[..0x2000])));
        Assert.Equal(0, Chip.BytesErased);

        Chip.WriteProtectPinIsLow = false;
        Assert.Equal(0x9C, (await WriteAsync(Newer[..0x2000])).ClearedProtection & 0xFC);
        Assert.Equal(0x80, Chip.Protection);
    }

    [Fact]
    public async Task A_chip_that_hangs_or_loses_power_is_not_waited_for_without_end()
    {
        await StartAsync();
        Chip.Hangs = true;
        Assert.Contains("still erasing at 1000h after 6 s", await FailureAsync(() => WriteAsync(Newer[..0x2000])));
        await rig.ProjOnAsync(false);
        Assert.Contains("status reads FF", await FailureAsync(() => Flash.EraseAsync(0, SpiFlash.SectorSize, default)));
    }

    [Fact]
    public async Task What_would_wrap_is_refused()
    {
        await StartAsync();
        Assert.Throws<BadInputException>(() => new SpiFlashWrite(Flash, 4096, new byte[4097]));
        await Assert.ThrowsAsync<ArgumentOutOfRangeException>(() => Flash.ProgramAsync(255, new byte[2], default));
        await Assert.ThrowsAsync<LinkException>(() => new SpiFlash(rig.Bench.Flash, 2, rig.Clock).IdentifyAsync(default));
    }

    private static byte[] WithSectorsInverted(int count) =>
        [.. Factory.Select((value, at) => at >= 0x2000 && at < 0x2000 + count * 4096 ? (byte)~value : value)];

    private static async Task<string> FailureAsync(Func<Task> action) => (await Assert.ThrowsAsync<UnitFailureException>(action)).Message;

    private Task<SpiFlashResult> WriteAsync(byte[] image, int retries = 0, FlashProgress progress = null) =>
        new SpiFlashWrite(Flash, 4 << 20, image).RunAsync(retries, progress, default);

    private async Task StartAsync(params Fault[] faults)
    {
        rig = new Rig(faults);
        await rig.Bench.Pins.SetAsync("RESETZ", false, default);
        await rig.PowerOnAsync();
    }

    private sealed class WatchedBus(ISpiLink link) : ISpiLink
    {
        public int BytesRead { get; private set; }

        /// <summary>The first command with this opcode has a bit of its address flipped.</summary>
        public byte? Strays { get; set; }

        public int Chips => link.Chips;

        public Task<byte[]> TransferAsync(int chip, ReadOnlyMemory<byte> bytes, int readCount, CancellationToken cancellation)
        {
            var sent = bytes.ToArray();
            BytesRead += sent[0] == 0x03 ? readCount : 0;
            if (sent[0] == Strays)
            {
                (sent[1], Strays) = ((byte)(sent[1] ^ 0x02), null);
            }

            return link.TransferAsync(chip, sent, readCount, cancellation);
        }

        public Task ReleaseAsync(CancellationToken cancellation) => link.ReleaseAsync(cancellation);
    }
}
