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

    public static Command Create()
    {
        var simulate = new Command("simulate", "Put a simulated instrument on a TCP port or a pty.") { Listen };
        foreach (var tool in Tool.All)
        {
            var command = new Command(tool.Name, tool.Summary) { Hidden = !tool.IsSerial };
            var options = new ToolOptions(command, tool.SimulatorOptions);
            command.SetAction((args, _) => RunAsync(args, tool, options.Read(args)));
            simulate.Add(command);
        }

        return simulate;
    }

    private static async Task<int> RunAsync(ParseResult args, Tool tool, ToolSettings settings)
    {
        var (device, where) = (tool.Simulate(Clock.Real, settings), args.GetRequiredValue(Listen));
        using var signals = new Signals();
        await using var server = where is Pty or $"{Pty}:" or $"{Pty}://"
            ? InstrumentServer.OnPty(device)
            : InstrumentServer.OnTcp(device, ToolSession.AsInput(() => LinkUrl.ParseListener(where)));

        args.Print(new { Device = tool.Name, Link = server.Url.ToString() }, screen => screen.Line(server.Url.ToString()));
        Screen.Errors.Line(Screen.Dim($"Simulating {tool.Name} on {server.Url}. Ctrl-C ends."));
        try
        {
            await server.Serving.WaitAsync(signals.Cancellation);
        }
        catch (OperationCanceledException)
        {
            // A signal is the one way in which this command is meant to end.
        }

        return ExitCode.Success;
    }
}
