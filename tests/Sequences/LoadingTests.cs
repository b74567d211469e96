using System.Text;
using Station.Hosting;
using Station.Sequences;
using static Station.Tests.Support.LargeFiles;

namespace Station.Tests.Sequences;

public sealed class LoadingTests : IDisposable
{
    private readonly ProductFolder product = new();

    public void Dispose() => product.Dispose();

    [Theory]
    [InlineData("do: temperature.read", "do: temprature.read", "unknown step 'temprature.read'. Did you mean 'temperature.read'?")]
    [InlineData("retries: 1", "retrys: 1", "unknown key 'retrys' in the step. Did you mean 'retries'?")]
    [InlineData("retries: 1", "retries: 1\n    retries: 2", "'retries' is repeated")]
    [InlineData("retries: 1", "timeout: 2", "'timeout' must be a time with its unit")]
    [InlineData("retries: 1", "timeout: 0 s", "every wait is bounded")]
    [InlineData("retries: 1", "if: lumens > 3", "no earlier step measures 'lumens'")]
    [InlineData("retries: 1", "if: '1'", "has a number where true or false is needed")]
    [InlineData("retries: 1", "if: idle_current + 1", "has a number where true or false is needed")]
    [InlineData("retries: 1", "if: dmd_id > 3", "has text where a number is needed")]
    [InlineData("retries: 1", "if: flash_version == 1.2", "has a number where text is needed")]
    [InlineData("retries: 1", "on_failure: carry on", "Choose from: stop, continue.")]
    [InlineData("device: dlpc3437", "device: dlpc3347", "Did you mean 'dlpc3437'?")]
    [InlineData("device: dlpc3437", "device: dlpc3437\ncontroller: { thermistor: false }", "cannot do 'temperature.read'")]
    [InlineData("{ temperature: {", "{ temprature: {", "does not measure 'temprature'. Did you mean 'temperature'?")]
    [InlineData("{ temperature: {", "{ idle_current: {", "Put the limit on the step on line")]
    [InlineData("min: 15, max: 60, warn_max: 50", "min: 60, max: 15", "minimum above its maximum")]
    [InlineData("min: 15, max: 60, warn_max: 50", "warn_max: 50", "only warns")]
    [InlineData("min: 15, max: 60, warn_max: 50", "", "needs one of these")]
    [InlineData("min: 15, max: 60, warn_max: 50", "max: .inf", "'max' must be a number")]
    [InlineData("min: 15, max: 60, warn_max: 50", "max: NaN", "'max' must be a number")]
    [InlineData("min: 15, max: 60, warn_max: 50", "min: 15, max: ", "'max' must be a number, with no unit, but is nothing")]
    [InlineData("training_holes: { max: 0 }", "training_width: { max: 10 }", "contradicts the step's own (≥ 20)")]
    [InlineData("volts: 19", "volts: 19,5", "decimal comma")]
    [InlineData("volts: 19", "volts: 19 V", "'volts' must be a number, with no unit, but is '19 V'")]
    [InlineData("volts: 19", "volts：19", "full-width")]
    [InlineData("version: 1\n", "version:\u00A01\n", "non-breaking")]
    [InlineData("example: true", "example:\u00A0true", "non-breaking")]
    [InlineData("product: LE-3310\n", "product:\u00A0LE-3310\n\n\n", "non-breaking")]
    [InlineData("  - do: identity.read", "\t- do: identity.read", "indented with a tab")]
    [InlineData("volts: 19, ", "", "'with' of power.on needs 'volts'")]
    [InlineData("    with: { picture: logo.png }", "    picture: logo.png", "It belongs under 'with'")]
    [InlineData("    with: { picture: logo.png }", "\twith: { picture: logo.png }", "indented with a tab")]
    [InlineData("picture: logo.png", "picture: logo2.png", "logo2.png does not exist")]
    [InlineData("image: engine.img", "image: logo.png", "is a picture or a ZIP archive")]
    [InlineData("  - do: status.read", "  - { do: splash.flash, prefix: a, with: { picture: logo.png } }", "Flash the firmware first")]
    [InlineData("sha256: ", "sha256: 00", "engine.img is not the image that this hash names: its SHA-256 is")]
    [InlineData("[800, 900, 900]", "[800, 900, 1024]", "a whole number from 1 to 1023")]
    [InlineData("pmic: dlpa3000", "pmic: dlpa2000", "takes no code above 775")]
    [InlineData("led: {", "# led: {", "needs the LED ceiling, which has no default")]
    [InlineData("- do: dmd.training", "- do: temperature.read\n  - do: dmd.training", "'temperature' is already measured on line")]
    [InlineData("lumens / watts", "lumens / wats", "Did you mean 'watts'?")]
    [InlineData("lumens / watts", "lumens ^ 2", "write ** and not ^")]
    [InlineData("lumens / watts", @"x + ""\ud800""", "an escape that is not a character")]
    [InlineData("lumens / watts", "lumens /", "is not an expression")]
    [InlineData("'cct(x, y)'", "'ctt(x, y)'", "Did you mean 'cct'?")]
    [InlineData(@"^LE\d{8}$", "^LE(", "not a regular expression")]
    public void A_mistake_is_refused_with_its_file_line_and_cause(string text, string mistake, string cause)
    {
        product.Replace(text, mistake);
        Assert.Matches($@"(?m)^.*sequence\.yaml:\d+: .*{System.Text.RegularExpressions.Regex.Escape(cause)}", Refusal());
    }

