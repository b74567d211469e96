using System.Numerics;

namespace Station.Simulation;

/// <summary>The wires between a channel's 16 lines and the bench: it turns what the chip drives into levels.</summary>
internal sealed class MpsseBoard
{
    private const int Ad0 = 0x01;
    private const int DataLines = 0x06;
    private const int Ad7 = 0x80;

    private readonly LightEngineBench bench;
    private readonly MpsseLog log;
    private readonly I2cTarget? i2c;
    private readonly SpiTargets? spi;
    private readonly int clockLines;
    private readonly int diode;
    private readonly int projOn;
    private readonly int resetZ;
    private readonly int hostIrq;
    private readonly long[] edges = new long[16];
    private int low;
    private int high;
    private int heldByBench;

    public MpsseBoard(LightEngineBench bench, MpsseChip chip, MpsseWiring wiring, MpsseLog log, I2cHabits habits)
    {
        (this.bench, this.log) = (bench, log);
        i2c = wiring.I2c ? new I2cTarget(bench, log, habits) : null;
        spi = wiring.SpiSelects is [] ? null
            : new SpiTargets(bench, log, [.. wiring.SpiSelects.Select(line => 1 << wiring.Bit(line))]);
        diode = !chip.HasDriveZero && wiring.ClockFeedback ? Ad0 : 0;
        clockLines = Ad0 | (wiring.ClockFeedback ? Ad7 : 0);
        (projOn, resetZ, hostIrq) = (wiring.Mask("PROJ_ON"), wiring.Mask("RESETZ"), wiring.Mask("HOST_IRQ"));
        Levels = 0xFFFF & ~projOn;
    }

    public int Levels { get; private set; }

    /// <summary>Lines that are shorted to ground.</summary>
    public int Shorted { get; set; }

    /// <summary>When SCL will be let go by the target, if that is what holds it.</summary>
    public long ClockHeldUntil => i2c?.HeldUntil ?? 0;

    public long Edges(int bit) => edges[bit];

    public void Drive(int drivenLow, int drivenHigh)
    {
        (low, high) = (drivenLow, drivenHigh);
        var levels = (0xFFFF & ~projOn | high) & ~(low | heldByBench | Shorted);
        if (i2c is not null)
        {
            i2c.Follow((low & clockLines) != 0, (low & DataLines) != 0);
            var pulled = (i2c.Clock ? 0 : clockLines & ~diode) | (i2c.Data ? 0 : DataLines);
            levels &= ~pulled;
            if ((high & pulled) != 0 && !log.Has(AdapterFault.HoldData))
            {
                log.Violate($"{((high & pulled & DataLines) != 0 ? "SDA" : "SCL")} was driven high against the target.");
            }
        }

        levels = spi?.Follow(levels, low | high) ?? levels;
        var changed = levels ^ Levels;
        Levels = levels;
        for (var left = changed; left != 0; left &= left - 1)
        {
            edges[BitOperations.TrailingZeroCount(left)]++;
        }

        if ((changed & (projOn | resetZ)) != 0)
        {
            TellBench(changed);
        }
    }

    /// <summary>Catches up with time, and with whatever the bench has done meanwhile.</summary>
    public void Settle() => Drive(low, high);

    public void ConsultBench()
    {
        i2c?.CheckPower();
        heldByBench = hostIrq == 0 || bench.Act(() => bench.Engine?.HostIrq ?? false) ? 0 : hostIrq;
        if ((high & heldByBench) != 0)
        {
            log.Violate("HOST_IRQ was driven high against the unit.");
        }

        Settle();
    }

    // When both change at once, the unit does not get to run in between.
    private void TellBench(int changed)
    {
        var (on, running) = ((Levels & projOn) != 0, (Levels & resetZ) != 0);
        if ((changed & projOn) != 0 && !on)
        {
            bench.SetProjOn(false);
        }

        if ((changed & resetZ) != 0)
        {
            bench.SetResetZ(running);
        }

        if ((changed & projOn) != 0 && on)
        {
            bench.SetProjOn(true);
        }

        if ((high & resetZ) != 0)
        {
            log.Violate("RESETZ was driven high, though the unit's PMIC drives it too.");
        }
    }
}
