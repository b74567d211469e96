using Dapper;
using Station.Db;
using Station.Executive;
using Station.Hosting;
using Station.Simulation;

namespace Station.Tests.Executive;

/// <summary>
/// A product with no hardware, whose one prompt decides its verdict. Every unit meets a freshly started station, so whatever a rule
/// remembers has survived a restart.
/// </summary>
internal sealed class RuleRig : IDisposable
{
    public static readonly Override Engineer = new("wei", "The customer is waiting");

    private readonly TempFolder folder = new();

    public RuleRig(string rules, string station = "")
    {
        Write(rules);
        folder.Write("station.yaml", $"station: EOL-1\n{(station.Contains("sockets:") ? "" : "sockets: { A: {}, B: {} }")}\n{station}");
    }

    /// <summary>It starts at 08:00 on 2 March 2026, local time.</summary>
    public Clock Clock { get; init; } = new SimulatedClock(new DateTime(2026, 3, 2, 8, 0, 0, DateTimeKind.Local));

    public Action WhileAsked { get; set; } = () => { };

    public DataFolder Data => new(folder["data"]);

    public FactoryServer? Server { get; init; }

    public TempFolder Folder => folder;

    public Upkeep Upkeep => new(Data, Clock);

    public void Write(string rules, string top = "version: 1") => folder.Write(
        "sequence.yaml",
        $$"""
        product: P
        {{top}}
        rules: { {{rules}} }
        steps:
          - name: volts
            do: prompt
            with: { message: Volts?, kind: number, picture: {{Path.GetFileName(Picture)}} }
            limits: { volts: { min: 3, max: 4 } }
        """);

    public string Picture => File.Exists(folder["probe.png"]) ? folder["probe.png"] : folder.Write("probe.png", "a picture");

    public Task<RunRecord> PassAsync(string serial, string socket = "A") => TestAsync(serial, 3.5, socket);

    public Task<RunRecord> FailAsync(string serial, string socket = "A") => TestAsync(serial, 9, socket);

    /// <param name="volts">Null for a fault of the station.</param>
    public async Task<RunRecord> TestAsync(string scan, double? volts, string socket = "A", Override? word = null, string? lot = null)
    {
        await using var tester = await OpenAsync(socket, volts);
        try
        {
            return await tester.TestAsync(scan, lot, operatorId: null, new(), word);
        }
        finally
        {
            await PassTimeAsync(TimeSpan.FromSeconds(1));
        }
    }

    /// <summary>The one rule that refuses the unit, with a check that no run began and that the refusal was logged.</summary>
    public async Task<Breach> RefusedAsync(string serial, string socket = "A")
    {
        const string Counts = "SELECT (SELECT count(*) FROM runs), (SELECT count(*) FROM events WHERE kind = 'rule-refused')";
        var (runs, refusals) = await Data.UseAsync(connection => connection.QuerySingleAsync<(int, int)>(Counts));
        var refusal = await Assert.ThrowsAsync<RuleRefusedException>(() => PassAsync(serial, socket));
        Assert.Equal((runs, refusals + 1), await Data.UseAsync(connection => connection.QuerySingleAsync<(int, int)>(Counts)));
        return Assert.Single(refusal.Breaches);
    }

    public async Task<SocketCondition> ConditionAsync(string socket = "A")
    {
        await using var tester = await OpenAsync(socket, volts: null);
        return await tester.ConditionAsync();
    }

    /// <summary>Does something between two units, at a moment of its own.</summary>
    public async Task MeanwhileAsync(Func<Upkeep, Task> act)
    {
        await act(Upkeep);
        await PassTimeAsync(TimeSpan.FromSeconds(1));
    }

    public Task PassTimeAsync(TimeSpan time) => Clock.WaitAsync(time, CancellationToken.None);

    public void Dispose() => folder.Dispose();

    private Task<Tester> OpenAsync(string socket, double? volts) => Tester.OpenAsync(
        Setup.Load(folder["sequence.yaml"], stationFile: null, socket),
        new(Data) { Simulation = new(0, Clock), WritesReports = false, Server = Server },
        news =>
        {
            if (news is OperatorAsked { Answer: var answer })
            {
                WhileAsked();
                _ = volts is { } number ? answer.TrySetResult(number) : answer.TrySetException(new StationFaultException("No probe."));
            }
        });
}
