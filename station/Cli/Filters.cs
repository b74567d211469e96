using System.CommandLine;
using System.Globalization;
using Station.Db;
using Station.Domain;

namespace Station.Cli;

/// <summary>The options that every query takes.</summary>
internal static class Filters
{
    private const string DateFormat = "yyyy-MM-dd";

    private static readonly Option<string> Product = new("--product") { Description = "Only this product." };
    private static readonly Option<string> Lot = new("--lot") { Description = "Only this lot." };
    private static readonly Option<string> StationName = new("--station") { Description = "Only this station." };
    private static readonly Option<string> From = new("--from") { Description = "The first day, as 2026-03-02.", HelpName = "DATE" };
    private static readonly Option<string> To = new("--to") { Description = "The last day, which is included.", HelpName = "DATE" };
    private static readonly Option<string> Zone = new("--zone")
    {
        Description = "The time zone of days, such as UTC or Asia/Shanghai. Local by default.",
    };

    public static Command WithFilters(this Command command)
    {
        Array.ForEach([Product, Lot, StationName, From, To, Zone], command.Options.Add);
        return command;
    }

    public static RunFilter Filter(this ParseResult args)
    {
        var filter = new RunFilter(ZoneNamed(args.GetValue(Zone)))
        {
            Product = args.GetValue(Product),
            Lot = args.GetValue(Lot),
            Station = args.GetValue(StationName),
            From = Date(args, From),
            To = Date(args, To),
        };
        return filter.From > filter.To ? throw new BadInputException("--from is after --to, so no day is left.") : filter;
    }

    /// <summary>The local zone where none is named.</summary>
    public static TimeZoneInfo ZoneNamed(string? name) => name is null ? TimeZoneInfo.Local
        : TimeZoneInfo.TryFindSystemTimeZoneById(name, out var zone) ? zone
        : throw new BadInputException($"Unknown time zone '{name}'. Give a name such as UTC, Asia/Shanghai or Europe/Berlin.");

    private static DateOnly? Date(ParseResult args, Option<string> option) => args.GetValue(option) switch
    {
        null => null,
        var text when DateOnly.TryParseExact(text, DateFormat, CultureInfo.InvariantCulture, DateTimeStyles.None, out var date) => date,
        var text => throw new BadInputException($"{option.Name} must be a date written as 2026-03-02, but is '{text}'."),
    };
}
