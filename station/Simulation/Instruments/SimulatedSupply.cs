using System.Globalization;
using Station.Domain;

namespace Station.Simulation;

/// <summary>A 32 V, 10 A bench supply that speaks plain SCPI. It has one output, whichever channel is chosen.</summary>
internal sealed class SimulatedSupply(Clock clock, ILoad load) : ISimulatedInstrument
{
    private const double MostVolts = 32;
    private const double MostAmps = 10;
    private const double InitialAmps = 0.1;
    private const int Channels = 4;
    private const int ErrorQueueSize = 16;
    private static readonly TimeSpan MeterPeriod = TimeSpan.FromMilliseconds(400);

    private readonly LineBuffer input = new();
    private readonly List<string> errors = [];
    private double volts;
    private double ampsLimit = InitialAmps;
    private int channel = 1;
    private (double Volts, double Amps) meter;
    private TimeSpan meteredAt;

    public bool IsOn { get; private set; }

    public byte[] Receive(ReadOnlySpan<byte> bytes) => input.Feed(bytes, Answer);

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

    private static string Number(double value) => value.ToString("+0.00000000E+00", CultureInfo.InvariantCulture);

    private static string? AsNumber(string? state) => state?.ToUpperInvariant() switch { "ON" => "1", "OFF" => "0", _ => state };

    /// <summary>At the current limit the voltage gives way, as it would across a resistor.</summary>
    private (double Volts, double Amps) Output(TimeSpan at)
    {
        var wanted = IsOn && volts > 0 ? load.Amps(volts, at) : 0;
        return !IsOn ? (0, 0) : wanted > ampsLimit ? (volts * ampsLimit / wanted, ampsLimit) : (volts, wanted);
    }

    private string? Answer(string line)
    {
        RefreshMeter();
        var (replies, path) = (new List<string>(), "");
        foreach (var command in line.Split(';', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries))
        {
            var words = command.Split([' ', '\t'], 2, StringSplitOptions.TrimEntries);

            // After a semicolon, a header carries on from the path of the one before.
            var header = command[0] is ':' or '*' ? words[0] : path + words[0];
            path = command[0] == '*' ? path : header[..(header.LastIndexOf(':') + 1)];
            if (Execute(ScpiHeader.Shorten(header), words.ElementAtOrDefault(1)) is { } reply)
            {
                replies.Add(reply);
            }

            Regulate();
        }

        return replies.Count > 0 ? string.Join(';', replies) + "\n" : null;
    }

    private string? Execute(string header, string? argument) => header switch
    {
        "VOLT" => Set(argument, 0, MostVolts, value => volts = value),
        "CURR" => Set(argument, 0, MostAmps, value => ampsLimit = value),
        "INST:NSEL" => Set(argument, 1, Channels, value => channel = (int)value),
        "OUTP" => Set(AsNumber(argument), 0, 1, value => IsOn = value >= 0.5),
        _ when WithoutArgument(header) is { } action => argument is null ? action() : Refuse(-108, "Parameter not allowed"),
        _ => Refuse(-113, "Undefined header"),
    };

    private Func<string?>? WithoutArgument(string header) => header switch
    {
        "*IDN?" => () => "Station,Simulated supply,0,1.0",
        "*OPC?" => () => "1",
        "*CLS" => () => Obey(errors.Clear),
        "*RST" => () => Obey(() => (IsOn, volts, ampsLimit, channel) = (false, 0, InitialAmps, 1)),
        "SYST:REM" or "SYST:LOC" => () => null,
        "SYST:ERR?" => NextError,
        "INST:NSEL?" => () => channel.ToString(CultureInfo.InvariantCulture),
        "VOLT?" => () => Number(volts),
        "CURR?" => () => Number(ampsLimit),
        "OUTP?" => () => IsOn ? "1" : "0",
        "MEAS:VOLT?" => () => Number(Math.Round(meter.Volts, 3)),
        "MEAS:CURR?" => () => Number(Math.Round(meter.Amps, 4)),
        _ => null,
    };

    private string? Set(string? argument, double least, double most, Action<double> set) =>
        argument is null ? Refuse(-109, "Missing parameter")
        : !double.TryParse(argument, NumberStyles.Float, CultureInfo.InvariantCulture, out var value)
            ? Refuse(-104, "Data type error")
        : value >= least && value <= most ? Obey(() => set(value))
        : Refuse(-222, "Data out of range");

    /// <summary>Only queries answer.</summary>
    private static string? Obey(Action action)
    {
        action();
        return null;
    }

    private string? Refuse(int code, string text)
    {
        if (errors.Count < ErrorQueueSize)
        {
            errors.Add(string.Create(CultureInfo.InvariantCulture, $"{code},\"{text}\""));
        }
        else
        {
            errors[^1] = "-350,\"Queue overflow\"";
        }

        return null;
    }

    private string NextError()
    {
        var oldest = errors.FirstOrDefault("0,\"No error\"");
        errors.Remove(oldest);
        return oldest;
    }
}
