using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;
using Station.Domain;
using Station.Hosting;

namespace Station.Cli;

/// <summary>Sends one command to one device, by name.</summary>
internal static class DeviceCommand
{
    private static readonly Option<string> Link =
        new("--link") { Description = "Where the device is.", HelpName = "URL", Recursive = true };
    private static readonly Option<bool> Simulate = new("--simulate")
    {
        Description = "Use a simulated device, fresh for each command.",
        Recursive = true,
    };

    private static readonly Option<string> Trace = new("--trace")
    {
        Description = "Add every transfer to this file.",
        HelpName = "FILE",
        Recursive = true,
    };

    private static readonly Argument<string> Name = new("COMMAND") { Description = "One of the commands below." };
    private static readonly Argument<string[]> Values =
        new("VALUE") { Description = "In order, or as name=value. With none, a setting is read." };

    public static Command Create()
    {
        var device = new Command("device", "Send one command to a unit or an instrument.") { Link, Simulate, Trace };
        foreach (var tool in Tool.All)
        {
            var command = new Command(tool.Name, tool.Summary) { Name, Values, new HelpOption { Action = new ToolHelp(tool) } };
            var options = new ToolOptions(command, tool.Options);
            command.SetAction((args, _) => RunAsync(args, tool, options.Read(args)));
            device.Add(command);
        }

        return device;
    }

    private static async Task<int> RunAsync(ParseResult args, Tool tool, ToolSettings settings)
    {
        var request = new ToolRequest(
            args.GetRequiredValue(Name), args.GetValue(Values) ?? [], args.GetValue(Link), settings, args.GetValue(Trace));

        // Values may start with a dash, so the parser takes a misspelt option for one.
        if (request.Values.Prepend(request.Command).FirstOrDefault(word => word.StartsWith("--", StringComparison.Ordinal)) is { } stray)
        {
            throw args.UnknownOption(stray);
        }

        if (request.Link is not null == args.GetValue(Simulate))
        {
            throw new BadInputException("Give either --link URL or --simulate.");
        }

        using var signals = new Signals();
        try
        {
            DecodeCommand.Print(args, await ToolSession.RunAsync(tool, request, Screen.Errors.Warn, signals.Cancellation));
            return ExitCode.Success;
        }
        catch (UnitFailureException failure)
        {
            Screen.Errors.Complain(failure.Message);
            return ExitCode.Fail;
        }
        catch (OperationCanceledException)
        {
            Screen.Errors.Complain("Stopped. The command may or may not have reached the device.");
            return ExitCode.Aborted;
        }
    }

    /// <summary>One command's fields, or else the usual help and then every command.</summary>
    private sealed class ToolHelp(Tool tool) : SynchronousCommandLineAction
    {
        public override bool ClearsParseErrors => true;

        public override int Invoke(ParseResult parseResult)
        {
            if (parseResult.GetResult(Name)?.Tokens is [var name])
            {
                var command = tool.Command(name.Value);
                Screen.Output.Line(Screen.Bold(command.Name), $": {command.Summary}");
                command.Help.ToList().ForEach(line => Screen.Output.Line(line));
                return ExitCode.Success;
            }

            new HelpAction().Invoke(parseResult);
            Screen.Output.Line("Commands (add --help to one for its values):");
            var width = tool.Commands.Max(command => command.Name.Length);
            tool.Commands.ToList().ForEach(command => Screen.Output.Line($"  {command.Name.PadRight(width)}  {command.Summary}"));
            return ExitCode.Success;
        }
    }
}
