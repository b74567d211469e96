using System.Reflection;
using System.Xml.Linq;

namespace Station.Tests.Support;

/// <summary>One of the projects that the program is made of.</summary>
/// <param name="Name">As in <c>Station.NAME.csproj</c>.</param>
internal sealed record Project(string Name, XDocument File)
{
    private static readonly string[] Folders = ["station", "sequences", "db", "reports"];

    public static IReadOnlyList<Project> All { get; } =
        [.. FilesNamed("*.csproj").Select(path => new Project(NameOf(path), XDocument.Parse(Repository.Read(path))))];

    public Assembly Assembly => Assembly.Load(Name == "Cli" ? "station" : $"Station.{Name}");

    public IEnumerable<string> References => Included("ProjectReference").Select(NameOf);

    public IEnumerable<string> Packages => Included("PackageReference");

    /// <summary>The program's own files, by their paths from the top of the checkout.</summary>
    public static IEnumerable<string> FilesNamed(string pattern) =>
        from folder in Folders
        from file in Directory.EnumerateFiles(Path.Combine(Repository.Root, folder), pattern, SearchOption.AllDirectories)
        let path = Path.GetRelativePath(Repository.Root, file).Replace('\\', '/')
        where !path.Split('/').Intersect(["bin", "obj"]).Any()
        select path;

    private static string NameOf(string path) => path.Split('.')[^2];

    private IEnumerable<string> Included(string item) => File.Descendants(item).Select(each => each.Attribute("Include").Value);
}
