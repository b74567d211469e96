using System.CommandLine;
using System.Text.RegularExpressions;
using Station.Cli;

namespace Station.Tests.Manual;

/// <summary>What the manual names in passing exists, and what exists is in the manual.</summary>
public sealed partial class MentionTests
{
    [Fact]
    public void Every_command_and_option_in_the_text_exists()
    {
        var root = CommandLine.Root;
        Assert.Empty(
            from page in Page.All
            from code in Code().Matches(page.Prose).Select(match => match.Groups[1].Value).Concat(page.Lines("text"))
            let words = code.Split([' ', '\n', '[', ']', '(', ')'], StringSplitOptions.RemoveEmptyEntries)
            let named = words is ["station", _, ..] ? words[1..] : words
            where named is [var first, ..] && root.Subcommands.Any(command => command.Name == first)
            from option in named.Where(word => word.StartsWith("--", StringComparison.Ordinal))
            where !root.Options.Concat(OptionsUnder(root.Subcommands.Single(command => command.Name == named[0])))
                .Any(known => known.Name == option)
            select $"{page.Name}: {code}");
    }

    [Fact]
    public void Every_command_is_in_the_list_of_commands()
    {
        var list = Repository.Read("docs/commands.md");
        Assert.All(CommandLine.Root.Subcommands, command => Assert.Matches($"`{command.Name}[ `]", list));
    }

    [Fact]
    public void Every_page_is_in_the_READMEs_table() =>
        Assert.All(Page.All.Skip(1), page => Assert.Contains($"]({page.Name}) |", Page.All[0].Text));

    [Fact]
    public void Every_link_leads_to_a_file_and_a_heading() => Assert.Empty(
        from page in Page.All
        from link in Link().Matches(page.Prose)
        let file = link.Groups[1].Value is "" ? page.Name : Path.Combine(Path.GetDirectoryName(page.Name)!, link.Groups[1].Value)
        where !Path.Exists(Path.Combine(Repository.Root, file))
            || (link.Groups[2].Success && !AnchorsOf(new(file)).Contains(link.Groups[2].Value))
        select $"{page.Name}: {link.Value}");

    private static IEnumerable<Option> OptionsUnder(Command command) =>
        command.Options.Concat(command.Subcommands.SelectMany(OptionsUnder));

    private static IEnumerable<string> AnchorsOf(Page page) => page.Prose.Split('\n').Where(line => line.StartsWith('#')).Select(heading =>
        string.Concat(heading.TrimStart('#', ' ').ToLowerInvariant().Where(each => char.IsLetterOrDigit(each) || each is ' ' or '-' or '_'))
            .Replace(' ', '-'));

    [GeneratedRegex("`([^`]+)`")]
    private static partial Regex Code();

    [GeneratedRegex(@"\]\((?!https?:)([^)#]*)(?:#([^)]+))?\)")]
    private static partial Regex Link();
}
