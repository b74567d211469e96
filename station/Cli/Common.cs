using System.CommandLine;
using Station.Db;
using Station.Domain;
using Station.Hosting;

namespace Station.Cli;

/// <summary>The options that several commands share, and the ways in which all of them read options and print JSON.</summary>
internal static class Common
{
    public static readonly Option<string> Data = new("--data")
    {
        Description = "The folder that holds station.db and reports/.",
        HelpName = "DIR",
        DefaultValueFactory = _ => "station-data",
        Recursive = true,
    };

    public static readonly Option<bool> Json = new("--json")
    {
        Description = "Print JSON alone on standard output, and all else on standard error.",
        Recursive = true,
    };

    public static readonly Option<string> Config = new("--config")
    {
        Description = "The station file. By default station.yaml beside the sequence, or else in the current folder.",
        HelpName = "FILE",
    };

    public static readonly Option<string> Socket = new("--socket") { Description = "Which socket of the station file." };

    public static readonly Option<bool> Simulate = new("--simulate")
    {
        Description = "Use the simulator in place of the station file's links.",
    };

    public static readonly Option<bool> NoPdf = new("--no-pdf") { Description = "Write no unit reports." };

    public static readonly Option<bool> Overwrite = new("--overwrite") { Description = "Replace files that exist." };

    public static readonly Option<int> Seed = new("--seed")
    {
        Description = "Picks the simulated population. The same serial, lot and seed give the same unit.",
        HelpName = "S",
    };

    public static readonly Option<string> Device = new("--device")
    {
        Description = "The device family.",
        HelpName = "D",
        DefaultValueFactory = _ => "dlpc3437",
    };

    public static readonly Argument<string> Sequence = new("SEQUENCE") { Description = "The sequence file." };

    public static readonly Argument<string> Serial = new("SERIAL") { Description = "The unit's serial, or a scan of its label." };

    public static DataFolder DataFolder(this ParseResult args) => args.GetRequiredValue(Data) is { Length: > 0 } path && !File.Exists(path)
        ? new(path)
        : throw new BadInputException($"--data must name a folder, and '{args.GetValue(Data)}' does not.");

    public static StationFile FindStation(this ParseResult args, string? sequence = null) =>
        StationFile.Find(args.GetValue(Config), sequence);

    /// <summary>Whether <c>--simulate</c> is given. Without it, the simulator's own options are refused.</summary>
    public static bool Simulates(this ParseResult args, params Option[] ofSimulator) => args.GetValue(Simulate)
        || (ofSimulator.FirstOrDefault(option => args.GetResult(option) is { Implicit: false }) is { } stray
            ? throw new BadInputException($"{stray.Name} is for the simulator. Add --simulate, or leave it out.")
            : false);

    /// <inheritdoc cref="StationLog.KeepAsync"/>
    public static Task<int> LoggedAsync(this ParseResult args, Func<StationLog, Task<int>> work) =>
        StationLog.KeepAsync(args.DataFolder(), args.CommandResult.Command.Name, Cli.Screen.Errors.Warn, work);

    /// <summary>Where text for people goes.</summary>
    public static Screen Screen(this ParseResult args) => args.GetValue(Json) ? Cli.Screen.Errors : Cli.Screen.Output;

    /// <summary>Prints one line of JSON under <c>--json</c>, and otherwise the text for people.</summary>
    public static void Print<T>(this ParseResult args, T json, Action<Screen> text)
    {
        if (args.GetValue(Json))
        {
            Console.Out.WriteLine(RecordJson.Write(json));
        }
        else
        {
            text(Cli.Screen.Output);
        }
    }

    public static Option<string> ChoiceOption<T>(string name, string description) where T : struct, Enum =>
        new(name) { Description = description, HelpName = string.Join('|', Names.All<T>()) };

    public static T? Choice<T>(this ParseResult args, Option<string> option) where T : struct, Enum =>
        args.GetValue(option) is { } name ? Choice<T>(name, option) : null;

    public static T Choice<T>(string name, Option option) where T : struct, Enum => Names.All<T>().Contains(name)
        ? Names.Parse<T>(name)
        : throw new BadInputException($"Unknown value '{name}' for {option.Name}. {Spelling.Suggest(name, Names.All<T>())}");

    /// <summary>The refusal of a word that looks like an option, with the nearest one that this command takes.</summary>
    public static BadInputException UnknownOption(this ParseResult args, string word)
    {
        var command = args.CommandResult.Command;
        var inherited = command.Parents.OfType<Command>().SelectMany(parent => parent.Options).Where(option => option.Recursive);
        var known = command.Options.Concat([Data, Json]).Union(inherited).Select(option => option.Name);
        return new($"Unknown option '{word}'. {Spelling.Suggest(word, known)}");
    }
}
