using Station.Devices;
using Station.Domain;
using Station.Links;

namespace Station.Sequences;

/// <param name="Amps">The supply's current limit. A unit that reaches it has failed.</param>
/// <param name="Settle">How long the supply's meter needs after a change.</param>
internal sealed record Vbat(double Volts, double Amps, TimeSpan Settle);

/// <summary>Starts and stops a CXN0102 in its proper order: VBAT, EN, its boot; then its shut-down, EN, VBAT.</summary>
internal sealed class LaserPower(ScpiSupply supply, IPinLink pins, Cxn0102 unit, Clock clock, Cxn0102State state, LaserGuard guard)
{
    public const string Enable = "EN";

    /// <summary>The datasheet's range for VBAT. Booting below it can trip the failure lock.</summary>
    public const double LeastVolts = 3, MostVolts = 5.5;

    private static readonly TimeSpan EnableLowTime = TimeSpan.FromMilliseconds(10);

    /// <summary>The longest that switching off may take, with a minute for the supply.</summary>
    public static TimeSpan SwitchOffBound(Cxn0102Profile profile) => Cxn0102ShutDown.Bound(profile) + TimeSpan.FromSeconds(60);

    /// <summary>Asks the supply, and takes note of its answer.</summary>
    public async Task<bool> IsSupplyOnAsync(CancellationToken cancellation)
    {
        var isOn = await supply.IsOnAsync(cancellation);
        guard.NoteSupply(isOn);
        return isOn;
    }

    /// <summary>Switches off whatever an earlier step, run or process may have left on.</summary>
    public async Task RequireOffAsync(CancellationToken cancellation)
    {
        if (guard.MayBeOn && await SwitchOffAsync(cancellation) is { } mishap)
        {
            throw new StationFaultException(mishap);
        }
    }

    /// <summary>Applies VBAT with EN low, and returns what the unit then gets and draws.</summary>
    public async Task<(double Volts, double Amps)> ApplySupplyAsync(Vbat settings, CancellationToken cancellation)
    {
        // Setting the supply up switches it off, which a running module must not meet.
        await RequireOffAsync(cancellation);
        state.RequireNoAlarm();
        await guard.RequireClosedAsync(pins, cancellation);
        await pins.SetAsync(Enable, false, cancellation);
        await supply.ConfigureAsync(settings.Volts, settings.Amps, cancellation);
        guard.NoteSupply(mayBeOn: true);
        await supply.SwitchOnAsync(cancellation);
        await clock.WaitAsync(settings.Settle + EnableLowTime, cancellation);

        var amps = await ReadAmpsAsync(settings, cancellation);
        var volts = await Steady.NumberAsync(() => supply.MeasureVoltsAsync(cancellation));
        return SupplyCheck.IsNear(volts, settings.Volts) && volts is >= LeastVolts and <= MostVolts
            ? (volts, amps)
            : throw new StationFaultException(
                $"VBAT is {(Value)volts} V where {(Value)settings.Volts} V was set, so the unit was not started. "
                + "Check the supply and its leads.");
    }

    /// <summary>Raises EN, and returns how long the module took to start. It shows its opening picture from then on.</summary>
    public async Task<TimeSpan> BootAsync(CancellationToken cancellation)
    {
        await guard.RequireClosedAsync(pins, cancellation);
        state.SwitchedOn();
        await pins.SetAsync(Enable, true, cancellation);
        var start = clock.GetTimestamp();
        await unit.AwaitBootAsync(cancellation);
        return clock.GetElapsedTime(start);
    }

    /// <exception cref="UnitFailureException">The unit draws all that the supply allows. It is switched off.</exception>
    public async Task<double> ReadAmpsAsync(Vbat settings, CancellationToken cancellation)
    {
        var amps = await Steady.NumberAsync(() => supply.MeasureAmpsAsync(cancellation));
        return await SupplyCheck.RequireUnderLimitAsync(amps, settings.Amps, () => SwitchOffAsync(cancellation));
    }

    /// <summary>
    /// From any state, and never during a flash write that can still end. It throws unless the supply is confirmed off.
    /// </summary>
    /// <returns>What went wrong on the way, or null if nothing did.</returns>
    public async Task<string?> SwitchOffAsync(CancellationToken cancellation)
    {
        var isRunning = state.Mode == Cxn0102Mode.Unknown ? await MayHaveSupplyAsync(cancellation) : state.Mode != Cxn0102Mode.Off;
        var mishap = isRunning ? await ShutDownAsync(cancellation) : null;
        var notLowered = await guard.InTurnAsync(() => CutAsync(cancellation), cancellation);
        return mishap ?? (isRunning ? notLowered : null);
    }

    /// <summary>EN and then VBAT, with no word to the module. A dead adapter does not keep the supply on.</summary>
    /// <returns>Why EN could not be lowered first, or null if it was.</returns>
    public async Task<string?> CutAsync(CancellationToken cancellation)
    {
        var notLowered = await LowerEnableAsync(cancellation);
        await supply.SwitchOffAsync(cancellation);
        guard.NoteSupply(mayBeOn: false);
        return notLowered;
    }

    /// <returns>Why it could not be lowered, or null if it was.</returns>
    public async Task<string?> LowerEnableAsync(CancellationToken cancellation)
    {
        try
        {
            await pins.SetAsync(Enable, false, cancellation);
            state.SwitchedOff();
            return null;
        }
        catch (LinkException fault)
        {
            return $"EN could not be lowered before the supply was cut. {fault.Message}";
        }
    }

    private async Task<bool> MayHaveSupplyAsync(CancellationToken cancellation)
    {
        try
        {
            return await IsSupplyOnAsync(cancellation);
        }
        catch (Exception fault) when (fault is StationFaultException or LinkException)
        {
            return true;
        }
    }

    private async Task<string?> ShutDownAsync(CancellationToken cancellation)
    {
        try
        {
            return await guard.IsClosedAsync(pins, cancellation)
                ? await new Cxn0102ShutDown(unit.Bus, clock, unit.Profile, state).RunAsync(cancellation)
                : null;
        }
        catch (LinkException fault)
        {
            // No Notify can be heard now, so a flash write gets all of its time. The interlock can still end that.
            var start = clock.GetTimestamp();
            while ((state.IsWritingFlash || state.Mode == Cxn0102Mode.Unknown)
                && clock.GetElapsedTime(start) < unit.Profile.LongestFlashWrite)
            {
                await clock.WaitAsync(TimeSpan.FromSeconds(1), cancellation);
            }

            return $"The unit could not be shut down before its power was cut. {fault.Message}";
        }
    }
}
