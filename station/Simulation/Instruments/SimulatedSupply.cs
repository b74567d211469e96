using System.Globalization;
using Station.Domain;

namespace Station.Simulation;

/// <summary>A 32 V, 10 A bench supply that speaks one dialect of SCPI. It has one output, whichever channel is chosen.</summary>
internal sealed class SimulatedSupply(Clock clock, ILoad load, SupplyDialect dialect) : ScpiInstrument("Simulated supply")
{
    private const double MostVolts = 32;
    private const double MostAmps = 10;
    private const double InitialAmps = 0.1;
    private const int Channels = 4;
    private static readonly TimeSpan MeterPeriod = TimeSpan.FromMilliseconds(400);

    private double volts;
    private double ampsLimit = InitialAmps;
    private int channel = 1;
    private (double Volts, double Amps) meter;
    private TimeSpan meteredAt;

    public bool IsOn { get; private set; }

    protected override string NoError => dialect switch
    {
        SupplyDialect.Hp or SupplyDialect.Keysight => "+0,\"No error\"",
        SupplyDialect.Siglent => "+0, No Error",
        _ => base.NoError,
    };

    /// <summary>Call before the load changes: the meter shows the output as it was at its last tick.</summary>
    public void RefreshMeter()
    {
        var tick = TimeSpan.FromTicks(clock.Now().Ticks / MeterPeriod.Ticks * MeterPeriod.Ticks);
        if (tick > meteredAt)
        {
            (meter, meteredAt) = (Output(tick), tick);
        }
    }

    /// <summary>Call after the load changes. A new voltage can change the load again, as when a unit browns out.</summary>
    public void Regulate()
    {
        for (var applied = double.NaN; Output(TimeSpan.MaxValue).Volts is var settled && settled != applied; applied = settled)
        {
            load.SetVolts(settled);
        }
    }

    protected override string? Execute(string header, string? argument)
    {
        RefreshMeter();
        var reply = dialect.ToPlain(header, argument) switch
        {
            null => RefuseHeader(),
            ("VOLT", var text) => Set(text, 0, MostVolts, value => volts = value),
            ("CURR", var text) => Set(text, 0, MostAmps, value => ampsLimit = value),
            ("INST:NSEL", var text) => Set(text, 1, Channels, value => channel = (int)value),
            ("OUTP", var text) => Set(AsNumber(text), 0, 1, value => IsOn = value >= 0.5),
            var (plain, text) => base.Execute(plain, text),
        };
        Regulate();
        return reply;
    }

    protected override Func<string?>? WithoutArgument(string header) => header switch
    {
        "*RST" => () => Obey(() => (IsOn, volts, ampsLimit, channel) = (false, 0, InitialAmps, 1)),
        "INST:NSEL?" => () => channel.ToString(CultureInfo.InvariantCulture),
        "VOLT?" => () => Number(volts),
        "CURR?" => () => Number(ampsLimit),
        "OUTP?" when dialect == SupplyDialect.Rigol => () => IsOn ? "ON" : "OFF",
        "OUTP?" => () => IsOn ? "1" : "0",

        // Bit 2 says that the channels are independent, and bits 4 and 5 that they are on.
        "SYST:STAT?" when dialect == SupplyDialect.Siglent => () => IsOn ? "0x34" : "0x4",
        "MEAS:VOLT?" => () => Number(Math.Round(meter.Volts, 3)),
        "MEAS:CURR?" => () => Number(Math.Round(meter.Amps, 4)),
        _ => base.WithoutArgument(header),
    };

    private static string? AsNumber(string? state) => state?.ToUpperInvariant() switch { "ON" => "1", "OFF" => "0", _ => state };

    private string Number(double value) =>
        dialect is SupplyDialect.Rigol or SupplyDialect.Siglent ? value.ToString("0.000", CultureInfo.InvariantCulture) : Scientific(value);

    /// <summary>At the current limit the voltage gives way, as it would across a resistor.</summary>
    private (double Volts, double Amps) Output(TimeSpan at)
    {
        var wanted = IsOn && volts > 0 ? load.Amps(volts, at) : 0;
        return !IsOn ? (0, 0) : wanted > ampsLimit ? (volts * ampsLimit / wanted, ampsLimit) : (volts, wanted);
    }

    private string? Set(string? argument, double least, double most, Action<double> set) =>
        WithNumber(argument, least, most, value => Obey(() => set(value)));
}
