using Station.Devices;
using Station.Domain;

namespace Station.Sequences;

/// <summary>
/// The fault bits of one run, whichever read brought them to light. They stand until the run ends: the controller reports each
/// only once, so a step that is retried would otherwise find the unit healthy.
/// </summary>
internal sealed class StandingFaults
{
    private readonly List<string> faults = [];
    private int seen;

    public StatusLog Log { get; } = new();

    public IReadOnlyList<string> All()
    {
        var readings = Log.Readings;
        faults.AddRange(readings.Skip(seen).SelectMany(reading => reading.Faults).Except(faults).ToList());
        seen = readings.Count;
        return [.. faults];
    }

    /// <summary>Removes and returns those of these faults that have turned up.</summary>
    public IReadOnlyList<string> Excuse(IReadOnlySet<string> names) => [.. All().Where(names.Contains).Where(faults.Remove)];
}

/// <summary>Judges the controller's status. Reading a bit clears it, so every step that works the unit ends by asking here.</summary>
internal sealed class UnitHealth(Dlpc34xx unit, StandingFaults standing)
{
    private static readonly HashSet<string> OfTransfers =
    [
        "flash_error", "communication_error",
        .. StatusCommands.CommunicationStatus.Reply.Fields.Select(field => field.Name),
    ];

    /// <summary>The status now, with every fault of the run so far.</summary>
    public async Task<(ShortStatus Short, SystemStatus System, IReadOnlyList<string> Faults)> ReadAsync(CancellationToken cancellation) =>
        (await unit.ReadShortStatusAsync(cancellation), await unit.ReadSystemStatusAsync(cancellation), standing.All());

    /// <param name="when">Such as "after the firmware write".</param>
    /// <exception cref="UnitFailureException">A fault bit was set, or the second controller is silent.</exception>
    /// <returns>Null for firmware that has no status.</returns>
    public async Task<SystemStatus?> RequireAsync(string when, CancellationToken cancellation)
    {
        if (!unit.Profile.Has(Dlpc34xxCapability.Status))
        {
            return null;
        }

        var (state, system, faults) = await ReadAsync(cancellation);
        return faults.Count > 0 ? throw new UnitFailureException($"The unit reports {string.Join(", ", faults)} {when}.")
            : !state.IsRunning ? throw new UnitFailureException($"The unit's application is not running {when}: {state}.")
            : system is { IsDualController: true, FollowerAnswered: false }
                ? throw new UnitFailureException($"The unit's second controller does not answer {when}.")
            : system;
    }

    /// <summary>Forgives the flash and bus errors of a write that was then repeated and verified, and returns them.</summary>
    public IReadOnlyList<string> ExcuseTransferFaults() => standing.Excuse(OfTransfers);
}
