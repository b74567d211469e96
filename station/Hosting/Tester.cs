using System.Text;
using Station.Db;
using Station.Domain;
using Station.Executive;
using Station.Links;
using Station.Simulation;

namespace Station.Hosting;

/// <summary>One socket, wired up and ready: scans go in, and records and reports come out.</summary>
internal sealed class Tester : IAsyncDisposable
{
    private readonly Setup setup;
    private readonly IReadOnlyList<Fault> faults;
    private readonly Journal journal;
    private readonly Trace? trace;
    private readonly SimulatedSocket? simulator;
    private readonly SocketParts parts;
    private readonly Socket socket;
    private readonly ReportQueue? reports;

    private Tester(Setup setup, TesterOptions options, IReadOnlyList<Fault> faults, Journal journal, Action<SocketEvent> publish)
    {
        (this.setup, this.faults, this.journal) = (setup, faults, journal);
        var (family, simulation) = (setup.Family, options.Simulation);
        var clock = simulation?.Clock ?? Clock.Real;
        trace = options.TracePath is { } path ? new Trace(OpenTrace(path), clock) : null;
        simulator = simulation is null ? null : family?.Simulate(setup.File, setup.Wiring, clock, simulation.Seed);

        var fixture = family?.CreateFixture(setup.File, simulator?.Wiring ?? setup.Wiring, clock, trace) ?? new NoFixture();
        parts = new(setup.Station.Name, setup.Socket, IsSimulated(setup, options), fixture, journal, journal, clock, publish);
        socket = new(parts);
        reports = options.WritesReports ? new(options.Data, parts) : null;
    }

    /// <summary>Checks what can be checked, opens the records, and clears up after a process that was killed.</summary>
    public static async Task<Tester> OpenAsync(Setup setup, TesterOptions options, Action<SocketEvent> publish)
    {
        if (options.Simulation is null)
        {
            setup.RequireFitForItsLinks();
        }

        var known = setup.Family?.Faults ?? [];
        List<Fault> faults =
        [
            .. from name in options.Simulation?.Faults ?? []
               select known.FirstOrDefault(fault => fault.Name == name)
                   ?? throw new BadInputException($"Unknown fault '{name}'. {Spelling.Suggest(name, known.Select(fault => fault.Name))}"),
        ];

        var journal = await Journal.OpenAsync(options.Data, IsSimulated(setup, options));
        Tester? tester = null;
        try
        {
            tester = new(setup, options, faults, journal, publish);
            await tester.socket.SecureAsync();
            return tester;
        }
        catch
        {
            await (tester?.DisposeAsync() ?? default);
            journal.Dispose();
            throw;
        }
    }

    /// <exception cref="BadInputException">The scan is refused, and no run was started.</exception>
    /// <exception cref="StationFaultException">The socket cannot take a unit.</exception>
    public async Task<RunRecord> TestAsync(string scan, string? lot, string? operatorId, StopSignal stop)
    {
        Label label;
        try
        {
            label = Label.Read(scan, setup.File.Label, lot: lot);
        }
        catch (BadInputException refusal)
        {
            await parts.LogAsync(EventKind.ScanRefused, refusal.Message);
            throw;
        }

        return await TestAsync(new Unit(label.Serial!, label.Lot, label.Part, operatorId), faults, stop);
    }

    /// <param name="defects">What is wrong with it, if it is simulated.</param>
    public async Task<RunRecord> TestAsync(Unit unit, IReadOnlyCollection<Fault> defects, StopSignal stop)
    {
        simulator?.Insert(unit, defects);
        var run = await socket.TestAsync(setup.File.Sequence, unit, stop);
        reports?.Add(run);
        return run;
    }

    /// <summary>Waits for the reports that are still being written.</summary>
    public async ValueTask DisposeAsync()
    {
        await (reports?.FinishAsync() ?? Task.CompletedTask);
        trace?.Dispose();
        if (trace?.Fault is { } fault)
        {
            parts.Announce($"The trace is incomplete: {fault}");
        }

        journal.Dispose();
    }

    private static bool IsSimulated(Setup setup, TesterOptions options) => options.Simulation is not null || setup.Station.Simulated;

    private static StreamWriter OpenTrace(string path)
    {
        try
        {
            Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
            return new(path, append: true, new UTF8Encoding(encoderShouldEmitUTF8Identifier: false));
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new BadInputException($"The trace cannot be written to {path}: {exception.Message}", exception);
        }
    }
}
