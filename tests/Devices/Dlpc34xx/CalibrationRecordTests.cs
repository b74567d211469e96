using Station.Devices;

namespace Station.Tests.Devices;

/// <summary>The expected bytes were made with Python's struct and zlib.</summary>
public sealed class CalibrationRecordTests
{
    private const string Documented = "57 43 41 4C 01 00 2C 00 01 00 0A 00 01 00 9C 01 8F 02 7C 01 37 0C DA 0C 40 9C 00 00 "
        + "4C 45 32 36 31 31 30 30 34 32 00 00 4E 2D 53 85";

    private const string TwoWhites = "57 43 41 4C 01 00 3C 00 02 00 08 00 00 00 01 00 02 00 03 00 37 0C DA 0C 40 9C 00 00 "
        + "03 00 FF 03 00 02 00 01 0F 0B 9B 0B 39 30 00 00 E5 85 89 E6 9C BA 2D 37 00 00 00 00 39 A7 86 9F";

    private static readonly StoredWhite White = new(1, new(412, 655, 380), new(0.3127, 0.3290), 400);

    [Fact]
    public void The_documented_example_is_what_is_written() =>
        Assert.Equal(Documented, Hex.Of(new CalibrationRecord("LE26110042", [White]).ToBytes()));

    [Fact]
    public void A_record_is_read_from_the_start_of_a_scratchpad()
    {
        Assert.True(CalibrationRecord.TryParse(Hex.Bytes(TwoWhites + "FF FF FF FF"), out var record, out _));
        Assert.Equal("光机-7", record.Serial);
        Assert.Equal([new(0, new(1, 2, 3), White.Target, 400), new(3, new(1023, 512, 256), new(0.2831, 0.2971), 123.45)], record.Whites);
        Assert.Equal(TwoWhites, Hex.Of(record.ToBytes()));
    }

    [Fact]
    public void Any_flipped_bit_or_missing_byte_is_noticed()
    {
        var good = Hex.Bytes(Documented);
        Assert.All(Enumerable.Range(0, 8 * good.Length), bit =>
        {
            var bytes = good.ToArray();
            bytes[bit / 8] ^= (byte)(1 << (bit % 8));
            Assert.False(CalibrationRecord.TryParse(bytes, out _, out _));
            Assert.False(CalibrationRecord.TryParse(good[..(bit / 8)], out _, out _));
        });
    }

    [Fact]
    public void The_largest_record_has_the_documented_length()
    {
        var largest = new CalibrationRecord(string.Concat(Enumerable.Repeat("𠮷", 64)), [.. Enumerable.Repeat(White, 16)]);
        Assert.Equal((532, 532), (largest.ToBytes().Length, CalibrationRecord.MaxLength));
    }

    [Fact]
    public void What_the_format_cannot_hold_is_refused() => Assert.All<CalibrationRecord>(
        [
            new("", [White]), new(new string('A', 65), [White]), new("A", []), new("A", [.. Enumerable.Repeat(White, 17)]),
            new("A", [White with { Look = 256 }]), new("A", [White with { Codes = new(1024, 0, 0) }]),
            new("A", [White with { Lumens = double.NaN }]),
        ],
        record => Assert.Throws<BadInputException>(record.ToBytes));
}
