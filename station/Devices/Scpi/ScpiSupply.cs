using System.Globalization;
using Station.Domain;
using Station.Links;

namespace Station.Devices;

internal sealed record SupplySettings
{
    public SupplyCommands Commands { get; init; } = SupplyCommands.Plain;

    /// <summary>Counted from 1. Null for a supply with one output.</summary>
    public int? Channel
    {
        get;
        init => field = value is null or >= 1 ? value : throw new BadInputException($"A supply's channels start at 1, not {value}.");
    }

    public TimeSpan ReplyTimeout { get; init; } = TimeSpan.FromSeconds(2);
}

/// <summary>One output of a bench supply. Each operation takes a turn and selects its channel, as sockets may share a supply.</summary>
/// <param name="description">What messages call it, such as "the supply on COM3".</param>
internal sealed class ScpiSupply(IStreamLink link, Clock clock, SupplySettings settings, string description)
{
    // Long enough for a relay, and for the reply to an abandoned query to arrive and be discarded.
    private static readonly TimeSpan SwitchTime = TimeSpan.FromMilliseconds(100);

    private readonly ScpiSession session = new(link, clock, description) { ReplyTimeout = settings.ReplyTimeout };
    private readonly SupplyCommands commands = settings.Commands;

    /// <summary>Maker, model, serial and firmware, with commas between.</summary>
    public async Task<string> IdentifyAsync(CancellationToken cancellation)
    {
        using var turn = await link.TakeTurnAsync(isUrgent: false, cancellation);
        return await session.QueryAsync(Fill(commands.Identify), cancellation);
    }

    /// <summary>Switches the output off, then sets the voltage and the current limit and reads them back.</summary>
    public async Task ConfigureAsync(double volts, double amps, CancellationToken cancellation)
    {
        if (!double.IsFinite(volts) || !double.IsFinite(amps) || volts <= 0 || amps <= 0)
        {
            throw new BadInputException(
                $"A supply needs a voltage and a current limit above zero, not {(Value)volts} V and {(Value)amps} A.");
        }

        using var turn = await link.TakeTurnAsync(isUrgent: false, cancellation);
        await GoRemoteAsync(cancellation);
        await SwitchAsync(on: false, cancellation);

        // Old errors are read away, since not every supply has *CLS. The channel is then selected again so that a refusal shows.
        await session.ReadErrorsAsync(Fill(commands.NextError), cancellation);
        await SelectChannelAsync(cancellation);
        await session.SendAsync(Fill(commands.SetVolts, volts), cancellation);
        await session.SendAsync(Fill(commands.SetAmps, amps), cancellation);
        if (await session.ReadErrorsAsync(Fill(commands.NextError), cancellation) is [_, ..] errors)
        {
            throw session.Fault(
                $"refused {(Value)volts} V and {(Value)amps} A: {string.Join("; ", errors)}. Check its range, channel and dialect.");
        }

        await RequireSettingAsync(commands.ReadVolts, volts, "V", cancellation);
        await RequireSettingAsync(commands.ReadAmps, amps, "A", cancellation);
    }

    public async Task SwitchOnAsync(CancellationToken cancellation)
    {
        using var turn = await link.TakeTurnAsync(isUrgent: false, cancellation);
        await SwitchAsync(on: true, cancellation);
    }

    /// <summary>Sends the command before any query, and returns only once the supply confirms it. It tries twice.</summary>
    public async Task SwitchOffAsync(CancellationToken cancellation)
    {
        using var turn = await link.TakeTurnAsync(isUrgent: true, cancellation);
        try
        {
            await SwitchAsync(on: false, cancellation);
        }
        catch (Exception first) when (first is StationFaultException or LinkException)
        {
            // A supply that was switched off and on, or used from its panel, is no longer listening.
            await GoRemoteAsync(cancellation);
            await SwitchAsync(on: false, cancellation);
        }
    }

    public async Task<bool> IsOnAsync(CancellationToken cancellation)
    {
        using var turn = await link.TakeTurnAsync(isUrgent: false, cancellation);
        await SelectChannelAsync(cancellation);
        return await ReadOutputAsync(cancellation);
    }

    public Task<double> MeasureVoltsAsync(CancellationToken cancellation) => MeasureAsync(commands.MeasureVolts, cancellation);

    /// <summary>Some supplies refresh this only two or three times a second, so let a change settle first.</summary>
    public Task<double> MeasureAmpsAsync(CancellationToken cancellation) => MeasureAsync(commands.MeasureAmps, cancellation);

    private async Task SwitchAsync(bool on, CancellationToken cancellation)
    {
        await SelectChannelAsync(cancellation);
        await session.SendAsync(Fill(on ? commands.OutputOn : commands.OutputOff), cancellation);
        await clock.WaitAsync(SwitchTime, cancellation);
        if (await ReadOutputAsync(cancellation) != on)
        {
            throw session.Fault(on
                ? "did not switch its output on. Check whether its protection has tripped."
                : "did not switch its output off. Switch it off by hand before touching the unit.");
        }
    }

    private async Task<bool> ReadOutputAsync(CancellationToken cancellation)
    {
        var query = Fill(commands.ReadOutput);
        var reply = (await session.QueryAsync(query, cancellation)).ToUpperInvariant();
        var digits = reply.Replace("0X", "", StringComparison.Ordinal);
        return (commands.FirstOutputBit, reply) switch
        {
            (null, "1" or "ON") => true,
            (null, "0" or "OFF") => false,
            ({ } bit, _) when int.TryParse(digits, NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture, out var word) =>
                ((word >> (bit + (settings.Channel ?? 1) - 1)) & 1) == 1,
            _ => throw session.Fault($"answered '{query}' with '{reply}', which is neither on nor off. Check its dialect."),
        };
    }

    private async Task<double> MeasureAsync(string query, CancellationToken cancellation)
    {
        using var turn = await link.TakeTurnAsync(isUrgent: false, cancellation);
        await SelectChannelAsync(cancellation);
        return await session.QueryNumberAsync(Fill(query), cancellation);
    }

    private async Task RequireSettingAsync(string query, double wanted, string unit, CancellationToken cancellation)
    {
        // A supply rounds to its own resolution, which can be as coarse as 10 mV or 10 mA.
        var actual = await session.QueryNumberAsync(Fill(query), cancellation);
        if (Math.Abs(actual - wanted) > 0.01 + 0.001 * wanted)
        {
            throw session.Fault(
                $"was set to {(Value)wanted} {unit} but reads back {(Value)actual} {unit}. Check its range and dialect.");
        }
    }

    private Task GoRemoteAsync(CancellationToken cancellation) =>
        commands.Remote is { } remote ? session.SendAsync(Fill(remote), cancellation) : Task.CompletedTask;

    private Task SelectChannelAsync(CancellationToken cancellation) =>
        settings.Channel is not null && commands.SelectChannel is { } select
            ? session.SendAsync(Fill(select), cancellation)
            : Task.CompletedTask;

    private string Fill(string template, double value = 0) => template
        .Replace("{channel}", (settings.Channel ?? 1).ToString(CultureInfo.InvariantCulture), StringComparison.Ordinal)
        .Replace("{value}", value.ToString("0.######", CultureInfo.InvariantCulture), StringComparison.Ordinal);
}
