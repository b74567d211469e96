using System.Globalization;
using Station.Domain;
using Station.Links;

namespace Station.Simulation;

/// <summary>One socket's simulated fixture: a supply, a multimeter, a colorimeter and the wires to a unit. It lives across units.</summary>
internal sealed class LightEngineBench : ILoad
{
    private readonly Clock clock;
    private readonly double pictureArea;
    private readonly int seed;
    private readonly SimulatedSupply supply;
    private readonly HashSet<Abuse> earlierAbuses = [];
    private IReadOnlyCollection<Fault> faults = [];
    private int insertions;

    /// <param name="pictureArea">In m², at the colorimeter.</param>
    public LightEngineBench(Clock clock, double pictureArea, int seed, SupplyDialect dialect = SupplyDialect.Plain)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(pictureArea);
        (this.clock, this.pictureArea, this.seed) = (clock, pictureArea, seed);
        supply = new SimulatedSupply(clock, this, dialect);
        Heads =
        [
            .. Enumerable.Range(0, Vignetting.Heads)
                .Select(head => new ColorimeterHead(() => IlluminanceAt(head), Noise(head, "noise"))),
        ];
        var colorimeter = new SimulatedColorimeter(clock, Heads, () => PortDelay);
        var meter = new SimulatedMultimeter(
            () => Engine is null ? 0 : Design.MetersThermistor ? ThermistorPin.Volts(Engine) : Engine.RailVolts);

