using Station.Db;
using Station.Domain;
using Station.Executive;
using Station.Links;
using Station.Sequences;
using Station.Simulation;

namespace Station.Hosting;

/// <summary>One socket, wired up and ready: scans go in, and records and reports come out.</summary>
internal sealed class Tester : IAsyncDisposable
{
    private readonly SemaphoreSlim turn = new(1);
    private readonly TesterOptions options;
    private readonly Commons commons;
    private readonly Trace trace;
    private readonly SocketParts parts;
    private readonly Socket socket;
    private readonly FactoryHistory history;
    private readonly Gatekeeper gatekeeper;
    private readonly ReportQueue? reports;
    private Setup setup;
    private SimulatedSocket? simulator;
    private SocketClaim? claim;
    private RunRecord? last;
    private volatile StopSignal? running;
    private bool ownsCommons;
    private bool isClosed;

    /// <summary>One of several sockets. It touches no hardware before <see cref="StartAsync"/>.</summary>
    public Tester(Setup setup, TesterOptions options, Commons commons, Action<SocketEvent> publish)
    {
        (this.setup, this.options, this.commons) = (setup, options, commons);
        var clock = options.Simulation?.Clock ?? (setup.Wiring is { IsReplayed: true, IsLive: false } ? ReplayClock() : Clock.Real);
        trace = TraceFile.Open(options.TracePath, clock);
        history = new(Journal, options.Server, setup.Station.Server, setup.IsSimulatedUnder(options), clock);
        parts = new(setup.Station.Name, setup.Socket, setup.IsSimulatedUnder(options), new NoFixture(), Journal, history, clock, news =>
        {
            if (news is RunStarted { Run: var run })
            {
                trace.Begin($"run {run.Id} of {run.Serial}{(run.Simulated ? ", simulated" : "")}");
            }

            publish(news);
        });
        trace.Busy = link => parts.TimeSheet.Count(link is "supply" or "meter" or "colorimeter" ? Spending.Instruments : Spending.Bus);
        socket = new(parts);
        gatekeeper = new(setup.Station.PolicyOf(setup.Socket), Journal, history, clock);
        reports = options.WritesReports ? new(options.Data, parts) : null;
    }

    /// <summary>The one that the last unit met.</summary>
    public Sequence Sequence => setup.File.Sequence;

    /// <inheritdoc cref="SocketCondition.SafetyLock"/>
    public string? SafetyLock => socket.State is SocketState.Locked or SocketState.Securing ? socket.WhyLocked : null;

    private Journal Journal => commons.Journal;

    /// <summary>A socket by itself. This checks what can be checked, opens the records, and starts it.</summary>
    public static async Task<Tester> OpenAsync(Setup setup, TesterOptions options, Action<SocketEvent> publish)
    {
        _ = FaultsOf(setup, options);
        var commons = await Commons.OpenAsync([setup], options);
        Tester? tester = null;
        try
        {
            tester = new(setup, options, commons, publish) { ownsCommons = true };
            await tester.StartAsync();
            return tester;
        }
        catch
        {
            await (tester?.DisposeAsync() ?? default);
            commons.Dispose();
            throw;
        }
    }

    /// <summary>Claims the hardware, and clears up after a process that was killed.</summary>
    public async Task StartAsync()
    {
        Fit(setup);
        claim = options.Simulation is null && setup.Family is not null ? SocketClaim.Take(setup.Socket, setup.Wiring) : null;
        if (await socket.SecureAsync(claim?.MayBeOn == true) is { } locked)
        {
            parts.Announce($"{locked} Each scan tries again.");
        }

        NotePower();
    }

    /// <inheritdoc cref="ILine.ReadLabelAsync"/>
    public async Task<Unit> ReadLabelAsync(string scan, string? lot)
    {
        try
        {
            // The reference unit outlives lots and variants.
            var file = await NewestAsync(thorough: false);
            var label = file.Sequence.IsReference(Label.SerialOrNull(scan, file.Label))
                ? Label.Read(scan, file.Label with { Lot = null, Part = null })
                : Label.Read(scan, file.Label, lot: lot);
            return new(label.Serial!, label.Lot, label.Part);
        }
        catch (BadInputException refusal)
        {
            await parts.LogAsync(EventKind.ScanRefused, refusal.Message);
            throw;
        }
    }

    /// <inheritdoc cref="ILine.TestAsync"/>
    public async Task<RunRecord> TestAsync(string scan, string? lot, string? operatorId, StopSignal stop, Override? word = null) =>
        await TestAsync(await ReadLabelAsync(scan, lot) with { Operator = operatorId }, FaultsOf(setup, options), stop, word);

    /// <inheritdoc cref="ILine.TestAsync"/>
    /// <param name="defects">What is wrong with it, if it is simulated.</param>
    public async Task<RunRecord> TestAsync(Unit unit, IReadOnlyCollection<Fault> defects, StopSignal stop, Override? word = null)
    {
        try
        {
            return await InTurnAsync(() => AdmitAndRunAsync(unit, defects, running = stop, word));
        }
        catch (Exception refusal) when (refusal is StationFaultException or BadInputException or RuleRefusedException)
        {
            var kind = refusal switch
            {
                RuleRefusedException => EventKind.RuleRefused,
                BadInputException => EventKind.ScanRefused,
                _ => EventKind.Fault,
            };
            await parts.LogAsync(kind, $"{unit.Serial} was not tested. {refusal.Message}");
            throw;
        }
    }

