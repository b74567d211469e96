using System.CommandLine;
using Station.Extending;
using Station.Hosting;

namespace Station.Cli;

internal static class SchemaCommand
{
    private static readonly Argument<string> Folder = new("DIR")
    {
        Description = "The folder of the sequence and station files.",
        DefaultValueFactory = _ => ".",
    };

    public static Command Create()
    {
        var command = new Command("schema", "Write the JSON Schemas with which an editor checks sequence and station files.") { Folder };
        command.SetAction(Run);
        return command;
    }

    private static int Run(ParseResult args)
    {
        var files = SchemaFiles.Write(Catalogue.InUse.Library, args.GetRequiredValue(Folder));
        args.Print(new { files }, screen => files.ToList().ForEach(file => screen.Line($"Wrote {file}")));
        return ExitCode.Success;
    }
}