        var wires = new UnitWires(clock, this);
        (Unit, Pins) = (wires, wires);
        var spi = new FlashWires(clock, this);
        (Flash, FlashChips) = (spi, spi.Selects);
        Supply = new InstrumentLink(clock, baud: 115_200, bytes => Deliver(bytes, supply, unless: Fault.SupplySilent));
        Meter = new InstrumentLink(clock, baud: 115_200, bytes => Deliver(bytes, meter, unless: Opd2xFaults.MeterSilent));
        Colorimeter = new InstrumentLink(clock, baud: 9600, bytes => Deliver(bytes, colorimeter, unless: Fault.ColorimeterSilent));
    }

    /// <summary>Those of a DLPC3437.</summary>
    public static IReadOnlyList<Fault> Faults { get; } =
    [
        Fault.NoAnswer, Fault.Hot, Fault.DmdTraining, Fault.DeadBlueLed, Fault.FlashBitError, Fault.WrongDmd, Fault.ShortCircuit,
        Fault.WeakGreenLed, Fault.WrongController, Fault.FollowerSilent, Fault.LedDriverError, Fault.DmdTrainingHole,
        Fault.NoThermistor, Fault.BlankFlash, Fault.WrongFlashChip, Fault.NoSecondFlash, Fault.DarkCorner,
        Fault.ColorimeterSilent, Fault.SupplySilent, Fault.LightLeak,
    ];

    /// <summary>The kind of engine that the bench is built for.</summary>
    public EngineDesign Design { get; init; } = EngineDesign.Dlpc3437;

    public II2cLink Unit { get; }

    /// <summary>PROJ_ON and RESETZ out, HOST_IRQ in.</summary>
    public IPinLink Pins { get; }

    /// <summary>The leader's flash is chip 0 and the follower's chip 1. The pins stay driven from a transfer until released.</summary>
    public ISpiLink Flash { get; }

    /// <summary>The same chips, for a simulated adapter that works the bus itself and reports through <see cref="DriveSpi"/>.</summary>
    public IReadOnlyList<ISpiChip> FlashChips { get; }

    public IStreamLink Supply { get; }

    /// <summary>A multimeter on the unit's 3.3 V rail, or on its thermistor.</summary>
    public IStreamLink Meter { get; }

    public IStreamLink Colorimeter { get; }

    /// <summary>The colorimeter's heads, placed as <see cref="Vignetting"/> says.</summary>
    public IReadOnlyList<ColorimeterHead> Heads { get; }

    /// <summary>
    /// For instruments served on a pty or TCP: how late a request may arrive. The colorimeter cannot see when it was sent, so it
    /// takes this off the waits that it demands. With links in the same process it is zero.
    /// </summary>
    public TimeSpan PortDelay { get; init; }

    /// <summary>How the firmware of fresh units behaves where the sources disagree.</summary>
    public FirmwareVariant Variant { get; set; } = new();

    /// <summary>The unit in the socket.</summary>
    public SimulatedEngine? Engine { get; private set; }

    public bool SupplyIsOn => supply.IsOn;

    public bool ProjOn { get; private set; }

    /// <summary>False while the fixture holds the controllers in reset.</summary>
    public bool ResetZ { get; private set; } = true;

    public bool SpiIsDriven { get; private set; }

    /// <summary>What falls on head 0 now, in lux and without noise.</summary>
    public Tristimulus Illuminance => IlluminanceAt(head: 0);

    /// <summary>The abuses of every unit that has been in this socket.</summary>
    public IReadOnlyList<Abuse> Abuses => Act(() => earlierAbuses.Union(Engine?.Abuses ?? []).ToList());

    internal Lock Gate { get; } = new();

    public Tristimulus IlluminanceAt(int head) => Act(() =>
        (Engine is null ? default : Engine.Light * (Engine.Shares[head] / pictureArea)) + faults.StrayLight());

    /// <summary>Puts a unit fresh from assembly in the socket. The faults last until the next insertion.</summary>
    public SimulatedEngine Insert(string serial, string? lot, IReadOnlyCollection<Fault> faults) =>
        Insert(new SimulatedEngine(Design, clock, serial, lot, seed) { Variant = Variant }, faults);

    /// <summary>Puts a unit back, with its flash as it was left. These faults replace its earlier ones.</summary>
    public SimulatedEngine Insert(SimulatedEngine engine, IReadOnlyCollection<Fault> faults) => Act(() =>
    {
        faults.Select(fault => fault with { Degree = 1 }).RequireAmong(Design.Faults);
        Engine?.SetVolts(0);
        earlierAbuses.UnionWith(Engine?.Abuses ?? []);
        this.faults = [.. faults];
        foreach (var (number, head) in Heads.Index())
        {
            head.Noise = Noise(number, "noise", engine.Serial, insertions.ToString(CultureInfo.InvariantCulture));
        }

        insertions++;
        engine.Seat(clock, this.faults, ProjOn);
        engine.SetResetZ(ResetZ);
        engine.DriveSpi(SpiIsDriven);
        return Engine = engine;
    });

    /// <summary>Says whether the fixture drives the SPI pins or lets them float. A controller cannot boot against it.</summary>
    public void DriveSpi(bool driven) => Act(() =>
    {
        Engine?.DriveSpi(driven);
        return SpiIsDriven = driven;
    });

    double ILoad.Amps(double volts, TimeSpan at) => Engine?.Amps(volts, at) ?? 0;

    void ILoad.SetVolts(double volts) => Engine?.SetVolts(volts);

    internal void SetProjOn(bool high) => Act(() =>
    {
        Engine?.SetProjOn(high);
        return ProjOn = high;
    });

    internal void SetResetZ(bool high) => Act(() =>
    {
        Engine?.SetResetZ(high);
        return ResetZ = high;
    });

    /// <summary>All that touches the bench passes through here in turn, so that the supply follows its load.</summary>
    internal T Act<T>(Func<T> action)
    {
        lock (Gate)
        {
            supply.RefreshMeter();
            var result = action();
            supply.Regulate();
            return result;
        }
    }

    private Chance Noise(int head, params string[] names) =>
        new(seed, head == 0 ? names : [.. names, head.ToString(CultureInfo.InvariantCulture)]);

    private byte[] Deliver(ReadOnlyMemory<byte> bytes, ISimulatedInstrument instrument, Fault unless) =>
        Act(() => faults.Contains(unless) ? [] : instrument.Receive(bytes.Span));
}
