using System.Text.RegularExpressions;

namespace Station.Tests.Manual;

/// <summary>The README, or a page under docs.</summary>
/// <param name="Name">From the root of the repository.</param>
internal sealed partial record Page(string Name)
{
    public static IReadOnlyList<Page> All { get; } =
    [
        new("README.md"),
        .. Directory.GetFiles(Path.Combine(Repository.Root, "docs"), "*.md").Order()
            .Select(file => new Page($"docs/{Path.GetFileName(file)}")),
    ];

    public string Text { get; } = Repository.Read(Name);

    /// <summary>Without its blocks of code.</summary>
    public string Prose => Block().Replace(Text, "");

    /// <summary>The lines of its blocks in this language, with continued lines joined.</summary>
    public IEnumerable<string> Lines(string language) => Block().Matches(Text)
        .Where(block => block.Groups[1].Value == language)
        .SelectMany(block => block.Groups[2].Value.Replace("\\\n", "").Split('\n', StringSplitOptions.RemoveEmptyEntries));

    [GeneratedRegex(@"^```(\w*)\n(.*?)^```", RegexOptions.Multiline | RegexOptions.Singleline)]
    private static partial Regex Block();
}
