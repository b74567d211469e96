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
    private static readonly Option<bool> AsService = new("--windows-service")
    {
        Description = "Run under Windows' service manager. Give every path in full.",
    };

    public static Command Create()
    {
        var command = new Command("serve", "Run the station: the operator's page, the quality pages and the API.")
        {
            Sequence, Common.Config, ServerOption.Option, Urls, Host, Certificate, Key, Common.NoPdf, Common.Simulate, Common.Seed, Speed,
            AsService,
        };
        command.SetAction((args, _) => RunAsync(args));
        return command;
    }

    private static async Task<int> RunAsync(ParseResult args)
    {
        using var signals = new Signals();
        return await (
            !args.GetValue(AsService) ? ServeLoggedAsync(ready: () => { })
            : !OperatingSystem.IsWindows() ? throw new BadInputException($"{AsService.Name} is for Windows. systemd needs no option.")
            : !Path.IsPathFullyQualified(args.DataFolder().Path)
                ? throw new BadInputException("A service starts in Windows' own folder, so --data needs a full path.")
            : WindowsService.RunAsync(ServeLoggedAsync, signals));

        Task<int> ServeLoggedAsync(Action ready) => args.LoggedAsync(log => ServeAsync(args, log, ready, signals.Cancellation));
    }

    private static async Task<int> ServeAsync(ParseResult args, StationLog log, Action ready, CancellationToken end)
    {
        var listening = Listening.Read(
            args.GetRequiredValue(Urls), args.GetValue(Host) ?? [], args.GetValue(Certificate), args.GetValue(Key),
            Environment.GetEnvironmentVariable("STATION_CERTIFICATE_PASSWORD"));
        var options = new ServiceOptions(args.GetValue(Sequence), args.GetValue(Common.Config), TesterOf(args), listening, log, Warn);
        await using var stopping = end.Register(() =>
        {
            log.Stopping();
            Systemd.Stopping("Waiting for any flash write, and switching units off");
        });
        await Service.RunAsync(options, TellAsync, end);
        return ExitCode.Success;

        void Warn(string warning)
        {
            log.Warn(warning);
            Screen.Errors.Warn(warning);
        }

        async Task TellAsync(Site site, IReadOnlyList<string> urls)
        {
            // First, since a service manager waits for this without a limit.
            var status = $"Serving {site.Station} on {string.Join(" and ", urls)}";
            Systemd.Ready(status);
            ready();

            args.Print(new { site.Station, Urls = urls }, screen => urls.ToList().ForEach(url => screen.Line(url)));
            foreach (var warning in await WarningsAsync(site, listening))
            {
                Warn(warning);
            }

            Screen.Errors.Line(Screen.Dim($"{status}. Ctrl-C ends."));
        }
    }

    private static TesterOptions TesterOf(ParseResult args) => new(args.DataFolder())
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

    private static async Task<IEnumerable<string>> WarningsAsync(Site site, Listening listening)
    {
        string?[] own =
        [
            await new AccessStore(site.Data).HasUsersAsync() ? null
            : Visitors.MayBeOpen(site, listening) ? "This simulated station has no users, so it asks for no sign-in."
            : "Nobody can sign in yet. Make the first user with `station user add NAME --role admin`.",
            listening.IsExposed ? "Passwords and tokens will cross the network unencrypted. Use an https address." : null,
        ];
        return site.Warnings.Concat(own.OfType<string>());
    }
}
