using Station.Domain;
using Station.Executive;

namespace Station.Hosting;

/// <summary>Every socket of a station file, each with a tester of its own.</summary>
internal sealed class Line(Setup setup, TesterOptions options, IReadOnlyDictionary<string, Tester> testers) : ILine, IAsyncDisposable
{
    public string Station => setup.Station.Name;

    public bool Simulated => options.Simulation is not null || setup.HasSimulatedLinks;

    public Sequence Sequence => setup.File.Sequence;

    public IReadOnlyList<string> Sockets => [.. testers.Keys];

    public SimulatedUnits? Simulator => options.Simulation is null
        ? null
        : new(
            [.. setup.Family?.DefectsFor(setup.File).Select(fault => (fault.Name, fault.Description)) ?? []],
            number => setup.Family?.SampleSerial(number) ?? $"SN{number:D6}");

    /// <param name="publish">Takes each socket's name and events. It must return at once and never throw.</param>
    public static async Task<Line> OpenAsync(string sequence, string? stationFile, TesterOptions options, Action<string, SocketEvent> publish)
    {
        var setup = Setup.LoadAnySocket(sequence, stationFile);
        OrderedDictionary<string, Tester> testers = [];
        foreach (var socket in setup.Station.Sockets.Keys)
        {
            testers[socket] = await Tester.OpenAsync(setup with { Socket = socket }, options, news => publish(socket, news));
        }

        return new(setup, options, testers);
    }

    public Task<Unit> ReadLabelAsync(string socket, string scan, string? lot)
    {
        var label = Label.Read(scan, setup.File.Label, lot: lot);
        return Task.FromResult(new Unit(label.Serial!, label.Lot, label.Part));
    }

    public Task<RunRecord> TestAsync(string socket, TestRequest request, StopSignal stop) =>
        testers[socket].TestAsync(request.Unit, [.. setup.Family?.Faults.Where(fault => fault.Name == request.Defect) ?? []], stop);

    public Task<SocketCondition> ConditionAsync(string socket) => Task.FromResult(SocketCondition.Fit);

    public Task SecureAsync(string socket) => throw new NotSupportedException("Each scan tries again.");

    public Task UnlockAsync(string socket, Override by) => throw new NotSupportedException("No rule locks a socket.");

    public Task RecordServiceAsync(string socket, Override by) => throw new NotSupportedException("Contacts are not counted.");

    public async ValueTask DisposeAsync()
    {
        foreach (var tester in testers.Values)
        {
            await tester.DisposeAsync();
        }
    }
}
