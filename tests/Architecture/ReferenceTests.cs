using System.Text.RegularExpressions;

namespace Station.Tests.Architecture;

public sealed class ReferenceTests
{
    private const string BelowHosting = "Domain Links Executive Devices Simulation Sequences Db Reports Web";

    // Reports knows the Executive only for the sequence that what-if is asked about.
    private static readonly Dictionary<string, string> MayUse = new()
    {
        ["Domain"] = "",
        ["Links"] = "",
        ["Executive"] = "Domain",
        ["Devices"] = "Domain Links",
        ["Simulation"] = "Domain Links",
        ["Sequences"] = "Domain Executive Devices Links",
        ["Db"] = "Domain Executive",
        ["Reports"] = "Domain Db Executive",
        ["Web"] = "Domain Reports Db Executive",
        ["Hosting"] = BelowHosting,
        ["Cli"] = $"{BelowHosting} Hosting",
    };

    /// <summary>The rows of the manual's table of dependencies: what stands in backquotes in the first column and in the last.</summary>
    private static List<(string Package, string[] Places)> Confined =>
    [
        .. from row in Repository.Read("docs/architecture.md").Split("## Dependencies")[1].Split('\n')
           where row.StartsWith("| `", StringComparison.Ordinal)
           let cells = row.Split('|')
           from package in Quoted(cells[1])
           select (package, Quoted(cells[^2])),
    ];

    [Fact]
    public void References_point_one_way_in_the_project_files_and_in_what_was_compiled()
    {
        Assert.Equal(MayUse.Keys.Order(), Project.All.Select(project => project.Name).Order());
        Assert.All(Project.All, project =>
        {
            var compiled = project.Assembly.GetReferencedAssemblies().Select(used => used.Name.Split('.'))
                .Where(name => name[0].Equals("Station", StringComparison.OrdinalIgnoreCase)).Select(name => name[^1]);
            Assert.Empty(project.References.Union(compiled).Except(MayUse[project.Name].Split(' ')));
        });
    }

    [Fact]
    public void The_manual_gives_a_place_to_each_package_and_to_no_other()
    {
        var packages = Project.All.SelectMany(project => project.Packages).ToList();

        Assert.All(packages, package => Assert.Contains(Confined, row => IsIn(package, row.Package)));
        Assert.All(Confined, row => Assert.Contains(packages, package => IsIn(package, row.Package)));

        static bool IsIn(string package, string family) => $"{package}.".StartsWith($"{family}.", StringComparison.Ordinal);
    }

    [Fact]
    public void Each_package_is_named_only_in_its_place()
    {
        var sources = Project.FilesNamed("*.cs").Concat(Project.FilesNamed("*.razor")).ToDictionary(path => path, Repository.Read);

        Assert.All(Confined, row =>
        {
            var named = new Regex($@"(?<![\w.]){Regex.Escape(NamespaceOf(row.Package))}(;|\.[A-Z])");
            var users = sources.Where(source => named.IsMatch(source.Value)).Select(source => source.Key).ToList();
            Assert.NotEmpty(users);
            Assert.All(users, path => Assert.Contains(row.Places, place => $"{path}/".StartsWith($"{place}/", StringComparison.Ordinal)));
        });
    }

    private static string NamespaceOf(string package) => package switch
    {
        "PDFsharp" => "PdfSharp",
        "NCalcSync" => "NCalc",
        "System.Device.Gpio" => "System.Device",
        "System.ServiceProcess.ServiceController" => "System.ServiceProcess",
        _ => package,
    };

    private static string[] Quoted(string cell) => [.. cell.Split('`').Where((_, index) => index % 2 == 1)];
}
