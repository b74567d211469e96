using System.CommandLine;
using Station.Extending;
using Station.Hosting;

namespace Station.Cli;

internal static class InitCommand
{
    private static readonly Argument<string> Folder = new("DIR") { Description = "Where to write the product's files." };

    public static Command Create()
    {
        var command = new Command("init", "Start a product from an example that runs on the simulator.") { Folder, Common.Device };
        command.SetAction(Run);
        return command;
    }

    private static int Run(ParseResult args)
    {
        var (family, folder) = (Family.Named(args.GetRequiredValue(Common.Device)), args.GetRequiredValue(Folder));
        List<string> files = [.. Example.Write(family, folder), .. SchemaFiles.Write(Catalogue.InUse.Library, folder)];
        args.Print(new { files }, screen =>
        {
            foreach (var file in files)
            {
                screen.Line($"Wrote {file}");
            }

            var sequence = Path.Combine(folder, Example.SequenceName);
            var quoted = sequence.Contains(' ') ? $"\"{sequence}\"" : sequence;
            screen.Line($"Try it: station run {quoted} --simulate --scan {family.SampleSerial(42)}");
        });
        return ExitCode.Success;
    }
}
