namespace Station.Simulation;

/// <summary>One channel of an FTDI chip, wired to a bench. This part is the test's view of it. Any thread may call.</summary>
internal sealed partial class SimulatedFtdi
{
    // A monitor, since hung calls wait on it.
    private readonly object gate = new();
    private readonly MpsseLog log = new();
    private readonly MpsseWiring wiring;
    private readonly MpsseBoard board;
    private readonly List<byte> replies = [];
    private MpsseEngine? engine;
    private Handle? current;

    /// <param name="chip">An FT232H unless given.</param>
    public SimulatedFtdi(string serial, LightEngineBench bench, MpsseWiring wiring, MpsseChip? chip = null)
    {
        (Serial, Chip, this.wiring) = (serial, chip ?? MpsseChip.FT232H, wiring);
        board = new MpsseBoard(bench, Chip, wiring, log, Habits);
    }

    public string Serial { get; }

    public MpsseChip Chip { get; }

    public I2cHabits Habits { get; } = new();

    /// <summary>Each kind of thing the host has done that would fail on a bench, in the order of first occurrence.</summary>
    public IReadOnlyList<string> Violations => Locked(() => log.Violations.ToList());

    /// <summary>The faults that have struck and still last.</summary>
    public AdapterFault Faults => Locked(() => log.Faults);

    public bool IsPresent => (Faults & AdapterFault.Vanish) == 0;

    public bool IsOpen => Locked(() => current is not null);

    public int Opens { get; private set; }

    public int RoundTrips { get; private set; }

    /// <summary>I2C transactions, or selections of an SPI chip.</summary>
    public long Transfers => Locked(() => log.Count(MpsseLog.TransferSign));

    /// <summary>How long everything so far would have taken, with 1 ms for each round trip.</summary>
    public TimeSpan BusTime => Locked(() => TimeSpan.FromMicroseconds(log.Now / MpsseLog.TicksPerMicrosecond));

    /// <param name="pin">A name in the wiring, or a line such as <c>AD0</c>.</param>
    public bool IsHigh(string pin) => Locked(() => (board.Levels >> wiring.Bit(pin) & 1) != 0);

    /// <summary>Rising and falling edges together.</summary>
    public long Edges(string pin) => Locked(() => board.Edges(wiring.Bit(pin)));

    public void Inject(AdapterFault fault) => Disturb(() => log.Faults |= fault);

    public void Inject(AdapterFault fault, Moment moment) => Disturb(() => log.Plan(fault, moment));

    public void ShortToGround(string pin) => Disturb(() => board.Shorted |= 1 << wiring.Bit(pin));

    /// <summary>Ends every fault, whether it has struck or not. A vanished adapter returns, and so do hung calls.</summary>
    public void Restore() => Disturb(() =>
    {
        log.Restore();
        board.Shorted = 0;
        Monitor.PulseAll(gate);
    });

    private void Disturb(Action change)
    {
        lock (gate)
        {
            change();
            Excuse(board.Settle);
            NoticeVanishing();
        }
    }

    private void NoticeVanishing()
    {
        if (log.Has(AdapterFault.Vanish))
        {
            current = null;
            replies.Clear();
            Reset();
        }
    }

    private void Reset()
    {
        engine = null;
        Excuse(() => board.Drive(0, 0));
    }

    private void Excuse(Action move)
    {
        log.IsExcusing = true;
        move();
        log.IsExcusing = false;
    }

    private T Locked<T>(Func<T> read)
    {
        lock (gate)
        {
            return read();
        }
    }
}
