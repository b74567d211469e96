using System.Text;
using CsCheck;
using Station.Executive;
using Station.Links;
using Station.Sequences;
using Xunit.Abstractions;

namespace Station.Tests.Input;

[Trait(Soak.Trait, "input")]
public sealed class TextFuzzTests(ITestOutputHelper output)
{
    [Fact]
    public Task Labels()
    {
        string[] scans =
        [
            "LE26110042", "]d2010952012345678810L2611A\u001D21LE26110042\r\n", "(01)09520123456788(11)261102(10)L2611A(21)LE26110042",
            "https://example.com/01/09520123456788/21/LE26110042?10=L26%31A&17=270331",
            "[)>\u001E06\u001D1TL2611A\u001DSLE26110042\u001E\u0004", "le26110042", "01095201234567883103000189~21LE26110042",
        ];
        LabelRules[] rules = [null, new(), new() { Serial = new(@"^LE\d{8}$"), Separator = "~" }, new() { Lot = new("^L") }];
        var inputs = Gen.Select(
            Damage.Text(scans, "\u001D", "\u001E", "]C1", "(21)", "(8003)", "\u241D"), Damage.AnyOf(rules),
            Damage.AnyOf<LabelFormat?>([null, null, null, .. Enum.GetValues<LabelFormat>().Cast<LabelFormat?>()]));
        return new Fuzz(output).CheckAsync("labels", 2000, inputs, input =>
        {
            var serial = Label.Read(input.Item1, input.Item2, input.Item3).Serial ?? "none";
            Assert.InRange(serial.EnumerateRunes().Count(), 1, 64);
            Assert.DoesNotContain(serial, char.IsControl);
            return true;
        });
    }

    [Fact]
    public Task Link_urls()
    {
        string[] urls =
        [
            "ftdi://FT4ABC12/i2c?khz=100&stretching=polled", "ftdi://FT4ABC12/spi?khz=3000", "ftdi://A/pins", "i2c:///dev/i2c-1",
            "gpio:///dev/gpiochip0", "serial://COM4", "serial:///dev/ttyUSB0?baud=9600&framing=7E1", "tcp://127.0.0.1:5025",
            "tcp://[::1]:5025", "replay:run.trace",
        ];
        var fuzz = new Fuzz(output) { Refusals = [typeof(FormatException)] };
        return fuzz.CheckAsync("link URLs", 2000, Damage.Text(urls, "/", "?"), text =>
        {
            var url = LinkUrl.Parse(text);
            Assert.Equal(url, LinkUrl.Parse(url.ToString()));
            return true;
        });
    }

    [Fact]
    public Task Expressions()
    {
        string[] expressions =
        [
            "1 + 2 * x ** 2 % 7", "max(1, -x, 2.5) / mean(x, 2e3)", "if([lid ok] and text == 'a', 1, 2)", "x > 1 ? abs(x) : round(x, 2)",
            "not (cct(x, 0.329) <= 6500 or any != 3)", "duv(0.3127, x) < .003",
        ];
        Dictionary<string, Value> values = new() { ["x"] = 0.3127, ["text"] = "a", ["lid ok"] = true, ["any"] = 3 };
        var inputs = Damage.Text(expressions, "#2026/1/2#", "#1:2:3#", "!", "?", "^", "in", "like", "0b1", "0o7", "\\u0", "<<");
        var fuzz = new Fuzz(output) { Refusals = [typeof(BadInputException), typeof(StationFaultException)] };
        return fuzz.CheckAsync("expressions", 1000, inputs, text =>
        {
            var expression = new Expression(text, KindOf);
            var value = expression.Evaluate(values);
            Assert.True(!value.IsUsable || new Quantity("", Kind: expression.Kind).Judge(value).Verdict == Verdict.Pass);
            return true;
        });

        static ValueKind KindOf(string name) =>
            name switch { "x" => ValueKind.Number, "text" => ValueKind.Text, "lid ok" => ValueKind.Boolean, _ => ValueKind.Any };
    }

    [Fact]
    public Task Output_of_programs()
    {
        string[] printed = ["""{"ripple": 0.012, "name": "a\u00e9", "ok": true, "more": [1, {"ripple": null}]}"""];
        var fuzz = new Fuzz(output) { Refusals = [typeof(System.Text.Json.JsonException), typeof(BadInputException)] };
        return fuzz.CheckAsync("output of programs", 1000, Damage.Text(printed), text =>
            PrintedValues.Read(Encoding.UTF8.GetBytes(text), new HashSet<string> { "ripple", "name", "ok" }).Count > 0);
    }

    [Fact]
    public Task Encodings()
    {
        string[] names = ["utf-8", "utf-16", "utf-16BE", "gb18030", "windows-1252"];
        var saved = names.Select(name => SavedText.Named(name)!)
            .Select(encoding => (byte[])[.. encoding.GetPreamble(), .. encoding.GetBytes("product: 光机 Gerät °C\r\n")]);
        return new Fuzz(output).CheckAsync("encodings", 1000, Damage.Bytes(saved), bytes =>
        {
            SavedText.Guess(new MemoryStream(bytes));
            Assert.DoesNotContain('\0', SavedText.Decode(bytes, "f").Text);
            return true;
        });
    }
}
