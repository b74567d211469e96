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
}

/// <summary>Starts and stops a DLPC34xx in its proper order: supply, PROJ_ON, HOST_IRQ; then PROJ_ON, parking, supply.</summary>
/// <param name="bus">Null unless the sequence flashes over SPI.</param>
internal sealed class EnginePower(ScpiSupply supply, IPinLink pins, Dlpc34xx unit, Clock clock, PowerState state, FlashBus? bus = null)
{
    public const string ProjOn = "PROJ_ON", HostIrq = "HOST_IRQ";

    // A supply in its current limit reads a little under it.
    private const double AtLimit = 0.98;
    private const double VoltageTolerance = 0.05;

    private static readonly TimeSpan ParkingTime = TimeSpan.FromMilliseconds(500);
    private static readonly TimeSpan DischargeTime = TimeSpan.FromMilliseconds(500);
    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(10);

    public bool IsOn => state.Settings is not null;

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
        return await MeasureAsync(cancellation);
    }

    /// <summary>Raises PROJ_ON, and returns how long the controller took to start.</summary>
    public async Task<TimeSpan> BootAsync(CancellationToken cancellation)
    {
        var took = await WakeAsync(cancellation);
        var status = await unit.ReadShortStatusAsync(cancellation);
        return status.IsRunning ? took : throw new UnitFailureException($"The unit's application did not start: {status}. Flash it over SPI.");
    }

    /// <summary>The same by the pins alone, with no I2C.</summary>
    public async Task<TimeSpan> WakeAsync(CancellationToken cancellation)
    {
        // An unpowered unit may leave HOST_IRQ low too, so it must be seen high first.
        var wasHigh = await pins.IsHighAsync(HostIrq, cancellation);
        state.IsParked = false;
        await pins.SetAsync(ProjOn, true, cancellation);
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
        state.IsParked = false;
        await pins.SetAsync(ProjOn, true, cancellation);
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
        var (amps, volts) = (await ReadAmpsAsync(cancellation), await supply.MeasureVoltsAsync(cancellation));
        return Math.Abs(volts - Settings.Volts) <= VoltageTolerance * Settings.Volts ? (volts, amps) : throw new StationFaultException(
            $"The supply gives {(Value)volts} V where {(Value)Settings.Volts} V was set. Check its channel, protection and sense leads.");
    }

    /// <exception cref="UnitFailureException">The unit draws all that the supply allows. It is switched off at once.</exception>
    public async Task<double> ReadAmpsAsync(CancellationToken cancellation)
    {
        var (limit, amps) = (Settings.Amps, await supply.MeasureAmpsAsync(cancellation));
        if (amps >= AtLimit * limit)
        {
            // Whether this worked is settled by the socket, which switches off again after the teardown.
            await ((Task)SwitchOffAsync(cancellation)).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            throw new UnitFailureException($"Over-current: the unit drew {(Value)amps} A, the supply's limit of {(Value)limit} A. Look for a short.");
        }

        return amps;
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
            await clock.WaitAsync(ParkingTime, cancellation);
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

    private async Task ParkAsync(CancellationToken cancellation)
    {
        await pins.SetAsync(ProjOn, false, cancellation);
        if (!state.IsParked)
        {
            await clock.WaitAsync(ParkingTime, cancellation);
            state.IsParked = true;
        }
    }
}
