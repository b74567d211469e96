using System.Globalization;
using Station.Domain;
using Station.Links;

namespace Station.Devices;

/// <summary>What a multimeter can read. Volts and amps are DC.</summary>
internal enum MeterFunction
{
    Volts,
    Amps,
    Ohms,
}

internal sealed record MeterSettings
{
    public MeterCommands Commands { get; init; } = new();

    /// <summary>Longer than a supply's, since a meter finds its range and integrates before it answers.</summary>
    public TimeSpan ReplyTimeout { get; init; } = TimeSpan.FromSeconds(5);
}

/// <summary>A bench multimeter. Each reading sets it up afresh, so sockets can share it.</summary>
/// <param name="description">What messages call it, such as "the multimeter on COM5".</param>
internal sealed class ScpiMultimeter(IStreamLink link, Clock clock, MeterSettings settings, string description)
{
    private readonly ScpiSession session = new(link, clock, description) { ReplyTimeout = settings.ReplyTimeout };
    private readonly MeterCommands commands = settings.Commands;

    /// <summary>Maker, model, serial and firmware, with commas between.</summary>
    public async Task<string> IdentifyAsync(CancellationToken cancellation)
    {
        using var turn = await link.TakeTurnAsync(isUrgent: false, cancellation);
        await GoRemoteAsync(cancellation);
        return await session.QueryAsync(commands.Identify, cancellation);
    }

    /// <param name="range">The most that is expected. Null leaves the range to the meter.</param>
    /// <exception cref="StationFaultException">The meter is overloaded, or gives no number.</exception>
    public async Task<double> MeasureAsync(MeterFunction function, double? range, CancellationToken cancellation)
    {
        if (range is { } asked && !(double.IsFinite(asked) && asked > 0))
        {
            throw new BadInputException($"A multimeter's range is above zero, not {(Value)asked}.");
        }

        var query = function switch
        {
            MeterFunction.Volts => commands.MeasureVolts,
            MeterFunction.Amps => commands.MeasureAmps,
            _ => commands.MeasureOhms,
        };
        using var turn = await link.TakeTurnAsync(isUrgent: false, cancellation);
        await GoRemoteAsync(cancellation);
        return await session.QueryNumberAsync(
            query.Replace("{range}", range?.ToString(CultureInfo.InvariantCulture) ?? "DEF", StringComparison.Ordinal), cancellation);
    }

    private Task GoRemoteAsync(CancellationToken cancellation) =>
        commands.Remote is { } remote ? session.SendAsync(remote, cancellation) : Task.CompletedTask;
}
