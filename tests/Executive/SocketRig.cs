using System.Collections.Concurrent;
using Microsoft.Data.Sqlite;
using Station.Db;
using Station.Executive;
using Station.Hosting;
using Station.Links;
using Station.Simulation;

namespace Station.Tests.Executive;

/// <summary>A socket with the real store, steps written in the test, and a fixture that only notes what is done to it.</summary>
internal sealed class SocketRig : IFixture, IPinLink, IDisposable
{
    public static readonly Quantity Volts = new("volts", "V") { Limit = new() { Min = 3, Max = 4 } };

    private readonly TempFolder folder = new();
    private readonly Journal journal;

    public SocketRig()
    {
        Data = new(folder.Path);
        journal = Journal.OpenAsync(Data, simulated: true).GetAwaiter().GetResult();
        Socket = Restart();
    }

    public DataFolder Data { get; }

    public SimulatedClock Clock { get; } = new();

    public Queueing Queueing => field ??= new(Clock);

    public Socket Socket { get; private set; }

    public StopSignal Stop { get; } = new();

    public Action<SocketEvent> OnEvent { get; set; } = _ => { };

    public ConcurrentQueue<SocketEvent> Events { get; } = [];

    /// <summary>Pins that were set, and "off" for each time that the socket switched off.</summary>
    public ConcurrentQueue<string> Done { get; } = [];

    public Exception? ConnectFault { get; set; }

    public Exception? SwitchOffFault { get; set; }

    public TimeSpan TeardownTimeout { get; set; } = Sequence.UsualTeardownTimeout;

    public TimeSpan SwitchOffTimeout => TimeSpan.FromMinutes(1);

    public static PlannedStep Step(string name, Func<StepContext, Task> run, params Quantity[] measures) =>
        new(name, "test", Phase.Steps, new Lambda(run, measures));

    public static PlannedStep Measuring(Value value, string name = "measure") =>
        Step(name, step => Task.FromResult(step.Measure(Volts, value)), Volts);

    public static PlannedStep Throwing(Exception exception) => Step("throw", _ => throw exception);

    public static PlannedStep Teardown(string pin = "teardown") =>
        Step(pin, step => step.Use<IPinLink>().SetAsync(pin, false, step.Cancellation)) with { Phase = Phase.Teardown };

    /// <summary>A new socket on the same records, as after a restart.</summary>
    public Socket Restart() => Socket = new(new("EOL-1", "A", true, this, journal, journal, Clock, news =>
    {
        Events.Enqueue(news);
        OnEvent(news);
    })
    {
        Queueing = Queueing,
    });

    public Task<RunRecord> RunAsync(params PlannedStep[] steps) => Socket.TestAsync(
        new("P", "test", new("1", "hash", "text", []), steps) { TeardownTimeout = TeardownTimeout }, new("U1"), Stop);

    public async Task<IReadOnlyList<RunRecord>> StoredAsync()
    {
        using var records = await Records.OpenAsync(Data);
        return await records.RunsOfAsync("U1", new(TimeZoneInfo.Utc));
    }

    public object? Sql(string sql)
    {
        using var connection = new SqliteConnection($"Data Source={Data.Database};Pooling=false");
        connection.Open();
        using var command = new SqliteCommand(sql, connection);
        return command.ExecuteScalar();
    }

    public void RefuseInsertsInto(string table) =>
        Sql($"CREATE TRIGGER refuse BEFORE INSERT ON {table} BEGIN SELECT RAISE(ABORT, 'disk is full'); END");

    public Task<IReadOnlyDictionary<string, string>> ConnectAsync(Action<string> trip, CancellationToken cancellation) =>
        Task.FromResult<IReadOnlyDictionary<string, string>>(
            ConnectFault is null ? new Dictionary<string, string> { ["supply"] = "Acme,1" } : throw ConnectFault);

    public IFixtureHold Hold(CancellationToken revocation) => new HeldDevices(new LinkHold(null, revocation).Lend("pins", this));

    public Task<string?> SwitchOffAsync(CancellationToken cancellation)
    {
        Done.Enqueue("off");
        return Task.FromResult<string?>(SwitchOffFault is null ? null : throw SwitchOffFault);
    }

    public Task SetAsync(string pin, bool high, CancellationToken cancellation)
    {
        Done.Enqueue(pin);
        return Task.CompletedTask;
    }

    public Task<bool> IsHighAsync(string pin, CancellationToken cancellation) => Task.FromResult(Done.Contains(pin));

    public void Dispose()
    {
        journal.Dispose();
        folder.Dispose();
    }

    private sealed record Lambda(Func<StepContext, Task> Run, IReadOnlyList<Quantity> Measures) : IStep
    {
        public Task RunAsync(StepContext step) => Run(step);
    }
}
