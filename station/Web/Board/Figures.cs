using System.Collections.ObjectModel;
using Station.Db;
using Station.Domain;
using Station.Executive;

namespace Station.Web;

/// <summary>What the page shows from the store: the shift's counts, the lot, the steps' pace and each socket's condition.</summary>
internal sealed class Figures(ILine line, Tiles tiles, DataFolder data, TimeProvider clock) : IDisposable
{
    // Shifts change, calibrations run out and commands unlock sockets, all without a run.
    private static readonly TimeSpan Period = TimeSpan.FromSeconds(5);

    private readonly SemaphoreSlim turn = new(1);

    public Shift Shift => line.Shifts.At(clock.GetUtcNow(), clock.LocalTimeZone);

    /// <summary>Null while the store cannot be read.</summary>
    public ShiftTally? Tally { get; private set; }

    /// <summary>The lot of labels that carry none. A label of another lot is refused.</summary>
    public string? Lot { get; private set; }

    /// <summary>The seconds on the wall that each step took for the last good unit.</summary>
    public IReadOnlyDictionary<string, double> Pace { get; private set; } = ReadOnlyDictionary<string, double>.Empty;

    private ShiftBook Book => new(data, line.Station, line.Sequence.Product, line.Sequence.Operation);

    /// <param name="text">A lot, or a label that holds one. Blank for none.</param>
    public Task SetLotAsync(string text) => InTurnAsync(async () =>
    {
        var lot = Scan.IsBlank(text) ? null : Label.Read(text) switch
        {
            { Lot: { } held } => held,
            { Format: LabelFormat.Plain, Serial: var plain } => plain,
            _ => throw new BadInputException("That label holds no lot."),
        };
        await Book.SetLotAsync(lot);
        Lot = lot;
    });

    public Task RefreshAsync() => InTurnAsync(async () =>
    {
        line.Sockets.ToList().ForEach(socket => tiles.Update(socket, tile => tile.LockedBy(line.SafetyLockOf(socket))));
        try
        {
            foreach (var socket in line.Sockets)
            {
                var condition = await line.ConditionAsync(socket);
                tiles.Update(socket, tile => (tile with { Condition = condition }).LockedBy(line.SafetyLockOf(socket)));
            }

            var (book, speed) = (Book, line.Simulator?.Speed ?? 1);
            Pace = (await book.PaceAsync()).ToDictionary(step => step.Key, step => step.Value / speed);
            (Lot, Tally) = (await book.LotAsync(), await book.TallyAsync(Shift));
        }
        catch (Exception)
        {
            // Figures never stop the line. If the fault is the store's, the next scan meets it too and says what it is.
            Tally = null;
        }
    });

    public async Task KeepFreshAsync(CancellationToken cancellation)
    {
        using var timer = new PeriodicTimer(Period, clock);
        await using var end = cancellation.Register(timer.Dispose);
        while (await timer.WaitForNextTickAsync(CancellationToken.None))
        {
            await RefreshAsync();
        }
    }

    public void Dispose() => turn.Dispose();

    private async Task InTurnAsync(Func<Task> work)
    {
        await turn.WaitAsync();
        try
        {
            await work();
        }
        finally
        {
            turn.Release();
            tiles.Wake();
        }
    }
}
