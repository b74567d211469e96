namespace Station.Tests.Domain;

public sealed class LabelTests
{
    private const string Gtin = "09520123456788";

    private static readonly LabelRules Engine = new() { Serial = new(@"^LE\d{8}$") };

    [Theory]
    [InlineData("0012")]
    [InlineData("1E5")]
    [InlineData("2112345678")]
    [InlineData("10234")]
    [InlineData("01234567890123")]
    [InlineData("光机-0042")]
    public void A_serial_that_nothing_marks_stays_plain(string scan)
    {
        var label = Label.Read(scan, new());
        Assert.Equal((LabelFormat.Plain, scan), (label.Format, label.Serial));
    }

    [Fact]
    public void A_given_format_overrides_detection()
    {
        Assert.Equal("12345678", Label.Read("2112345678", format: LabelFormat.Gs1).Serial);
        Assert.Equal("011234567890123", Label.Read("011234567890123", format: LabelFormat.Plain).Serial);
    }

    [Theory]
    [InlineData($"(01){Gtin}(21)A", Gtin)]
    [InlineData($"(01){Gtin}(240)OE47(21)A", "OE47")]
    [InlineData("https://example.com/a/01/9520123456788/21/A?linkType=all#top", Gtin)]
    [InlineData($"01{Gtin}310300012521A", Gtin)]
    [InlineData("[)><RS>06<GS>PLE-4710<GS>SA<RS><EOT>", "LE-4710")]
    [InlineData("[)><RS>06<GS>PLE-4710<GS>1POE47<RS>06<GS>SA<RS><EOT>", "OE47")]
    public void The_makers_part_number_is_preferred(string scan, string part)
    {
        var label = Label.Read(LabelReferenceTests.Unescape(scan));
        Assert.Equal(("A", part), (label.Serial, label.Part));
    }

    [Theory]
    [InlineData("(17)250229", "not a date")]
    [InlineData("(30)12A", "other than digits")]
    [InlineData("(21)A#1", "does not allow")]
    [InlineData("(21)A(21)B", "two values")]
    [InlineData("(89)1", "known GS1 application identifier")]
    [InlineData("[)><RS>06<GS>SA<GS>SB<RS><EOT>", "two values")]
    [InlineData("[)><RS>06<GS>sa<RS><EOT>", "Caps Lock")]
    [InlineData($"]D201{Gtin}21le26110042", "Caps Lock")]
    [InlineData("LE26110042<CR>LE26110043", "one label at a time")]
    [InlineData("LE\u001B[2J", "'LE<U+001B>[2J'")]
    [InlineData("LE\u202E24", "not printable")]
    [InlineData(" <CR><LF>", "empty")]
    public void A_malformed_scan_is_refused_even_without_rules(string scan, string cause) =>
        Assert.Contains(cause, Refusal(LabelReferenceTests.Unescape(scan), null));

    [Theory]
    [InlineData("LE٢٦١١٠٠٤٢", "IME")]
    [InlineData("Le26110042", "Caps Lock")]
    [InlineData("LE26110042LE26110043", "double scan")]
    [InlineData("XY26110042", "right sequence")]
    public void A_near_miss_never_becomes_a_second_unit(string scan, string cause) => Assert.Contains(cause, Refusal(scan, Engine));

    [Fact]
    public void An_escaped_line_feed_does_not_slip_past_the_end_of_the_pattern() =>
        Assert.Contains("does not allow", Refusal($"https://example.com/01/{Gtin}/21/LE26110042%0A", Engine));

    [Fact]
    public void Case_is_swapped_only_when_nothing_else_fits()
    {
        Assert.Equal("le26110042", Label.Read("le26110042", new()).Serial);
        Assert.Equal("le26110042", Label.Read("le26110042", new() { Serial = new(@"^[A-Za-z]{2}\d+$") }).Serial);
        var label = Label.Read("[)>\u001E06\u001D1tl2611A\u001Dsle26110042", Engine);
        Assert.Equal(("LE26110042", "L2611a"), (label.Serial, label.Lot));
    }

    [Fact]
    public void Swapped_y_and_z_are_put_down_to_a_German_keyboard() =>
        Assert.Contains("QWERTZ", Refusal("LZ2611", new() { Serial = new(@"^LY\d{4}$") }));

    [Fact]
    public void A_configured_separator_stands_for_GS_but_not_in_the_prefix()
    {
        var label = Label.Read($"]d201{Gtin}10L2611A]21LE26110042", Engine with { Separator = "]" });
        Assert.Equal(("LE26110042", "L2611A"), (label.Serial, label.Lot));
    }

    [Fact]
    public void Only_rules_make_a_serial_necessary()
    {
        Assert.Null(Label.Read($"01{Gtin}").Serial);
        Assert.Contains("no serial", Refusal($"01{Gtin}", new()));
    }

    [Fact]
    public void A_given_lot_fills_in_for_the_labels_and_meets_the_same_rule()
    {
        var rules = Engine with { Lot = new("^L26") };
        Assert.Equal("L2611A", Label.Read("LE26110042", rules, lot: "L2611A").Lot);
        Assert.Equal("L2611A", Label.Read("(10)L2611A(21)LE26110042", rules, lot: "L2611A").Lot);
        Assert.Contains("needs a lot", Refusal("LE26110042", rules));
        Assert.Contains("does not match", Refusal("LE26110042", rules, lot: "L25"));
        Assert.Contains("'L2612B' is being tested", Refusal("(10)L2611A(21)LE26110042", rules, lot: "L2612B"));
    }

    [Fact]
    public void The_wrong_variant_is_refused()
    {
        var rules = Engine with { Part = new("^OE47$") };
        Assert.Equal("OE47", Label.Read("(240)OE47(21)LE26110042", rules).Part);
        Assert.Contains("variant", Refusal("(240)OE33(21)LE26110042", rules));
        Assert.Contains("needs a part", Refusal("LE26110042", rules));
    }

    [Fact]
    public void Limits_on_length_are_named()
    {
        Assert.Equal(64, Label.Read(new string('光', 64), new()).Serial.Length);
        Assert.Contains("limit is 64", Refusal(new string('A', 65), new()));
        Assert.Contains("4 KiB", Refusal(new string('A', 4097), null));
    }

    [Theory]
    [InlineData("", true)]
    [InlineData("\uFEFF \t\r\n", true)]
    [InlineData("\r0", false)]
    public void A_blank_line_starts_nothing(string scan, bool blank) => Assert.Equal(blank, Scan.IsBlank(scan));

    private static string Refusal(string scan, LabelRules rules, string lot = null) =>
        Assert.Throws<BadInputException>(() => Label.Read(scan, rules, lot: lot)).Message;
}
