using System.Globalization;
using System.Reflection;
using System.Text;
using Station.Db;
using Station.Hosting;
using Station.Reports;
using Station.Simulation;
using Station.Tests.Reports;

namespace Station.Tests.Input;

public sealed class LocaleTests
{
    public static TheoryData<string> Locales => ["de-DE", "tr-TR", "zh-CN"];

    /// <summary>Without ICU every culture is the invariant one, and the other tests would prove nothing.</summary>
    [Fact]
    public void The_locales_are_real()
    {
        Assert.Equal("1.234,5", 1234.5.ToString("N1", new CultureInfo("de-DE")));
        Assert.Equal("İ", "i".ToUpper(new CultureInfo("tr-TR")));
        Assert.Equal("三月", new CultureInfo("zh-CN").DateTimeFormat.GetMonthName(3));
        if (Environment.GetEnvironmentVariable("STATION_TEST_LOCALE")?.Replace('_', '-') is { } wanted)
        {
            Assert.Equal((wanted, wanted), (CultureInfo.CurrentCulture.Name, CultureInfo.CurrentUICulture.Name));
        }
    }

    [Theory]
    [MemberData(nameof(Locales))]
    public async Task A_run_its_report_and_its_exports_read_the_same_in_any_culture(string locale) =>
        Assert.Equal(await Invariant.Value, await OutputsAsync(new(locale)));

    [Theory]
    [MemberData(nameof(Locales))]
    public async Task The_program_prints_the_same_under_any_locale(string locale)
    {
        using var folder = new TempFolder();
        folder.Write(
            "S.yaml",
            LargeFiles.Top + "  - { name: i, do: compute, with: { expression: 'MIN(1234.5, 2e3)' }, limits: { i: { max: 0.5 } } }");
        using var station = new StationProcess(
            folder.Path, StationProcess.Command("run", "S.yaml", "--simulate", "--scan", "1E5", "--no-pdf", "--json"),
            [new("LC_ALL", $"{locale.Replace('-', '_')}.UTF-8")]);

        var finished = (await station.FinishAsync()).Expect(1);

        Assert.Equal(1234.5, finished.Json.GetProperty("steps")[0].GetProperty("measurements")[0].GetProperty("value").GetDouble());
        Assert.Matches(@"FAIL[\s\S]*1234\.5[\s\S]*0\.5", finished.Errors);
    }

    /// <summary>The commands and the pages set a culture of their own.</summary>
    [Fact]
    public void No_library_formats_or_sorts_by_the_computers_culture()
    {
        const BindingFlags Every = BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.Instance | BindingFlags.Static;
        var methods =
            from name in "Domain Links Executive Devices Simulation Sequences Db Reports Hosting".Split(' ')
            from type in Assembly.Load($"Station.{name}").GetTypes()
            from method in type.GetMembers(Every | BindingFlags.DeclaredOnly).OfType<MethodBase>()
            where CultureUse.IsIn(method)
            select $"{type.FullName}.{method.Name}";
        Assert.True(!methods.Any(), string.Join('\n', methods));
        Assert.True(CultureUse.IsIn(((Func<double, string>)(number => $"{number}")).Method));
    }

    private static Lazy<Task<string>> Invariant { get; } = new(() => OutputsAsync(CultureInfo.InvariantCulture));

    private static async Task<string> OutputsAsync(CultureInfo culture)
    {
        CultureInfo.CurrentCulture = CultureInfo.CurrentUICulture = culture;
        using var product = new ProductFolder("opd2xm");
        var options = new TesterOptions(new DataFolder(product.Data)) { Simulation = new(0, new SimulatedClock()), WritesReports = false };
        await using var tester = await Tester.OpenAsync(Setup.Load(product.Sequence, null, null), options, _ => { });
        var run = await tester.TestAsync(new Station.Executive.Unit("OM26110042"), [], new());
        run = run.Expect(Verdict.Pass) with { Id = SampleRuns.Passed.Id, Started = SampleRuns.Passed.Started };

        var (pdf, files) = (new MemoryStream(), new MemoryStream());
        UnitReport.Write([run], pdf);
        OpenHtfWriter.Write(run, files);
        AtmlWriter.Write(run, files);
        await TableWriter.WriteAsync(files, TableFormat.Csv, RunRows.Header(full: true), RunRows.Of(run, full: true).ToAsyncEnumerable());
        using var document = UglyToad.PdfPig.PdfDocument.Open(pdf.ToArray());
        return string.Concat(document.GetPages().Select(page => page.Text)) + Encoding.UTF8.GetString(files.ToArray())
            + Wording.Word(run.Verdict);
    }
}
