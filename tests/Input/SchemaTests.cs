using System.Text.Json;
using System.Text.RegularExpressions;
using Json.Schema;
using Station.Hosting;
using Station.Sequences;
using Xunit.Abstractions;

namespace Station.Tests.Input;

public sealed partial class SchemaTests(ITestOutputHelper output) : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task What_init_writes_names_its_schemas_and_the_schema_command_renews_them()
    {
        (await StationProcess.RunAsync(folder.Path, "init", ".")).Expect(0);
        File.Delete(folder["station.schema.json"]);
        folder.Write("sequence.schema.json", "{}");
        (await StationProcess.RunAsync(folder.Path, "schema")).Expect(0);

        Assert.All([("sequence.yaml", Editor.OfSequences), ("station.yaml", Editor.OfStations)], ((string File, Editor Editor) each) =>
        {
            var named = File.ReadLines(folder[each.File]).First().Split("# yaml-language-server: $schema=")[1];
            Assert.Equal(each.Editor.Schema, File.ReadAllText(folder[named]));
            Assert.True(MetaSchemas.Draft7.Evaluate(JsonElement.Parse(each.Editor.Schema)).IsValid);
        });
    }

    [Fact]
    public void Every_example_is_valid() => Assert.All(Family.All, family =>
    {
        using var product = new ProductFolder(family.Name);
        Assert.StartsWith("# yaml-language-server: $schema=sequence.schema.json", File.ReadAllText(product.Sequence));
        Assert.StartsWith("# yaml-language-server: $schema=station.schema.json", File.ReadAllText(product["station.yaml"]));
        Assert.True(Editor.OfSequences.Takes(File.ReadAllText(product.Sequence)));
        Assert.True(Editor.OfStations.Takes(File.ReadAllText(product["station.yaml"])));
    });

    [Fact]
    public void The_samples_are_taken_by_both_the_loader_and_the_schema()
    {
        Assert.All(SampleFiles.Sequences, yaml => Assert.True(LoadsAndValidates(yaml)));
        Assert.True(StationLoadsAndValidates(SampleFiles.Station));
    }

    [Theory]
    [InlineData("dlpc3437", "product: LE-3310", "")]
    [InlineData("dlpc3437", "device: dlpc3437", "device: dlpc3347")]
    [InlineData("dlpc3437", "device: dlpc3437", "")]
    [InlineData("dlpc3437", "example: true", "example: maybe")]
    [InlineData("dlpc3437", "example: true", "module: { com_req: wired }")]
    [InlineData("dlpc3437", "do: temperature.read", "do: temprature.read")]
    [InlineData("dlpc3437", "do: status.read", "do: lamp.read")]
    [InlineData("dlpc3437", "do: status.read", "name: nothing")]
    [InlineData("dlpc3437", "do: status.read", "{ do: device.command, with: { command: temprature } }")]
    [InlineData("dlpc3437", "retries: 1", "retrys: 1")]
    [InlineData("dlpc3437", "retries: 1", "retries: 1.5")]
    [InlineData("dlpc3437", "retries: 1", "timeout: 2")]
    [InlineData("dlpc3437", "retries: 1", "on_failure: carry on")]
    [InlineData("dlpc3437", "volts: 19, ", "")]
    [InlineData("dlpc3437", "    with: { volts: 19, amps: 3 }", "")]
    [InlineData("dlpc3437", "volts: 19", "volts: 190")]
    [InlineData("dlpc3437", "volts: 19", "volts: 19 V")]
    [InlineData("dlpc3437", "volts: 19", "volts: 19,5")]
    [InlineData("dlpc3437", "version: 1.2.0", "via: usb")]
    [InlineData("dlpc3437", "warn_max: 50", "warn: 50")]
    [InlineData("dlpc3437", "[800, 900, 900]", "[800, 900]")]
    [InlineData("dlpc3437", "[800, 900, 900]", "[800, 900, 1024]")]
    [InlineData("dlpc3437", "pmic: dlpa3000, ", "")]
    [InlineData("cxn0102", "module: { com_req: wired }", "")]
    [InlineData("cxn0102", "volts: 3.7", "volts: 19")]
    [InlineData("cxn0102", "flip: left-right", "flip: sideways")]
    [InlineData("barco", "pattern: outline", "pattern: outlines")]
    [InlineData("barco", "tolerance: 0.003", "lumens: 400")]
    public void A_mistake_in_a_sequence_is_marked(string device, string text, string mistake)
    {
        var yaml = Repository.Read($"sequences/Examples/{device}/sequence.yaml");
        Assert.Contains(text, yaml);
        Assert.False(Editor.OfSequences.Takes(yaml.Replace(text, mistake, StringComparison.Ordinal)));
    }

    [Theory]
    [InlineData("station: EOL-1", "")]
    [InlineData("dialect: keysight", "dialect: acme")]
    [InlineData("picture_area: 0.441, ", "")]
    [InlineData("PROJ_ON", "PROJON")]
    [InlineData("2027-03-31", "31.03.2027")]
    [InlineData("retests: 2", "requires: test")]
    public void A_mistake_in_a_station_file_is_marked(string text, string mistake)
    {
        Assert.Contains(text, SampleFiles.Station);
        Assert.False(Editor.OfStations.Takes(SampleFiles.Station.Replace(text, mistake, StringComparison.Ordinal)));
    }

    [Fact]
    public void Every_step_of_every_device_lists_its_settings()
    {
        var devices = JsonElement.Parse(Editor.OfSequences.Schema).GetProperty("definitions").EnumerateObject()
            .Where(definition => definition.Name.StartsWith("step-", StringComparison.Ordinal));
        Assert.All(devices.SelectMany(device => device.Value.GetProperty("allOf").EnumerateArray()), step => Assert.False(
            step.GetProperty("then").GetProperty("properties").GetProperty("with").GetProperty("additionalProperties").GetBoolean()));
    }

    [Fact]
    public void Every_key_that_the_source_reads_is_in_a_schema()
    {
        string[] readers = ["sequences", "station/Hosting"];
        var keys = readers.SelectMany(each => Directory.GetFiles(Path.Combine(Repository.Root, each), "*.cs", SearchOption.AllDirectories))
            .SelectMany(file => KeyRead().Matches(File.ReadAllText(file)), (_, match) => match.Groups[1].Value).Distinct().ToList();
        var schemas = Editor.OfSequences.Schema + Editor.OfStations.Schema;
        Assert.Contains("jedec_id", keys);
        Assert.DoesNotContain(keys, key => !schemas.Contains($"\"{key}\": ", StringComparison.Ordinal));
    }

    [Fact]
    public void A_step_that_is_added_to_the_library_is_in_the_schema()
    {
        var library = Library.Standard with { Devices = Library.Standard.Devices.Clear() };
        var (editor, _) = Editor.For(library.With(
            new StepType("fan.check", source => new Wait(source.With.Required("spin_up").Time())),
            new StepType("touchy", source => new Wait(TimeSpan.FromSeconds(source.With.Required("name").Text()[0])))));

        Assert.True(editor.Takes("{ product: P, version: 1, steps: [{ do: fan.check, with: { spin_up: 2 s } }] }"));
        Assert.False(editor.Takes("{ product: P, version: 1, steps: [{ do: fan.check, with: { spin_up: 2 } }] }"));
        Assert.True(editor.Takes("{ product: P, version: 1, steps: [{ do: touchy, with: { name: x } }] }"));
    }

    [Fact]
    [Trait(Soak.Trait, "input")]
    public Task A_damaged_sequence_is_refused_or_else_the_schema_takes_it_too() =>
        new Fuzz(output).CheckAsync("sequence files", 600, SampleFiles.DamagedSequences, LoadsAndValidates);

    [Fact]
    [Trait(Soak.Trait, "input")]
    public Task A_damaged_station_file_is_refused_or_else_the_schema_takes_it_too() =>
        new Fuzz(output).CheckAsync("station files", 400, SampleFiles.DamagedStations, StationLoadsAndValidates);

    private bool LoadsAndValidates(string yaml)
    {
        Setup.LoadSequence(SampleFiles.Save(folder, yaml));
        Assert.True(Editor.OfSequences.Takes(yaml), "The schema refuses what the loader takes.");
        return true;
    }

    private bool StationLoadsAndValidates(string yaml)
    {
        StationFile.Find(SampleFiles.Save(folder, yaml), sequence: null).Links.Dispose();
        Assert.True(Editor.OfStations.Takes(yaml), "The schema refuses what the loader takes.");
        return true;
    }

    [GeneratedRegex("""\.(?:Optional|Required|Section)\("(\w+)"[,)]""")]
    private static partial Regex KeyRead();
}