    [Fact]
    public void Every_problem_is_reported_at_once_each_on_its_line()
    {
        product.WithSequence("product: P\nversoin: 1\nsteps:\n  - do: wait\n    with: { time: soon }\n  - do: power.on\n");
        Assert.Equal(
            ["1", "2", "5", "6"], Refusal().Split(Environment.NewLine).Select(line => line[product.Sequence.Length..].Split(':')[1]));
    }

    [Theory]
    [InlineData(Top + "  - { do: wait, with: { time: 1 s } }", "judges nothing")]
    [InlineData(Top, "judges nothing")]
    [InlineData("", "the file is empty")]
    [InlineData("just words", "expected lines of 'key: value'")]
    [InlineData(Top + "  - { do: wait", "not valid YAML")]
    [InlineData("a:\n  b:\n    c: d\n:", "not valid YAML")]
    [InlineData(Top + Judged + "---\nproduct: Q", "a second document")]
    [InlineData(Top + "  - { do: command, with: { program: no-such-program } }", "neither beside the sequence nor on the PATH")]
    public void A_file_that_is_no_sequence_is_refused(string yaml, string cause)
    {
        product.WithSequence(yaml);
        Assert.Contains(cause, Refusal());
    }

    [Fact]
    public void Each_limit_on_input_is_named()
    {
        var aliases =
            string.Concat(Enumerable.Range(1, 12).Select(n => $"a{n}: &a{n} [{string.Join(',', Enumerable.Repeat($"*a{n - 1}", 9))}]\n"));
        (string Yaml, string Cause)[] cases =
        [
            (Top + Judged + new string('#', 8 << 20), "limit of 8 MiB"),
            ($"a0: &a0 [x]\n{aliases}", "limit of 8 MiB"),
            (Top + string.Concat(Enumerable.Repeat("  - do: wait\n", 20_001)), "limit of 20,000"),
            ($"a: {new string('[', 33)}{new string(']', 33)}", "limit of 32 levels"),
            (Computing($"{new string('(', 33)}1{new string(')', 33)}"), "limit of 32 levels"),
            (Computing(string.Concat(Enumerable.Repeat("(\")\" + ", 33))), "limit of 32 levels"),
            (Computing(string.Join(" + ", Enumerable.Repeat("1", 1100))), "limit of 4 KiB"),
            (Computing(new string('-', 4000) + "1"), "operators"),
            (Computing(string.Join("**", Enumerable.Repeat("1", 1300))), "operators"),
            (Computing(string.Concat(Enumerable.Repeat("1?1:", 1000)) + "1"), "operators"),
        ];
        Assert.All(cases, each =>
        {
            product.WithSequence(each.Yaml);
            Assert.Contains(each.Cause, Refusal());
        });

        static string Computing(string expression) => $"{Top}  - {{ do: compute, with: {{ expression: '{expression}' }} }}";
    }

