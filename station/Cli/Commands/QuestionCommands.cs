using System.CommandLine;
using Station.Domain;
using Station.Reports;

namespace Station.Cli;

/// <summary>The commands that each put one question to the records.</summary>
internal static class QuestionCommands
{
    public static readonly Option<string> Appraisers =
        Common.ChoiceOption<Appraiser>("--by", "Who the appraisers are. By default, the first of these that the runs hold a study of.");

    private static readonly Option<string> Pdf =
        new("--pdf") { Description = "Write the answer, with its charts, here too.", HelpName = "FILE" };

    public static Command Yield() => new Command("yield", "Count the units that passed first time, and in the end.") { Common.Config }
        .WithTerms("by", "shifts", "steps").Asking(Topic.Yield);

    public static Command Pareto() => new Command("pareto", "Count failures by step and measurement, or list their units.")
        .WithTerms("step", "measurement", "runs", "errors").Asking(Topic.Failures);

    public static Command Spc() => new Command("spc", "Capability and control charts.")
    {
        Optional("MEASUREMENT", "Without it, the capability of every measurement with limits."),
    }.WithTerms("subgroup", "baseline", "step", "min", "max", "reference").Asking(Topic.Capability);

    public static Command Gauge() => new Command("gauge", "Gauge R&R, and the sockets and lots that differ by more than chance.")
    {
        Optional("MEASUREMENT", "Without it, only the sockets and lots that differ in anything."),
        Appraisers,
    }.WithTerms("step", "reference").Asking(Topic.Tester);

    public static Command WhatIf()
    {
        var command = new Command("what-if", "Judge the stored runs by other limits, and list the units that would flip.")
        {
            Optional("SEQUENCE", "The proposed sequence. Without it, give --measurement with --min or --max."),
        }.WithTerms("measurement", "step", "min", "max");
        return command.Asking(Topic.WhatIf, (_, inquiry) =>
            WhatIfAnswer.IsAsked(inquiry.Terms) && !(inquiry.Terms.IsSet("sequence") && inquiry.Terms.IsSet("measurement"))
                ? Task.CompletedTask
                : throw new BadInputException("Give either a proposed SEQUENCE, or --measurement with --min or --max."));
    }

    public static Command Find()
    {
        var list = new Option<string>("--out") { Description = "Write the list here too, as CSV or as XLSX.", HelpName = "FILE" };
        return new Command("find", "List the units of a lot, component, firmware, instrument or period, for a recall.") { list }
            .WithTerms(RecallAnswer.Criteria).Asking(Topic.Recall, (args, inquiry) => args.GetValue(list) is { } path
                ? OutputFile.SaveAsync(
                    path, args.GetValue(Common.Overwrite), file => RecallAnswer.WriteAsync(inquiry, file, TableWriter.FormatOf(path)))
                : Task.CompletedTask);
    }

    /// <param name="first">What to do before answering.</param>
    private static Command Asking(this Command command, Topic topic, Func<ParseResult, Inquiry, Task>? first = null)
    {
        command.WithFilters().Add(Pdf);
        command.Add(Common.Overwrite);
        command.SetAction((args, _) => args.InquireAsync(async inquiry =>
        {
            await (first?.Invoke(args, inquiry) ?? Task.CompletedTask);
            await AnswerAsync(args, inquiry, topic);
        }));
        return command;
    }

    private static async Task AnswerAsync(ParseResult args, Inquiry inquiry, Topic topic)
    {
        var (answer, simulated) = (await inquiry.AnswerAsync(topic), await inquiry.Records.AreSimulatedAsync());
        if (args.GetValue(Pdf) is { } path)
        {
            await OutputFile.SaveAsync(path, args.GetValue(Common.Overwrite), file => YieldReport.WriteAsync(inquiry, answer, [], file));
        }

        args.Print(answer.Json, screen =>
        {
            screen.Line(Screen.Bold(answer.Title), Screen.Warning(simulated ? "  SIMULATED" : ""));
            screen.Line(Screen.Dim($"{inquiry.Dates}  ·  {inquiry.Scope}"));
            screen.Line();
            screen.Show(answer.Passages);
        });
    }

    private static Argument<string> Optional(string name, string description) =>
        new(name) { Description = description, Arity = ArgumentArity.ZeroOrOne };
}
