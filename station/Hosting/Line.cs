using Station.Db;
using Station.Domain;
using Station.Executive;
using Station.Simulation;

namespace Station.Hosting;

/// <summary>Every socket of a station file, each with a tester of its own.</summary>
internal sealed class Line : ILine, IAsyncDisposable
{
    private readonly Setup setup;
    private readonly TesterOptions options;
    private readonly Commons commons;
    private readonly Upkeep upkeep;
    private readonly OrderedDictionary<string, Tester> testers = [];
    private readonly Lazy<Task> closing;

    private Line(Setup setup, TesterOptions options, Commons commons)
    {
        (this.setup, this.options, this.commons) = (setup, options, commons);
        upkeep = new(options.Data, Clock.Real);
        closing = new(CloseAsync);
    }

    public string Station => setup.Station.Name;

    public StationFile File => setup.Station;

    public bool Simulated => setup.IsSimulatedUnder(options);

    public Sequence Sequence => commons.Watch!.Current.Sequence;

    public Shifts Shifts => setup.Station.Shifts;

    public IReadOnlyList<string> Sockets => [.. testers.Keys];

    /// <summary>What is doubtful in the files, and no reason to refuse them.</summary>
    public IReadOnlyList<string> Warnings => setup.Warnings;

    public SimulatedUnits? Simulator => options.Simulation?.ForSocketOf(setup.Family) is not { } simulation ? null : new(
        [.. setup.Family?.DefectsFor(commons.Watch!.Current).Select(fault => (fault.Name, fault.Description)) ?? []],
        number => setup.Family?.SampleSerial(number) ?? $"SN{number:D6}")
    {
        Speed = simulation.Clock is SimulatedClock clock ? clock.Speed : 1,
    };

    /// <param name="publish">Takes each socket's name and events. It must return at once and never throw.</param>
    public static async Task<Line> OpenAsync(
        string sequence, string? stationFile, TesterOptions options, Action<string, SocketEvent> publish)
    {
        var setup = Setup.LoadAnySocket(sequence, stationFile);
        List<Setup> sockets = [.. setup.Station.Sockets.Keys.Select(socket => setup with { Socket = socket })];
        if (options.Simulation is null && sockets.Count > 1 && setup.Station.Links.Replays)
        {
            throw new BadInputException($"{setup.Station.Path}: a trace is replayed in one socket at a time. Use `station run --socket`.");
        }

        options = options with { Reloads = true };
        var line = new Line(setup, options, await Commons.OpenAsync(sockets, options));
        try
        {
            foreach (var socket in sockets)
            {
                var own = options with { Simulation = options.Simulation?.ForSocketOf(setup.Family) };
                line.testers[socket.Socket] = new(socket, own, line.commons, news => publish(socket.Socket, news));
            }

            // Together, so that no unit which was left on waits for another's lamp to cool.
            await Task.WhenAll(line.testers.Values.Select(tester => Task.Run(tester.StartAsync)));
            return line;
        }
        catch
        {
            await line.DisposeAsync();
            throw;
        }
    }

    public Task<Unit> ReadLabelAsync(string socket, string scan, string? lot) =>
        OnAsync(socket, tester => tester.ReadLabelAsync(scan, lot));

    public Task<RunRecord> TestAsync(string socket, TestRequest request, StopSignal stop) =>
        OnAsync(socket, tester => tester.TestAsync(request.Unit, DefectsOf(request), stop, request.Override));

    public Task<SocketCondition> ConditionAsync(string socket) => OnAsync(socket, tester => tester.ConditionAsync());

    public string? SafetyLockOf(string socket) => testers[socket].SafetyLock;

    public Task SecureAsync(string socket) => OnAsync(socket, tester => tester.SecureAsync());

    public async Task UnlockAsync(string socket, Override by) => await upkeep.UnlockAsync(Station, setup.Station.SocketNamed(socket), by);

    public async Task RecordServiceAsync(string socket, Override by) =>
        await upkeep.RecordServiceAsync(Station, setup.Station.SocketNamed(socket), by);

    public Task AddRepairAsync(string serial, string author, string text) => upkeep.AddRepairAsync(Station, serial, author, text);

    /// <summary>Stops every run that is still going, and closes the links once all units are off.</summary>
    public ValueTask DisposeAsync() => new(closing.Value);

    private async Task CloseAsync()
    {
        using (commons)
        {
            await Task.WhenAll(testers.Values.Select(tester => tester.DisposeAsync().AsTask()));
        }
    }

    /// <summary>Off the caller's thread and context, so that no socket depends on a page's.</summary>
    private Task<T> OnAsync<T>(string socket, Func<Tester, Task<T>> work) =>
        Task.Run(() => work(testers[setup.Station.SocketNamed(socket)]));

    private List<Fault> DefectsOf(TestRequest request) =>
        request.Defect is null ? []
        : options.Simulation is null ? throw new BadInputException("Only a simulated unit can be given a defect.")
        : [setup.FaultNamed(request.Defect)];
}
