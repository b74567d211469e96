using System.CommandLine;
using Station.Hosting;

namespace Station.Cli;

/// <summary>One kind of device's own options, on a command line.</summary>
internal sealed class ToolOptions
{
    private readonly Dictionary<ToolOption, Option> options;

    public ToolOptions(Command command, IEnumerable<ToolOption> declared)
    {
        options = declared.ToDictionary(option => option, Option (option) => option.Placeholder is null
            ? new Option<bool>(option.Name) { Description = option.Description, Arity = ArgumentArity.Zero }
            : new Option<string>(option.Name) { Description = option.Description, HelpName = option.Placeholder });
        foreach (var option in options.Values)
        {
            command.Add(option);
        }
    }

    public ToolSettings Read(ParseResult args) => new(options
        .Where(pair => args.GetResult(pair.Value) is { Implicit: false })
        .ToDictionary(pair => pair.Key, pair => pair.Value is Option<string> text ? args.GetRequiredValue(text) : ""));
}
