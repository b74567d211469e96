namespace Station.Tests.Support;

/// <summary>The checkout that the tests were built from.</summary>
internal static class Repository
{
    public static string Root { get; } = Above(new DirectoryInfo(AppContext.BaseDirectory));

    public static string Read(string file) => File.ReadAllText(Path.Combine(Root, file)).ReplaceLineEndings("\n");

    private static string Above(DirectoryInfo folder) => folder.GetFiles("Station.sln") is [] ? Above(folder.Parent!) : folder.FullName;
}
