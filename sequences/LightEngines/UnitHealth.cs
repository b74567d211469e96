using Station.Devices;
using Station.Domain;

namespace Station.Sequences;

/// <summary>The fault bits of one run that no step has answered for yet, whichever read brought them to light.</summary>
internal sealed class UnjudgedFaults
{
    private readonly List<string> faults = [];
    private int seen;

    public StatusLog Log { get; } = new();

    /// <summary>Removes and returns the faults that <paramref name="pick"/> chooses.</summary>
    public IReadOnlyList<string> Take(Predicate<string> pick)
    {
        var readings = Log.Readings;
        faults.AddRange(readings.Skip(seen).SelectMany(reading => reading.Faults).Except(faults).ToList());
        seen = readings.Count;

        var taken = faults.FindAll(pick);
        faults.RemoveAll(pick);
        return taken;
    }
}

/// <summary>Judges the controller's status. Reading a bit clears it, so every step that works the unit ends by asking here.</summary>
internal sealed class UnitHealth(Dlpc34xx unit, UnjudgedFaults unjudged)
{
    private static readonly HashSet<string> OfTransfers =
    [
        "flash_error", "communication_error",
        .. StatusCommands.CommunicationStatus.Reply.Fields.Select(field => field.Name),
    ];

    /// <summary>The status now, with every fault since the last time this was asked.</summary>
    public async Task<(ShortStatus Short, SystemStatus System, IReadOnlyList<string> Faults)> ReadAsync(CancellationToken cancellation) =>
        (await unit.ReadShortStatusAsync(cancellation), await unit.ReadSystemStatusAsync(cancellation), unjudged.Take(_ => true));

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
    public IReadOnlyList<string> ExcuseTransferFaults() => unjudged.Take(OfTransfers.Contains);
}
