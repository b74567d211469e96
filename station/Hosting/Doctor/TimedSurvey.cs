using Station.Devices;
using Station.Domain;
using Station.Sequences;

namespace Station.Hosting;

/// <summary>What is asked of a unit that starts by time, an OPD2x: which commands beyond its notes the firmware allows.</summary>
internal static class TimedSurvey
{
    // A read that each capability must answer.
    private static readonly (Dlpc34xxCapability Capability, DeviceCommand Command, FieldValues Parameters)[] Probes =
    [
        (Dlpc34xxCapability.Ids, StatusCommands.ControllerId, []),
        (Dlpc34xxCapability.Splash, DisplayCommands.SplashHeader, new() { ["index"] = 0 }),
        (Dlpc34xxCapability.Training, StatusCommands.Training, new() { ["pair"] = "a" }),
        (Dlpc34xxCapability.DutyCycles, DisplayCommands.SequenceHeader, []),
        (Dlpc34xxCapability.LedLimit, LedCommands.MaxCurrent, []),
        (Dlpc34xxCapability.Temperature, StatusCommands.Temperature, []),
    ];

    /// <summary>Whether the socket is wired for such a unit: it has PROJ_ON, and no HOST_IRQ to wait for.</summary>
    public static bool Suits(Wiring wiring) =>
        wiring.PinNames.Contains(EnginePower.ProjOn) && !wiring.PinNames.Contains(EnginePower.HostIrq);

    /// <param name="unit">One that reports its status, since only that tells an answer from a rejection.</param>
    public static async Task<IReadOnlyList<Dlpc34xxCapability>> FindCapabilitiesAsync(Dlpc34xx unit, CancellationToken cancellation)
    {
        List<Dlpc34xxCapability> found = [Dlpc34xxCapability.Status];
        foreach (var (capability, command, parameters) in Probes)
        {
            await TryAsync(capability, () => unit.ReadAsync(command, parameters, cancellation));
        }

        await TryAsync(Dlpc34xxCapability.Flash, () => unit.Flash.ReadAsync(FlashBlock.Entire, FlashCommands.MaxRead, null, cancellation));
        return [.. found.Order()];

        async Task TryAsync(Dlpc34xxCapability capability, Func<Task> read)
        {
            try
            {
                await read();
                found.Add(capability);
            }
            catch (UnitFailureException)
            {
                // The firmware does not allow it.
            }
        }
    }
}