    /// <inheritdoc cref="ILine.ConditionAsync"/>
    public async Task<SocketCondition> ConditionAsync()
    {
        SocketCondition condition;
        try
        {
            condition = await gatekeeper.ConditionAsync((await NewestAsync(thorough: false)).Sequence);
        }
        catch (BadInputException broken)
        {
            condition = SocketCondition.Fit with { Blocks = [new(LineRule.ChangedFile, broken.Message)] };
        }

        return condition with { SafetyLock = SafetyLock };
    }

    /// <inheritdoc cref="ILine.SecureAsync"/>
    /// <returns>Why the socket is still locked, or null if it is not.</returns>
    public Task<string?> SecureAsync() => InTurnAsync(() =>
    {
        // A simulated defect has no cable to mend, and lasts until a good unit takes its place.
        if (socket.State == SocketState.Locked)
        {
            simulator?.Insert(new(last?.Serial ?? setup.Family!.SampleSerial(1)), []);
        }

        return socket.SecureAsync();
    });

    /// <summary>Stops a run that is still going, and waits for its end and for the reports that are still being written.</summary>
    public async ValueTask DisposeAsync()
    {
        if (Interlocked.Exchange(ref isClosed, true))
        {
            return;
        }

        // The turn is never given back, so no unit can follow.
        do
        {
            running?.Stop(Ending.Signal);
        }
        while (!await turn.WaitAsync(TimeSpan.FromMilliseconds(100)));

        if (await socket.FlushAsync() is { } unwritten)
        {
            parts.Announce($"{unwritten} The next start tries again.");
        }

        claim?.Dispose();
        trace.Dispose();
        if (trace.Fault is { } fault)
        {
            parts.Announce($"The trace is incomplete: {fault}");
        }

        await (reports?.FinishAsync() ?? Task.CompletedTask);
        if (ownsCommons)
        {
            commons.Dispose();
        }
    }

    private static List<Fault> FaultsOf(Setup setup, TesterOptions options) =>
        [.. (options.Simulation?.Faults ?? []).Select(setup.FaultNamed)];

    private async Task<T> InTurnAsync<T>(Func<Task<T>> work)
    {
        if (!await turn.WaitAsync(0))
        {
            throw new StationFaultException(
                isClosed ? "The station is shutting down." : $"Socket {parts.Name} is still testing a unit. Wait for its verdict.");
        }

        try
        {
            return await work();
        }
        finally
        {
            running = null;
            NotePower();
            turn.Release();
        }
    }

    private async Task<RunRecord> AdmitAndRunAsync(Unit unit, IReadOnlyCollection<Fault> defects, StopSignal stop, Override? word)
    {
        if (await NewestAsync(thorough: true) is var newest && !ReferenceEquals(newest, setup.File))
        {
            Refit(setup with { File = newest });
        }

        using var serial = await SerialClaim.TakeAsync(options.Data, unit.Serial);
        history.NextUnit();
        simulator?.Insert(unit, defects);
        await RestoreWrittenAsync(unit);

        // Before the rules, so that no override is logged for a socket that it cannot open.
        if (await socket.SecureAsync() is { } locked)
        {
            throw new StationFaultException(locked);
        }

        setup.Station.Disk.RequireRoom(options.Data);
        var admission = await gatekeeper.AdmitAsync(Sequence, unit.Serial, word);
        claim?.MayBeOn = true;
        var run = last = await socket.TestAsync(Sequence.For(unit.Serial), unit, stop, admission);
        reports?.Add(run);
        await KeepTraceAsync(run);
        return run;
    }

    private async Task<SequenceFile> NewestAsync(bool thorough) =>
        commons.Watch is { } watch ? await watch.RefreshAsync(thorough) : setup.File;

    private void Refit(Setup changed)
    {
        if (options.Simulation is null)
        {
            changed.RequireFitForItsLinks();
        }

        Fit(changed);
        string[] news = [$"The changed sequence is now in use: version {Sequence.Source.Version}.", .. changed.File.Warnings];
        Array.ForEach(news, parts.Announce);
    }

    private void Fit(Setup next)
    {
        var (family, clock) = (next.Family, parts.Clock);
        simulator = family is not null && options.Simulation is { } simulation
            ? commons.Rack.Join(family.Simulate(next.File, next.Wiring, clock, simulation.Seed), next.Wiring, clock)
            : null;
        var wiring = (simulator?.Wiring ?? next.Wiring).TakingTurns(parts.BookedClock, parts.Queueing);
        socket.Refit(family?.CreateFixture(next.File, wiring, parts.BookedClock, trace) ?? new NoFixture());
        setup = next;
    }

    private async Task KeepTraceAsync(RunRecord run)
    {
        try
        {
            await (run.Verdict != Verdict.Pass && trace.Shortened() is { } transfers
                ? Journal.AddTraceAsync(run.Id, transfers)
                : Task.CompletedTask);
        }
        catch (StationFaultException fault)
        {
            parts.Announce($"The trace of {run.Serial} was not kept. {fault.Message}");
        }
    }

    private void NotePower() => claim?.MayBeOn = socket.State != SocketState.Idle;

    /// <summary>A simulated unit is made anew for each run, so what an earlier run wrote into it comes from the records.</summary>
    private async Task RestoreWrittenAsync(Unit unit)
    {
        if (simulator?.Written is var (fact, restore)
            && await history.RecallPairingAsync(setup.File.Sequence.Product, unit.Serial, fact, value: "") is ({ } written, _))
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