    [Fact]
    public void A_sequence_can_narrow_a_steps_own_limit_but_not_widen_it()
    {
        product.Replace("training_holes: { max: 0 }", "training_width: { min: 5 }\n      training_width_a: { min: 25 }");
        var measures = Load().Sequence.Steps.Single(step => step.Do == "dmd.training").Measures;
        Assert.Equal((20, 25), (measures["training_width"].Limit!.Min, measures["training_width_a"].Limit!.Min));
    }

    [Theory]
    [InlineData("hot", "temperature")]
    [InlineData("hot_", "hot_temperature")]
    public void A_prefix_tells_two_uses_of_a_step_apart(string prefix, string limited)
    {
        product.Replace(
            "  - do: dmd", $"  - {{ do: temperature.read, prefix: {prefix}, limits: {{ {limited}: {{ max: 70 }} }} }}\n  - do: dmd");
        var quantity = Load().Sequence.Steps.Last(step => step.Do == "temperature.read").Measures["temperature"];
        Assert.Equal(("hot_temperature", 70), (quantity.Name, quantity.Limit!.Max));
    }

    [Fact]
    public void Values_that_look_like_numbers_stay_text_and_leading_zeros_are_not_octal()
    {
        product.WithSequence(
            "product: 0012\nversion: 1.10\nsteps:\n"
            + "  - &a { do: wait, with: { time: 1 s }, retries: 010 }\n  - { <<: *a, name: 1E5 }\n" + Judged);
        var sequence = Load().Sequence;
        Assert.Equal(
            ("0012", "1.10", "1E5", 10), (sequence.Product, sequence.Source.Version, sequence.Steps[1].Name, sequence.Steps[1].Retries));
    }

    [Theory]
    [InlineData("utf-8", "光机 °C")]
    [InlineData("utf-16", "光机 °C")]
    [InlineData("utf-16BE", "光机 °C")]
    [InlineData("gb18030", "光机 °C")]
    [InlineData("windows-1252", "Gerät °C")]
    public void A_file_saved_by_Notepad_reads_the_same(string name, string text)
    {
        var encoding = CodePagesEncodingProvider.Instance.GetEncoding(name) ?? Encoding.GetEncoding(name);
        File.WriteAllText(
            product.Sequence, (Top.Replace("P", text, StringComparison.Ordinal) + Judged).ReplaceLineEndings("\r\n"), encoding);
        Assert.Equal(text, Load().Sequence.Product);
        Assert.Equal(name.StartsWith("utf", StringComparison.Ordinal) ? 0 : 1, Load().Warnings.Count);
    }

    [Fact]
    public void One_stray_byte_does_not_garble_a_UTF_8_file()
    {
        File.WriteAllBytes(product.Sequence, [.. "# "u8, 0xEB, .. "\n# Größe 光机\n"u8, .. Encoding.UTF8.GetBytes(Top + Judged)]);
        Assert.Contains("damaged or mixed", Refusal());
    }

    [Fact]
    public void An_image_of_unknown_layout_is_warned_of_and_not_refused()
    {
        File.WriteAllBytes(product["other.img"], [1, 2, 3, 4]);
        product.WithSequence(ProductFolder.Powered + "  - { do: firmware.flash, with: { image: other.img, second_flash: unverified } }");

        var file = Load();
        Assert.Contains("known table of blocks", Assert.Single(file.Warnings));
        Assert.Empty(file.WhyOnlySimulated);
    }

    private SequenceFile Load() => Setup.LoadSequence(product.Sequence);

    private string Refusal() => Assert.Throws<BadInputException>(Load).Message;
}
