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
    private readonly Trace trace;
    private readonly SimulatedSocket? simulator;
    private readonly SocketParts parts;
    private readonly Socket socket;
    private readonly ReportQueue? reports;
    private SocketClaim? claim;
    private RunRecord? last;

    private Tester(Setup setup, TesterOptions options, IReadOnlyList<Fault> faults, Journal journal, Action<SocketEvent> publish)
    {
        (this.setup, this.faults, this.journal) = (setup, faults, journal);
        var (family, simulation) = (setup.Family, options.Simulation);
        var clock = simulation?.Clock ?? (setup.Wiring is { IsReplayed: true, IsLive: false } ? ReplayClock() : Clock.Real);
        trace = TraceFile.Open(options.TracePath, clock);
        simulator = simulation is null ? null : family?.Simulate(setup.File, setup.Wiring, clock, simulation.Seed);

        var fixture = family?.CreateFixture(setup.File, simulator?.Wiring ?? setup.Wiring, clock, trace) ?? new NoFixture();
        parts = new(setup.Station.Name, setup.Socket, IsSimulated(setup, options), fixture, journal, journal, clock, news =>
        {
            if (news is RunStarted { Run: var run })
            {
                trace.Begin($"run {run.Id} of {run.Serial}{(run.Simulated ? ", simulated" : "")}");
            }

            publish(news);
        });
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
            tester.claim = options.Simulation is null && setup.Family is not null ? SocketClaim.Take(setup.Socket, setup.Wiring) : null;
            if (await tester.socket.SecureAsync(tester.claim?.MayBeOn == true) is { } locked)
            {
                tester.parts.Announce($"{locked} Each scan tries again.");
            }

            tester.NotePower();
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
        await RestoreWrittenAsync(unit);
        RunRecord run;
        try
        {
            claim?.MayBeOn = true;
            run = last = await socket.TestAsync(setup.File.Sequence, unit, stop);
        }
        catch (StationFaultException fault)
        {
            await parts.LogAsync(EventKind.Fault, $"{unit.Serial} was not tested. {fault.Message}");
            throw;
        }
        finally
        {
            NotePower();
        }

        reports?.Add(run);
        if (run.Verdict != Verdict.Pass && trace.Shortened() is { } transfers)
        {
            try
            {
                await journal.AddTraceAsync(run.Id, transfers);
            }
            catch (StationFaultException fault)
            {
                parts.Announce($"The trace of {run.Serial} was not kept. {fault.Message}");
            }
        }

        return run;
    }

    /// <summary>Closes the links, and waits for the reports that are still being written.</summary>
    public async ValueTask DisposeAsync()
    {
        if (await socket.FlushAsync() is { } unwritten && last is not null)
        {
            parts.Announce($"{unwritten} {UnwrittenRecord.Save(last)}");
        }

        setup.Station.Links.Dispose();
        claim?.Dispose();
        trace.Dispose();
        if (trace.Fault is { } fault)
        {
            parts.Announce($"The trace is incomplete: {fault}");
        }

        await (reports?.FinishAsync() ?? Task.CompletedTask);
        journal.Dispose();
    }

    private static bool IsSimulated(Setup setup, TesterOptions options) => options.Simulation is not null || setup.HasSimulatedLinks;

    private void NotePower() => claim?.MayBeOn = socket.State != SocketState.Idle;

    /// <summary>A simulated unit is made anew for each run, so what an earlier run wrote into it comes from the records.</summary>
    private async Task RestoreWrittenAsync(Unit unit)
    {
        if (simulator?.Written is var (fact, restore)
            && await journal.RecallPairingAsync(setup.File.Sequence.Product, unit.Serial, fact, value: "") is ({ } written, _))
        {
            restore(written);
        }
    }

    /// <summary>A clock that costs no waiting, and keeps up with the times in the recording.</summary>
    private SimulatedClock ReplayClock()
    {
        var clock = new SimulatedClock();
        setup.Station.Links.Reached = recorded => clock.WaitAsync(recorded - trace.Elapsed, CancellationToken.None);
        return clock;
    }
}
