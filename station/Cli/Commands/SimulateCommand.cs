using System.CommandLine;
using Station.Domain;
using Station.Hosting;
using Station.Links;

namespace Station.Cli;

/// <summary>Serves a simulated device until a signal comes.</summary>
internal static class SimulateCommand
{
    private const string Pty = "pty";

    private static readonly Option<string> Listen = new("--listen")
    {
        Description = $"A TCP address, where port 0 picks a free one, or {Pty}.",
        HelpName = "URL",
        DefaultValueFactory = _ => "tcp://127.0.0.1:0",
        Recursive = true,
    };

    private static readonly Option<string> Colorimeter = new("--colorimeter")
    {
        Description = "Also serve a CL-200A that sees this unit's light, at an address as for --listen.",
        HelpName = "URL",
    };

    public static Command Create()
    {
        var simulate = new Command("simulate", "Put a simulated unit or instrument on a TCP port or a pty.") { Listen };
        foreach (var tool in Tool.All)
        {
            var command = new Command(tool.Name, tool.Summary) { Hidden = !tool.IsSerial };
            var options = new ToolOptions(command, tool.SimulatorOptions);
            if (tool is MainsTool)
            {
                command.Add(Colorimeter);
            }

            command.SetAction((args, _) => RunAsync(args, tool, options.Read(args)));
            simulate.Add(command);
        }

        return simulate;
    }

    private static async Task<int> RunAsync(ParseResult args, Tool tool, ToolSettings settings)
    {
        var (device, light) = tool is MainsTool unit && args.GetValue(Colorimeter) is not null
            ? unit.SimulateInFixture(Clock.Real, settings)
            : (tool.Simulate(Clock.Real, settings), null);
        using var signals = new Signals();
        await using var server = Serve(device, args.GetRequiredValue(Listen));
        await using var meter = light is null ? null : Serve(light, args.GetRequiredValue(Colorimeter));

        InstrumentServer[] servers = meter is null ? [server] : [server, meter];
        foreach (var (name, url) in new[] { tool.Name, "cl200a" }.Zip(servers.Select(each => each.Url.ToString())))
        {
            args.Print(new { Device = name, Link = url }, screen => screen.Line(url));
        }

        Screen.Errors.Line(Screen.Dim($"Simulating {tool.Name} on {server.Url}. Ctrl-C ends."));
        try
        {
            await Task.WhenAny(servers.Select(each => each.Serving)).Unwrap().WaitAsync(signals.Cancellation);
        }
        catch (OperationCanceledException)
        {
            // A signal is the one way in which this command is meant to end.
        }

        return ExitCode.Success;
    }

    private static InstrumentServer Serve(IStreamLink device, string where) => where is Pty or $"{Pty}:" or $"{Pty}://"
        ? InstrumentServer.OnPty(device)
        : InstrumentServer.OnTcp(device, ToolSession.AsInput(() => LinkUrl.ParseListener(where)));
}
