using System.IO.Compression;
using CsCheck;
using Station.Devices;
using Station.Sequences;
using Station.Simulation;
using Xunit.Abstractions;
using FlashTable = Station.Devices.FlashTable;

namespace Station.Tests.Input;

[Trait(Soak.Trait, "input")]
public sealed class ImageFuzzTests(ITestOutputHelper output)
{
    private static readonly byte[] Image = SampleFirmware.Build(new Version(1, 2, 0));

    private readonly Fuzz fuzz = new(output) { Refusals = [typeof(BadInputException), typeof(StationFaultException)] };

    [Fact]
    public Task Flash_tables() => fuzz.CheckAsync("flash tables", 300, Damage.Bytes(Image[..FlashTable.Length]), head =>
    {
        var image = new ChipImage(head);
        Assert.All(Enum.GetValues<FlashBlock>(), block => Assert.InRange(image.Table?.SizeOf(block) ?? 0, 0, Dlpc34xxFlash.MaxSize));
        Assert.Equal(image.Length, image.With([KeyValuePair.Create(FlashBlock.Scratchpad0, new byte[20])]).Length);
        return image.Table is not null;
    });

    [Fact]
    public Task Splash_blocks()
    {
        var picture = Station.Devices.SplashItem.YuvRle(4, 2, new byte[24]);
        var block = ItemTable.Pack([.. "SPLA"u8, 2, 0, 0, 0, .. new byte[16]], [picture.Bytes, picture.Bytes], alignment: 4);
        return fuzz.CheckAsync("splash blocks", 1000, Damage.Bytes(block), bytes =>
        {
            Assert.InRange(SplashBlock.LengthInUse(bytes, bytes.Length) ?? 0, 0, bytes.Length);
            var isSound = SplashBlock.TryParse(bytes, out var parsed, out _);
            Assert.True(!isSound || SplashBlock.TryParse(parsed.Replace(0, picture, blockSize: 1 << 16), out _, out _));
            return isSound;
        });
    }

    [Fact]
    public Task Batch_blocks()
    {
        var block = Image.AsSpan(FlashTable.Parse(Image)!.Blocks[FlashBlock.BatchFiles].Address, 160).ToArray();
        var profile = new Dlpc34xxProfile { Leds = new(Pmic.Dlpa3000, 0.025, new(800, 900, 900)) };
        return fuzz.CheckAsync("batch blocks", 1000, Damage.Bytes(block), bytes =>
        {
            var patched = BatchBlock.WithStartUpWhite(bytes, look: 1, new(1, 2, 3), profile);
            Assert.Equal(bytes.Length, patched.Length);
            Assert.Equal(patched, BatchBlock.WithStartUpWhite(patched, look: 1, new(1, 2, 3), profile));
            return true;
        });
    }

    [Fact]
    public Task Calibration_records()
    {
        var white = new StoredWhite(1, new(400, 500, 600), new(0.3127, 0.329), 400);
        var records = Damage.Bytes(new CalibrationRecord("光机-7", [white, white]).ToBytes());

        // Half have their checksum put right, or the damage would never be read.
        var inputs = Gen.OneOf(records, records.Select(bytes => bytes.Length < 4 ? bytes : [.. bytes[..^4], .. Crc32(bytes[..^4])]));
        return fuzz.CheckAsync("calibration records", 1000, inputs, bytes => CalibrationRecord.TryParse(bytes, out _, out _));
    }

    [Fact]
    public Task Laser_firmware() => fuzz.CheckAsync(
        "laser firmware", 300, Damage.Bytes(LaserFiles.SampleFirmware("G012")[..100]),
        bytes => Cxn0102Files.FirmwareVersion(bytes, bigEndian: false).Length is 4 or 8);

    [Fact]
    public Task Pictures()
    {
        var pictures = Directory.GetFiles(Path.Combine(AppContext.BaseDirectory, "Sequences", "Pictures"))
            .Order(StringComparer.Ordinal).Select(File.ReadAllBytes);
        return fuzz.CheckAsync("pictures", 300, Damage.Bytes(pictures), bytes =>
        {
            // A damaged size may be a large one that is allowed, and takes seconds.
            var (width, height) = PictureFile.CheckedSize(bytes, "p");
            return (long)width * height > 1_000_000 || PictureFile.Decode(bytes, "p").Rgb.Length > 0;
        });
    }

    /// <summary>A gzip stream ends with the CRC-32 of its content, and its length.</summary>
    private static byte[] Crc32(byte[] bytes)
    {
        var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.NoCompression))
        {
            gzip.Write(bytes);
        }

        return packed.ToArray() is [.., var a, var b, var c, var d, _, _, _, _] ? [a, b, c, d] : new byte[4];
    }
}
