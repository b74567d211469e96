using System.CommandLine;
using System.Globalization;
using System.Text;
using Station.Db;
using Station.Domain;
using Station.Executive;

namespace Station.Cli;

/// <summary>Every command, and what becomes of a mistake in one.</summary>
internal static class CommandLine
{
    public static RootCommand Root => new("End-of-line test station for projector light engines and displays.")
    {
        Common.Data,
        Common.Json,
        DemoCommand.Create(),
        InitCommand.Create(),
        SchemaCommand.Create(),
        CheckCommand.Create(),
        RunCommand.Create(),
        ServeCommand.Create(),
        RepairCommand.Create(),
        SocketCommand.Create(),
        ScanCommand.Create(),
        ShowCommand.Create(),
        QuestionCommands.Find(),
        QuestionCommands.Yield(),
        QuestionCommands.Pareto(),
        QuestionCommands.Spc(),
        QuestionCommands.Gauge(),
        QuestionCommands.WhatIf(),
        ReportCommand.Create(),
        ImportCommand.Create(),
        ExportCommand.Create(),
        DoctorCommand.Create(),
        DeviceCommand.Create(),
        DecodeCommand.Create(),
        SimulateCommand.Create(),
        AccessCommands.User(),
        AccessCommands.Token(),
        AccessCommands.Audit(),
        SyncCommand.Create(),
        DbCommand.Create(),
    };

    /// <returns>The exit code.</returns>
    public static async Task<int> RunAsync(string[] args)
    {
        CultureInfo.DefaultThreadCurrentCulture = CultureInfo.DefaultThreadCurrentUICulture = CultureInfo.InvariantCulture;
        WriteInUtf8();

        // A scan that starts with '@' is a scan, not the name of a file of arguments.
        var parsed = Root.Parse(args, new() { ResponseFileTokenReplacer = null });
        try
        {
            return parsed.Errors.Count > 0
                ? throw new BadInputException(ServerAddress.WithoutPasswords(UsageProblem(parsed)))
                : await parsed.InvokeAsync(new() { EnableDefaultExceptionHandler = false, ProcessTerminationTimeout = null });
        }
        catch (Exception exception)
        {
            Screen.Errors.Complain(Outcome.Of(exception).Message!);
            return exception is BadInputException ? ExitCode.BadInput : ExitCode.StationError;
        }
    }

    private static void WriteInUtf8()
    {
        try
        {
            Console.OutputEncoding = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
        }
        catch (IOException)
        {
            // A Windows service has no console.
        }
    }

    private static string UsageProblem(ParseResult parsed)
    {
        var command = parsed.CommandResult.Command;
        var path = command.Parents.OfType<Command>().Append(command).Where(each => each is not RootCommand).Select(each => $" {each.Name}");
        var problems = parsed.UnmatchedTokens switch
        {
            [var word, ..] when word.StartsWith('-') => [parsed.UnknownOption(word).Message],
            [var word, ..] when command.Subcommands.Count > 0 =>
                [$"Unknown command '{word}'. {Spelling.Suggest(word, command.Subcommands.Select(each => each.Name))}"],
            _ => parsed.Errors.Select(error => error.Message),
        };
        return string.Join(Environment.NewLine, [.. problems, $"See `station{string.Concat(path)} --help`."]);
    }
}
