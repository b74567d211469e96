namespace Station.Tests.Domain;

public sealed class LabelReferenceTests
{
    private static readonly LabelRules Engine = new() { Serial = new(@"^LE\d{8}$") };

    // For each scanner fault, the words that its refusal must hold, or null where the scan is recovered.
    private static readonly Dictionary<string, string> Causes = new()
    {
        ["GS lost, lot first"] = "separators",
        ["GS lost, serial first"] = "separators",
        ["GS and RS lost"] = "separators",
        ["GS sent as U+241D"] = null,
        ["GS sent as ]"] = "separators",
        ["Caps Lock"] = null,
        ["Caps Lock with AIM prefix"] = null,
        ["IME full-width mode"] = null,
        ["Pinyin IME turns letters and a digit into Han text"] = "IME off",
        ["CR LF suffix"] = null,
        ["Tab suffix"] = null,
        ["Enter before the data"] = null,
        ["double scan, joined"] = "double scan",
        ["double scan, separate"] = null,
        ["every character doubled"] = "doubled",
        ["AZERTY host"] = "AZERTY",
        ["QWERTZ host"] = "QWERTZ",
        ["UK host"] = "UK",
    };

    [ReferenceTheory]
    [InlineData("barcodes-gs1.tsv", "gs1", "21", "10")]
    [InlineData("barcodes-iso15434.tsv", "iso15434", "S", "1T")]
    public void Every_label_gets_its_verdict_whether_detected_or_forced(string file, string formatName, string serial, string lot) =>
        Assert.All(Reference.Rows($"reference/{file}"), row =>
        {
            var (scan, format) = (Unescape(row["scan"]), Names.Parse<LabelFormat>(formatName));
            if (row["verdict"] == "accept")
            {
                Assert.All([Label.Read(scan), Label.Read(scan, format: format)], label =>
                {
                    Assert.Equal(format, label.Format);
                    Assert.Equal(row["fields"], string.Join('|', label.Fields.Select(field => $"{field.Key}={field.Value}")));
                    Assert.Equal(
                        (label.Fields.GetValueOrDefault(serial), label.Fields.GetValueOrDefault(lot)), (label.Serial, label.Lot));
                });
                return;
            }

            Assert.Throws<BadInputException>(() => Label.Read(scan, format: format));
            if (row["verdict"] == "not-gs1")
            {
                Assert.Equal(LabelFormat.Plain, Label.Read(scan).Format);
            }
            else
            {
                Assert.Throws<BadInputException>(() => Label.Read(scan));
            }
        });

    [ReferenceFact]
    public void Every_scanner_fault_is_recovered_or_refused_with_its_cause() =>
        Assert.All(Reference.Rows("reference/scanner-faults.tsv"), row =>
        {
            var received = Unescape(row["received"]);
            if (Causes[row["fault"]] is { } cause)
            {
                Assert.Contains(cause, Assert.Throws<BadInputException>(() => Label.Read(received, Engine)).Message);
            }
            else
            {
                var label = Label.Read(received, Engine);
                Assert.Equal(("LE26110042", row["printed"].Contains("L2611A") ? "L2611A" : null), (label.Serial, label.Lot));
            }
        });

    [Fact]
    public void Any_scan_gives_a_clean_serial_or_a_refusal()
    {
        string[] pieces =
        [
            "]d2", "]C1", "]D2", "]", "[)>", "\u001E", "\u001D", "\u0004", "06", "01", "09520123456788", "0109520123456788", "10", "21",
            "11", "260315", "7007", "8008", "3103", "(", ")", "(01)", "(21)", "(17)",
            "https://a", "/01/", "/21/", "/", "?", "=", "&", "%",
            "%0A", "S", "1T", "LE26110042", "le", "\r", "\n", " ", "Ｌ", "请", "٢", "\uD800",
        ];
        LabelRules[] ruleSets = [null, new() { Separator = "]" }, Engine];
        LabelFormat?[] formats = [null, null, LabelFormat.Plain, LabelFormat.Gs1, LabelFormat.Iso15434];
        var random = new Random(2611);
        for (var i = 0; i < 20_000; i++)
        {
            var scan = string.Concat(random.GetItems([.. pieces, $"{(char)random.Next(0x10000)}"], random.Next(8)));
            var (rules, format) = (ruleSets[random.Next(ruleSets.Length)], formats[random.Next(formats.Length)]);
            try
            {
                var serial = Label.Read(scan, rules, format).Serial;
                Assert.Matches(rules == Engine ? @"\ALE[0-9]{8}\z" : @"\A\P{Cc}{1,64}\z", serial ?? (rules is null ? "none" : ""));
            }
            catch (BadInputException refusal)
            {
                Assert.DoesNotContain(refusal.Message, char.IsControl);
            }
        }
    }

    internal static string Unescape(string scan) => scan
        .Replace("<GS>", "\u001D").Replace("<RS>", "\u001E").Replace("<EOT>", "\u0004")
        .Replace("<CR>", "\r").Replace("<LF>", "\n").Replace("<TAB>", "\t");
}
