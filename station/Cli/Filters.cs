using System.CommandLine;
using Station.Db;
using Station.Hosting;
using Station.Reports;

namespace Station.Cli;

/// <summary>The options of queries. Each stands for the <see cref="Terms"/> of the same name.</summary>
internal static class Filters
{
    // A term with no kind of value is a switch.
    private static readonly Dictionary<string, (string? Value, string Description)> Help = new()
    {
        ["product"] = ("NAME", "Only this product."),
        ["operation"] = ("NAME", "Only this stage of the route."),
        ["lot"] = ("LOT", "Only this lot."),
        ["station"] = ("NAME", "Only this station."),
        ["socket"] = ("NAME", "Only this socket."),
        ["operator"] = ("ID", "Only this operator."),
        ["from"] = ("DATE", "The first day, as 2026-03-02."),
        ["to"] = ("DATE", "The last day, which is included."),
        ["since"] = ("TIME", "The first moment, as 2026-03-02T22:00."),
        ["before"] = ("TIME", "The first moment that is left out."),
        ["zone"] = ("ZONE", "The time zone of days, such as UTC or Asia/Shanghai. Local by default."),
        ["reference"] = (null, "Only the runs of reference units, which are otherwise left out."),
        ["by"] = (string.Join('|', Domain.Names.All<YieldGrouping>()), "How to group units, by their first run."),
        ["shifts"] = ("LIST", "The shifts and their starts, as day=08:00,night=20:00. By default the station file's."),
        ["steps"] = (null, "List the slowest steps instead."),
        ["step"] = ("NAME", "Only this step."),
        ["measurement"] = ("NAME", "The measurement to look at."),
        ["runs"] = (null, "List the runs behind the causes. So do --step and --measurement."),
        ["errors"] = (null, "Count the station's errors instead of the units' failures."),
        ["subgroup"] = ("N", "Chart the means and ranges of this many values in a row, from 2 to 25."),
        ["baseline"] = ("N", "Set the control limits from the first N points."),
        ["min"] = ("NUMBER", "A minimum to try in place of the measurement's own."),
        ["max"] = ("NUMBER", "A maximum to try in place of the measurement's own."),
        ["sequence"] = ("FILE", "Add what this sequence's limits would change."),
        ["serial"] = ("SERIAL", "Add this unit's history."),
        ["component"] = ("SERIAL", "Units that hold this component, at any depth. End it with * to give only its beginning."),
        ["firmware"] = ("VERSION", "Units that were left with this version, or with the image whose hash begins so."),
        ["instrument"] = ("TEXT", "Units that were measured by an instrument whose identity holds this text."),
    };

    public static Command WithFilters(this Command command)
    {
        command.Add(ServerOption.Option);
        return command.WithTerms(Reports.Terms.Filters);
    }

    public static Command WithTerms(this Command command, params IEnumerable<string> terms)
    {
        foreach (var term in terms)
        {
            var (value, description) = Help[term];
            command.Add(value is null
                ? new Option<bool>($"--{term}") { Description = description }
                : new Option<string>($"--{term}") { Description = description, HelpName = value });
        }

        return command;
    }

    public static RunFilter Filter(this ParseResult args) => args.Terms().Filter;

    /// <summary>Opens the records, and puts the command's terms to them.</summary>
    public static async Task<int> InquireAsync(this ParseResult args, Func<Inquiry, Task> ask)
    {
        // A mistake in the command is said before any complaint about the folder.
        var terms = args.Terms();
        _ = terms.Filter;
        _ = args.GetResult(QuestionCommands.Appraisers) is null ? terms.Choice<YieldGrouping>("by") : null;
        using var records = await Records.OpenAsync(args.Store());
        await ask(new(records, terms) { LoadSequence = path => Setup.LoadSequence(path).Sequence });
        return ExitCode.Success;
    }

    private static Terms Terms(this ParseResult args)
    {
        var command = args.CommandResult.Command;
        return new(Given, "--") { UsualShifts = () => args.FindStation().Shifts };

        string? Given(string term) => command.Options.Append(Common.Json).FirstOrDefault(option => option.Name == $"--{term}") switch
        {
            Option<string> option => args.GetValue(option),
            Option<bool> option => args.GetValue(option) ? "yes" : null,
            _ => command.Arguments.OfType<Argument<string>>()
                .Where(argument => argument.Name.Equals(term, StringComparison.OrdinalIgnoreCase)).Select(args.GetValue).FirstOrDefault(),
        };
    }
}
