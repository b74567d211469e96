using Station.Domain;
using static Station.Devices.Cxn0102Commands;

namespace Station.Devices;

/// <summary>Brings a module from any state to where its power may go. Alarms are heard on the way, and stop nothing.</summary>
internal sealed class Cxn0102ShutDown(Cxn0102Bus bus, Clock clock, Cxn0102Profile profile, Cxn0102State state)
{
    // A module that is left in the middle of an update's blocks gives up after 1 s.
    private static readonly TimeSpan BlockTimeout = TimeSpan.FromSeconds(1.5);
    private static readonly TimeSpan ProbeInterval = TimeSpan.FromMilliseconds(500);

    /// <summary>The longest that <see cref="RunAsync"/> takes.</summary>
    public static TimeSpan Bound(Cxn0102Profile profile) =>
        BlockTimeout + 2 * profile.BootTimeout + 3 * profile.LongestFlashWrite + 10 * profile.ReplyTimeout;

    /// <returns>Why the module may not be ready to lose its power, or null if it is.</returns>
    public async Task<string?> RunAsync(CancellationToken cancellation)
    {
        if (state.Mode == Cxn0102Mode.Unknown && !await FindAsync(cancellation))
        {
            return null;
        }

        // The times allowed are guesses, so a flash write that is already overdue is given the longest of them afresh.
        await (state.IsWritingFlash ? bus.AwaitReplyAsync(profile.LongestFlashWrite, cancellation) : bus.SettleAsync(cancellation));
        await bus.AwaitBootAsync(cancellation);
        var trouble = await LeaveAndShutDownAsync(cancellation);
        if (state.Mode is Cxn0102Mode.ShutDown or Cxn0102Mode.Off)
        {
            return null;
        }

        // One lost Notify is enough to mistake its state. If it answers at all, it is not writing its flash, and can be shut down.
        state.Forget();
        var answers = await bus.TryWriteAsync(Frame(Versions.Read!), cancellation)
            && (await bus.AwaitReplyAsync(profile.ReplyTimeout, cancellation)).Exists(notify => notify.Command == Versions.Read!.Opcode);
        return answers ? await LeaveAndShutDownAsync(cancellation) : trouble;
    }

    private async Task<string?> LeaveAndShutDownAsync(CancellationToken cancellation)
    {
        await bus.DrainAsync(cancellation);
        await SendInAsync(EasyAlignment.Mode, EasyAlignment.Leave, cancellation);
        await SendInAsync(EasyBiphase.Mode, EasyBiphase.Leave, cancellation);
        await SendInAsync(Cxn0102Mode.Active, StopInput, cancellation);
        if (state.Mode.Allows(ShutDown.Write!.Opcode))
        {
            await SendAsync(ShutDown, cancellation);
        }

        await bus.DrainAsync(cancellation);
        return state switch
        {
            { IsWritingFlash: true, Awaited: { } opcode } =>
                $"The unit never finished {Describe(opcode)}, so its power was cut during a flash write. It may not boot again.",
            { Mode: Cxn0102Mode.ShutDown or Cxn0102Mode.Off or Cxn0102Mode.Booting or Cxn0102Mode.SafetyStop } => null,
            { Mode: Cxn0102Mode.Jammed } => $"The unit had dropped a request and could not be shut down: {state.Jam}.",
            _ => "The unit did not confirm its shut-down before its power was cut.",
        };
    }

    /// <summary>
    /// A killed process may have left a flash write running. Replies keep their order, so once a new request is answered, even
    /// with a refusal, that write is over.
    /// </summary>
    /// <returns>False if no module is running.</returns>
    private async Task<bool> FindAsync(CancellationToken cancellation)
    {
        await clock.WaitAsync(BlockTimeout, cancellation);
        await bus.DrainAsync(cancellation);
        var start = clock.GetTimestamp();
        while (!await bus.TryWriteAsync(Frame(Versions.Read!), cancellation))
        {
            if (clock.GetElapsedTime(start) >= profile.BootTimeout || state.Mode == Cxn0102Mode.Off)
            {
                return false;
            }

            await clock.WaitAsync(ProbeInterval, cancellation);
        }

        await bus.AwaitReplyAsync(profile.LongestFlashWrite, cancellation);
        return true;
    }

    /// <summary>Where the state is unknown each way out is tried, and the module refuses those that do not apply.</summary>
    private Task SendInAsync(Cxn0102Mode mode, DeviceCommand command, CancellationToken cancellation) =>
        state.Mode == mode || state.Mode == Cxn0102Mode.Unknown ? SendAsync(command, cancellation) : Task.CompletedTask;

    private async Task SendAsync(DeviceCommand command, CancellationToken cancellation)
    {
        if (!state.IsWritingFlash && await bus.TryWriteAsync(Frame(command.Write!), cancellation))
        {
            await bus.AwaitReplyAsync(state.IsWritingFlash ? profile.LongestFlashWrite : profile.ReplyTimeout, cancellation);
        }
    }
}
