using Station.Devices;
using Station.Domain;
using Station.Links;

namespace Station.Sequences;

/// <param name="Amps">The supply's current limit. A unit that reaches it has failed.</param>
internal sealed record PowerSettings(double Volts, double Amps)
{
    /// <summary>How long the supply's meter needs after a change. Some refresh only twice a second.</summary>
    public TimeSpan Settle { get; init; } = TimeSpan.FromMilliseconds(500);

    public TimeSpan BootTimeout { get; init; } = TimeSpan.FromSeconds(3);
}

/// <summary>What is known of a socket's power. It outlives the steps, so that switching off knows whether mirrors need parking.</summary>
internal sealed class PowerState
{
    /// <summary>Null while the unit is off.</summary>
    public PowerSettings? Settings { get; set; }

    /// <summary>False until PROJ_ON is known to have been low for the parking time.</summary>
    public bool IsParked { get; set; }

    /// <summary>The clock's timestamp from when PROJ_ON last rose.</summary>
    public long? WokenAt { get; set; }

    /// <summary>From a start that succeeded until PROJ_ON is lowered.</summary>
    public bool IsRunning { get; set; }

    /// <summary>Where the controller last answered, if it was looked for.</summary>
    public byte? Address { get; set; }
}

/// <summary>Starts and stops a DLPC34xx in its proper order: supply, PROJ_ON, a wait; then PROJ_ON, parking, supply.</summary>
/// <param name="bus">Null unless the sequence flashes over SPI.</param>
internal sealed class EnginePower(ScpiSupply supply, IPinLink pins, Dlpc34xx unit, Clock clock, PowerState state, FlashBus? bus = null)
{
    public const string ProjOn = "PROJ_ON", HostIrq = "HOST_IRQ";

    private static readonly TimeSpan DischargeTime = TimeSpan.FromMilliseconds(500);
    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(10);

    public PowerRule Rule { get; init; } = PowerRule.ByHostIrq;

    public byte? Address => state.Address;

    public bool IsOn => state.Settings is not null;

    public bool IsRunning => state.IsRunning;

    private PowerSettings Settings =>
        state.Settings ?? throw new StationFaultException("The unit is not powered. Put a 'power.on' step before this one.");

    /// <summary>Applies the supply with PROJ_ON low, and returns what the unit then draws.</summary>
    public async Task<(double Volts, double Amps)> ApplySupplyAsync(PowerSettings settings, CancellationToken cancellation)
    {
        await LeaveResetAsync(cancellation);
        await supply.ConfigureAsync(settings.Volts, settings.Amps, cancellation);
        state.Settings = settings;
        await supply.SwitchOnAsync(cancellation);
        await clock.WaitAsync(settings.Settle, cancellation);
        var standby = await MeasureAsync(cancellation);

        // Only now, so that a short circuit is not left on for longer.
        if (Rule.Standby > settings.Settle)
        {
            await clock.WaitAsync(Rule.Standby - settings.Settle, cancellation);
        }

        return standby;
    }

    /// <summary>Raises PROJ_ON, and returns how long the controller took to start.</summary>
    public async Task<TimeSpan> BootAsync(CancellationToken cancellation)
    {
        var took = await WakeAsync(cancellation);
        if (Rule.Addresses is [_, ..])
        {
            state.Address = await unit.FindAsync(Rule.Addresses, cancellation) ?? throw new UnitFailureException(
                $"Nothing answers at I2C address {string.Join(" or ", Rule.Addresses.Select(address => $"{address:X2}h"))}, "
                + $"{Duration.Format(took)} after PROJ_ON. Check that the unit is seated, and its DMD and LEDs. "
                + "If every unit fails so, check the fixture.");
        }

        if (unit.Profile.Has(Dlpc34xxCapability.Status) && await unit.ReadShortStatusAsync(cancellation) is { IsRunning: false } status)
        {
            throw new UnitFailureException($"The unit's application did not start: {status}. "
                + (Rule.NeedsHostIrq ? "Flash it over SPI." : "If its firmware has no status, take that out of 'capabilities'."));
        }

        state.IsRunning = true;
        return took;
    }

    /// <summary>The same by the pins alone, with no I2C.</summary>
    public async Task<TimeSpan> WakeAsync(CancellationToken cancellation)
    {
        if (Rule.Quiet is { } quiet)
        {
            await RaiseProjOnAsync(cancellation);
            await clock.WaitAsync(quiet, cancellation);
            await ReadAmpsAsync(cancellation);
            return quiet;
        }

        // An unpowered unit may leave HOST_IRQ low too, so it must be seen high first.
        var wasHigh = await pins.IsHighAsync(HostIrq, cancellation);
        await RaiseProjOnAsync(cancellation);
        var start = clock.GetTimestamp();
        for (bool isHigh; (isHigh = await pins.IsHighAsync(HostIrq, cancellation)) || !wasHigh; wasHigh |= isHigh)
        {
            if (clock.GetElapsedTime(start) >= Settings.BootTimeout)
            {
                await ReadAmpsAsync(cancellation);
                throw new UnitFailureException(
                    $"The unit did not start within {Duration.Format(Settings.BootTimeout)}: HOST_IRQ stayed {(isHigh ? "high" : "low")}. "
                    + (isHigh ? "Check its DMD, LEDs and flash." : "Check that it is seated."));
            }

            await clock.WaitAsync(PollInterval, cancellation);
        }

        return clock.GetElapsedTime(start);
    }

