using System.CommandLine;
using Station.Db;
using Station.Domain;
using Station.Hosting;
using Station.Simulation;
using Station.Web;

namespace Station.Cli;

/// <summary>Serves the pages and the API until a signal comes.</summary>
internal static class ServeCommand
{
    private const double TopSpeed = 10_000;

    private static readonly Argument<string?> Sequence = new("SEQUENCE")
    {
        Description = "The sequence file. Without one there are no sockets, only the records.",
        Arity = ArgumentArity.ZeroOrOne,
    };
    private static readonly Option<string> Urls = new("--urls")
    {
        Description = "Where to listen. Separate several with semicolons. Port 0 picks a free one.",
        HelpName = "URL",
        DefaultValueFactory = _ => Listening.UsualUrl,
    };
    private static readonly Option<string[]> Host = new("--host")
    {
        Description = "A further name by which browsers reach this station. May be repeated.",
        HelpName = "NAME",
    };
    private static readonly Option<string> Certificate = new("--certificate")
    {
        Description = "For https: a PKCS #12 or PEM file. Its password comes from STATION_CERTIFICATE_PASSWORD.",
        HelpName = "FILE",
    };
    private static readonly Option<string> Key = new("--certificate-key")
    {
        Description = "The PEM key, if it is apart.",
        HelpName = "FILE",
    };
    private static readonly Option<double?> Speed = new("--speed")
    {
        Description = "How many times faster than the hardware the simulator runs. By default an example takes about 15 s.",
        HelpName = "N",
    };

    public static Command Create()
    {
        var command = new Command("serve", "Run the station: the operator's page, the quality pages and the API.")
        {
            Sequence, Common.Config, ServerOption.Option, Urls, Host, Certificate, Key, Common.NoPdf, Common.Simulate, Common.Seed, Speed,
        };
        command.SetAction((args, _) => RunAsync(args));
        return command;
    }

    private static async Task<int> RunAsync(ParseResult args)
    {
        var listening = Listening.Read(
            args.GetRequiredValue(Urls), args.GetValue(Host) ?? [], args.GetValue(Certificate), args.GetValue(Key),
            Environment.GetEnvironmentVariable("STATION_CERTIFICATE_PASSWORD"));
        var tester = new TesterOptions(args.DataFolder())
        {
            Simulation = !args.Simulates(Common.Seed, Speed) ? null : args.GetValue(Speed) switch
            {
                null => SimulationOptions.ToWatch(args.GetValue(Common.Seed)),
                >= 1 and <= TopSpeed and var speed => new(args.GetValue(Common.Seed), new SimulatedClock { Speed = speed }),
                _ => throw new BadInputException($"--speed is from 1 to {TopSpeed}."),
            },
            Server = args.Server(),
            WritesReports = !args.GetValue(Common.NoPdf),
        };
        using var signals = new Signals();
        await Service.RunAsync(
            new(args.GetValue(Sequence), args.GetValue(Common.Config), tester, listening),
            (site, urls) => TellAsync(args, site, urls, listening),
            signals.Cancellation);
        return ExitCode.Success;
    }

    private static async Task TellAsync(ParseResult args, Site site, IReadOnlyList<string> urls, Listening listening)
    {
        args.Print(new { site.Station, Urls = urls }, screen => urls.ToList().ForEach(url => screen.Line(url)));
        site.Warnings.ToList().ForEach(warning => Screen.Errors.Line(Screen.Warning(warning)));
        if (!await new AccessStore(site.Data).HasUsersAsync())
        {
            Screen.Errors.Line(Screen.Warning(Visitors.MayBeOpen(site, listening)
                ? "This simulated station has no users, so it asks for no sign-in."
                : "Nobody can sign in yet. Make the first user with `station user add NAME --role admin`."));
        }

        if (listening.IsExposed)
        {
            Screen.Errors.Line(Screen.Warning("Passwords and tokens will cross the network unencrypted. Use an https address."));
        }

        Screen.Errors.Line(Screen.Dim($"Serving {site.Station} on {string.Join(" and ", urls)}. Ctrl-C ends."));
    }
}
