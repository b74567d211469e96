using System.CommandLine;
using Station.Domain;
using Station.Hosting;

namespace Station.Cli;

internal static class ScanCommand
{
    private static readonly Argument<string> Text = new("TEXT") { Description = "What the scanner sent." };
    private static readonly Option<string> Format =
        Common.ChoiceOption<LabelFormat>("--format", "Read it as this format. By default that is detected.");
    private static readonly Option<string> Sequence = new("--sequence")
    {
        Description = "Apply this sequence's label rules.",
        HelpName = "FILE",
    };

    public static Command Create()
    {
        var command = new Command("scan", "Show how a label is read.") { Text, Format, Sequence };
        command.SetAction(Run);
        return command;
    }

    private static int Run(ParseResult args)
    {
        var rules = args.GetValue(Sequence) is { } path ? Setup.LoadSequence(path).Label : null;
        var label = Label.Read(args.GetRequiredValue(Text), rules, args.Choice<LabelFormat>(Format));
        args.Print(label, screen => screen.Table(
            ["Format", label.Format.Name()],
            [
                ["Serial", label.Serial ?? Screen.Dim("none")],
                ["Lot", label.Lot ?? Screen.Dim("none")],
                ["Part", label.Part ?? Screen.Dim("none")],
                .. label.Fields.Select(field => new Span[] { $"({field.Key})", field.Value }),
            ]));
        return ExitCode.Success;
    }
}
