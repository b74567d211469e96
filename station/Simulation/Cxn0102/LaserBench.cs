using System.Globalization;
using Station.Domain;
using Station.Links;

namespace Station.Simulation;

/// <summary>
/// One socket's simulated fixture for a CXN0102: its bus and pins, a supply on VBAT, a colorimeter and an interlock.
/// </summary>
internal sealed class LaserBench : ILoad, II2cLink, IPinLink
{
    private const byte Address = 0x77;

    // Nine clocks at 400 kHz.
    private static readonly TimeSpan ByteTime = TimeSpan.FromMicroseconds(22.5);

    private readonly Lock gate = new();
    private readonly Clock clock;
    private readonly int seed;
    private readonly SimulatedSupply supply;
    private readonly HashSet<Abuse> earlierAbuses = [];
    private IReadOnlyCollection<Fault> faults = [];
    private volatile bool interlockIsClosed = true;
    private int insertions;

    /// <param name="pictureArea">In m², at the colorimeter.</param>
    public LaserBench(Clock clock, double pictureArea, int seed)
    {
        (this.clock, this.seed, supply) = (clock, seed, new(clock, this, SupplyDialect.Plain));
        Heads = [.. Enumerable.Range(0, Vignetting.Heads).Select(head => new ColorimeterHead(() => Lux(head), new(seed)))];
        Supply = LinkTo(supply, baud: 115_200, unless: Fault.SupplySilent);
        Meter = LinkTo(new SimulatedMultimeter(() => IsEnabled && SupplyIsOn ? 3.3 : 0), baud: 115_200);
        Colorimeter =
            LinkTo(new SimulatedColorimeter(clock, Heads, () => TimeSpan.Zero), baud: 9600, unless: Fault.ColorimeterSilent);

        Tristimulus Lux(int head) => Act(() => (Module?.Light(head) ?? default) * (1 / pictureArea) + faults.StrayLight());
    }

    public IStreamLink Supply { get; }

    /// <summary>A multimeter on the module's 3.3 V rail.</summary>
    public IStreamLink Meter { get; }

    public IStreamLink Colorimeter { get; }

    /// <summary>The colorimeter's heads, placed as <see cref="Vignetting"/> says.</summary>
    public IReadOnlyList<ColorimeterHead> Heads { get; }

    /// <summary>How fresh modules behave where Sony's documents do not say.</summary>
    public LaserVariant Variant { get; set; } = new();

    /// <summary>The module in the socket. Use <see cref="Touch"/> to do anything to it.</summary>
    public SimulatedLaser? Module { get; private set; }

    public bool SupplyIsOn => supply.IsOn;

    public bool IsEnabled { get; private set; }

    /// <summary>The abuses of every module that has been in this socket.</summary>
    public IReadOnlyList<Abuse> Abuses => Act(() => earlierAbuses.Union(Module?.Abuses ?? []).ToList());

    /// <summary>Puts a module fresh from assembly in the socket. The faults last until the next insertion.</summary>
    public SimulatedLaser Insert(string label, IReadOnlyCollection<Fault> defects) => Act(() =>
    {
        defects.RequireAmong(LaserFaults.All);
        earlierAbuses.UnionWith(Module?.Abuses ?? []);
        (faults, Module) = ([.. defects], new(clock, label, seed) { Variant = Variant });
        foreach (var (number, head) in Heads.Index())
        {
            head.Noise = new(seed, "noise", label, string.Create(CultureInfo.InvariantCulture, $"{insertions} {number}"));
        }

        insertions++;
        Module.Seat(faults);
        SetInterlock(closed: !faults.Contains(LaserFaults.InterlockOpen));
        return Module;
    });

    public void SetInterlock(bool closed) => Touch(module => module.SetInterlock(interlockIsClosed = closed));

    /// <summary>Does something to the module as it is now.</summary>
    public void Touch(Action<SimulatedLaser> action) => Act(() =>
    {
        action(Module ?? throw new InvalidOperationException("The socket is empty."));
        return true;
    });

    public async Task WriteAsync(byte address, ReadOnlyMemory<byte> bytes, CancellationToken cancellation)
    {
        await TransferAsync(address, bytes.Length, cancellation);
        Touch(module => Addressed(address).Write(bytes.ToArray()));
    }

    public async Task<byte[]> ReadAsync(byte address, int count, CancellationToken cancellation)
    {
        await TransferAsync(address, count, cancellation);
        return Act(() => Addressed(address).Read(count)) ?? throw new NoAcknowledgeException(address);
    }

    public Task SetAsync(string pin, bool high, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        return pin != "EN" ? throw new LinkException($"The simulator drives EN only, not {pin}.") : Task.FromResult(Act(() =>
        {
            Module?.SetEnable(high);
            return IsEnabled = high;
        }));
    }

    public Task<bool> IsHighAsync(string pin, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        return Task.FromResult(pin switch
        {
            // It is polled in real time, which must leave no mark on a simulated run.
            "INTERLOCK" => interlockIsClosed,
            "COM_REQ" => Act(() => Module?.ComReq ?? false),
            "EN" => IsEnabled,
            _ => throw new LinkException($"The simulated fixture has the pins EN, COM_REQ and INTERLOCK only, not {pin}."),
        });
    }

    double ILoad.Amps(double volts, TimeSpan at) => Module?.Amps(volts) ?? 0;

    void ILoad.SetVolts(double volts) => Module?.SetVolts(volts);

    /// <summary>Takes the bus time. A transfer that nobody acknowledges ends after the address.</summary>
    private async Task TransferAsync(byte address, int count, CancellationToken cancellation)
    {
        await clock.WaitAsync(ByteTime, cancellation);
        Act(() => Addressed(address));
        await clock.WaitAsync(ByteTime * count, cancellation);
    }

    private SimulatedLaser Addressed(byte address) =>
        address == Address && Module is { Acknowledges: true } module ? module : throw new NoAcknowledgeException(address);

    private InstrumentLink LinkTo(ISimulatedInstrument instrument, int baud, Fault? unless = null) =>
        new(clock, baud, bytes => Act(() => faults.Contains(unless) ? [] : instrument.Receive(bytes.Span)));

    private T Act<T>(Func<T> action)
    {
        lock (gate)
        {
            Module?.CatchUp();
            supply.RefreshMeter();
            var result = action();
            supply.Regulate();
            return result;
        }
    }
}
