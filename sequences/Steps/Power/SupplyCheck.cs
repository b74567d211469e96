using Station.Domain;

namespace Station.Sequences;

/// <summary>What a supply's own readings say about the unit and the fixture, whatever the family.</summary>
internal static class SupplyCheck
{
    // A supply in its current limit reads a little under it.
    private const double AtLimit = 0.98;
    private const double VoltageTolerance = 0.05;

    public static bool IsNear(double volts, double set) => Math.Abs(volts - set) <= VoltageTolerance * set;

    /// <summary>The current that the unit draws.</summary>
    /// <exception cref="UnitFailureException">It draws all that the supply allows. It has been switched off.</exception>
    public static async Task<double> RequireUnderLimitAsync(double amps, double limit, Func<Task> switchOff)
    {
        if (amps < AtLimit * limit)
        {
            return amps;
        }

        // Whether this worked is settled by the socket, which switches off again after the teardown.
        await switchOff().ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        throw new UnitFailureException(
            $"Over-current: the unit drew {(Value)amps} A of the {(Value)limit} A that the supply allows. Look for a short.");
    }
}
