using System.CommandLine;
using System.Globalization;
using System.Text;
using Station.Cli;
using Station.Domain;

CultureInfo.DefaultThreadCurrentCulture = CultureInfo.DefaultThreadCurrentUICulture = CultureInfo.InvariantCulture;
Console.OutputEncoding = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);

var root = new RootCommand("End-of-line test station for projector light engines and displays.")
{
    Common.Data,
    Common.Json,
    DemoCommand.Create(),
    InitCommand.Create(),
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

// A scan that starts with '@' is a scan, not the name of a file of arguments.
var parsed = root.Parse(args, new() { ResponseFileTokenReplacer = null });
try
{
    return parsed.Errors.Count > 0
        ? throw new BadInputException(Station.Db.ServerAddress.WithoutPasswords(Common.UsageProblem(parsed)))
        : await parsed.InvokeAsync(new() { EnableDefaultExceptionHandler = false, ProcessTerminationTimeout = null });
}
catch (Exception exception)
{
    Screen.Errors.Complain(Station.Executive.Outcome.Of(exception).Message!);
    return exception is BadInputException ? ExitCode.BadInput : ExitCode.StationError;
}
