using System.Threading.Channels;
using Station.Executive;
using Station.Simulation;
using Station.Web;

namespace Station.Tests.Web;

/// <summary>The board and the scanner over a line that does only what the test tells it to.</summary>
public sealed class BoardTests : IDisposable
{
    private readonly TempFolder folder = new();
    private readonly SimulatedClock clock = new();
    private readonly HeldLine line = new();
    private readonly Figures figures;
    private readonly Board board;
    private readonly Scanner scanner;

    public BoardTests()
    {
        var tiles = new Tiles(clock);
        figures = new(line, tiles, new(folder.Path), clock);
        board = new(line, tiles, figures);
        scanner = new(board, clock);
    }

    [Fact]
    public async Task A_socket_that_is_slow_to_take_its_unit_holds_up_no_other_scan()
    {
        board.Tiles.Update("B", tile => tile with { Result = Reports.SampleRuns.Passed });
        await ScanAsync("SOCKET:A", "U1", "SOCKET:B", "U2");

        Assert.Equal([TileState.Testing, TileState.Testing], board.All.Select(tile => tile.State));
    }

    [Fact]
    public async Task A_trigger_that_is_held_answers_one_question_only()
    {
        await ScanAsync("SOCKET:A", "U1", "SOCKET:B", "U2");
        var (first, second) = (Ask("A"), Ask("B"));
        await ScanAsync("SOCKET:A");
        for (var repeat = 0; repeat < 10; repeat++)
        {
            await ScanAsync("ANSWER:YES");
            await clock.WaitAsync(TimeSpan.FromSeconds(1), default);
        }

        Assert.Equal((true, false), (first.IsCompleted, second.IsCompleted));
        await ScanAsync("SOCKET:B", "ANSWER:YES");
        Assert.True((await second).Boolean);
    }

    [Fact]
    public async Task A_safety_lock_shows_with_the_verdict_even_when_the_store_cannot_be_read()
    {
        await ScanAsync("SOCKET:B", "U1");
        var over = board.Tiles["B"].Work.Over.Task;
        line.Lock = "Still on.";
        (await line.Runs.Reader.ReadAsync()).SetResult(Reports.SampleRuns.Failed);
        await over;

        Assert.Equal((TileState.Fail, "Still on."), (board.Tiles["B"].State, board.Tiles["B"].Condition.SafetyLock));
    }

    public void Dispose()
    {
        figures.Dispose();
        folder.Dispose();
    }

    private async Task ScanAsync(params string[] scans)
    {
        foreach (var scan in scans)
        {
            await scanner.TakeAsync(scan, typed: false, "li").WaitAsync(TimeSpan.FromMinutes(1));
        }
    }

    private Task<Value> Ask(string socket)
    {
        var asked = new OperatorAsked(new(PromptKind.Confirm, "Lit?", [], null), new());
        board.Tiles.Publish(socket, asked);
        return asked.Answer.Task;
    }

    private sealed class HeldLine : ILine
    {
        public Channel<TaskCompletionSource<RunRecord>> Runs { get; } = Channel.CreateUnbounded<TaskCompletionSource<RunRecord>>();

        public string Lock { get; set; }

        public string Station => "EOL-1";

        public bool Simulated => true;

        public Sequence Sequence { get; } = new("P", "test", new("1", "", "", []), []);

        public Shifts Shifts => Shifts.Usual;

        public IReadOnlyList<string> Sockets => ["A", "B"];

        public SimulatedUnits Simulator => null;

        public Task<Unit> ReadLabelAsync(string socket, string scan, string lot) => Task.FromResult(new Unit(scan));

        public Task<RunRecord> TestAsync(string socket, TestRequest request, StopSignal stop)
        {
            var run = new TaskCompletionSource<RunRecord>();
            Runs.Writer.TryWrite(run);
            return run.Task;
        }

        public string SafetyLockOf(string socket) => Lock;

        public Task<SocketCondition> ConditionAsync(string socket) => throw new StationFaultException("The store cannot be read.");

        public Task SecureAsync(string socket) => throw new NotSupportedException();

        public Task UnlockAsync(string socket, Override by) => throw new NotSupportedException();

        public Task RecordServiceAsync(string socket, Override by) => throw new NotSupportedException();

        public Task AddRepairAsync(string serial, string author, string text) => throw new NotSupportedException();
    }
}