    /// <summary>Powers the flash chips with the controllers in reset. The mirrors park first, as a reset gives them no chance to.</summary>
    public async Task HoldInResetAsync(CancellationToken cancellation)
    {
        var settle = Settings.Settle;
        await ParkAsync(cancellation);
        await bus!.TakeAsync(cancellation);
        await RaiseProjOnAsync(cancellation);
        await clock.WaitAsync(settle, cancellation);
        await ReadAmpsAsync(cancellation);
    }

    /// <summary>Leaves the unit in standby with its bus free. PROJ_ON falls first, so that half an image never starts.</summary>
    public async Task LeaveResetAsync(CancellationToken cancellation)
    {
        await ParkAsync(cancellation);
        await (bus?.ReleaseAsync(cancellation) ?? Task.CompletedTask);
    }

    /// <summary>Off and on again, so that the unit starts from what its flash holds.</summary>
    public async Task CycleAsync(CancellationToken cancellation)
    {
        var settings = Settings;
        await SwitchOffAsync(cancellation);
        await clock.WaitAsync(DischargeTime, cancellation);
        await ApplySupplyAsync(settings, cancellation);
        await BootAsync(cancellation);
    }

    /// <inheritdoc cref="ReadAmpsAsync"/>
    public async Task<(double Volts, double Amps)> MeasureAsync(CancellationToken cancellation)
    {
        var (amps, volts) = (await ReadAmpsAsync(cancellation), await Steady.NumberAsync(() => supply.MeasureVoltsAsync(cancellation)));
        return SupplyCheck.IsNear(volts, Settings.Volts) ? (volts, amps) : throw new StationFaultException(
            $"The supply gives {(Value)volts} V where {(Value)Settings.Volts} V was set. Check its channel, protection and sense leads.");
    }

    /// <exception cref="UnitFailureException">The unit draws all that the supply allows. It is switched off at once.</exception>
    public async Task<double> ReadAmpsAsync(CancellationToken cancellation)
    {
        var (limit, amps) = (Settings.Amps, await Steady.NumberAsync(() => supply.MeasureAmpsAsync(cancellation)));
        return await SupplyCheck.RequireUnderLimitAsync(amps, limit, () => SwitchOffAsync(cancellation));
    }

    /// <summary>Parks the mirrors, cuts the supply and frees the SPI bus. It throws only if the supply is not confirmed off.</summary>
    /// <returns>Why the mirrors may not have parked or the bus not be free, or null if all went well.</returns>
    public async Task<string?> SwitchOffAsync(CancellationToken cancellation)
    {
        var wasOn = IsOn;
        string? mishap = null;
        try
        {
            await ParkAsync(cancellation);
        }
        catch (LinkException fault)
        {
            // A dead adapter must not leave the unit on. The pin may still have fallen, so the mirrors get their time.
            mishap = state.Settings is null || state.IsParked
                ? null
                : $"PROJ_ON could not be lowered, so the supply was cut with the mirrors perhaps unparked. {fault.Message}";
            await clock.WaitAsync(Rule.Parking, cancellation);
        }

        try
        {
            await supply.SwitchOffAsync(cancellation);
            state.Settings = null;
        }
        finally
        {
            // Last, so that an SPI adapter which hangs cannot delay the supply.
            var notFreed = await TryReleaseAsync(cancellation);
            mishap ??= wasOn ? notFreed : null;
        }

        return mishap;
    }

    private async Task<string?> TryReleaseAsync(CancellationToken cancellation)
    {
        try
        {
            await (bus?.ReleaseAsync(cancellation) ?? Task.CompletedTask);
            return null;
        }
        catch (LinkException fault)
        {
            return $"The supply is off, but the SPI pins or RESETZ may still be driven. {fault.Message}";
        }
    }

    private async Task RaiseProjOnAsync(CancellationToken cancellation)
    {
        state.IsParked = false;
        try
        {
            await pins.SetAsync(ProjOn, true, cancellation);
        }
        finally
        {
            // The pin may have risen even if the call was cut short.
            state.WokenAt = clock.GetTimestamp();
        }
    }

    private async Task ParkAsync(CancellationToken cancellation)
    {
        state.IsRunning = false;
        await pins.SetAsync(ProjOn, false, cancellation);
        if (!state.IsParked)
        {
            await clock.WaitAsync(Rule.Parking, cancellation);
            state.IsParked = true;
        }
    }
}
