using Station.Domain;

namespace Station.Executive;

/// <summary>A station's sockets with their sequence and rules, as the operator's page and the API use them. Any thread may call.</summary>
internal interface ILine
{
    string Station { get; }

    /// <summary>Whether its runs are marked as simulated.</summary>
    bool Simulated { get; }

    /// <summary>As it was last loaded. A changed file takes effect between units.</summary>
    Sequence Sequence { get; }

    Shifts Shifts { get; }

    IReadOnlyList<string> Sockets { get; }

    /// <summary>Null unless the units are the built-in simulator's.</summary>
    SimulatedUnits? Simulator { get; }

    /// <summary>The unit that a scan names. A refusal goes to the event log.</summary>
    /// <param name="lot">The lot being tested, if one is set.</param>
    /// <exception cref="BadInputException">The scan is damaged, or not of this product.</exception>
    Task<Unit> ReadLabelAsync(string socket, string scan, string? lot);

    /// <summary>Tests a unit. The socket publishes <see cref="RunStarted"/> once the unit is accepted.</summary>
    /// <exception cref="RuleRefusedException">A line rule refuses the unit, and no run was started.</exception>
    /// <exception cref="BadInputException">The unit is in another socket, or a changed file cannot be loaded.</exception>
    /// <exception cref="StationFaultException">The socket is busy, or locked for safety.</exception>
    Task<RunRecord> TestAsync(string socket, TestRequest request, StopSignal stop);

    /// <summary>What stands between this socket and its next unit, whichever unit that is.</summary>
    Task<SocketCondition> ConditionAsync(string socket);

    /// <summary>The condition's <see cref="SocketCondition.SafetyLock"/>, which needs no store and cannot fail.</summary>
    string? SafetyLockOf(string socket);

    /// <summary>Tries again to confirm the unit off and write the records. That is the only way to lift a safety lock.</summary>
    Task SecureAsync(string socket);

    /// <summary>Lifts the lock that followed failures in a row.</summary>
    Task UnlockAsync(string socket, Override by);

    /// <summary>Starts the socket's contact count again.</summary>
    Task RecordServiceAsync(string socket, Override by);

    /// <summary>Records what was done to a unit, which gives it its retests back.</summary>
    Task AddRepairAsync(string serial, string author, string text);
}

internal sealed record TestRequest(Unit Unit)
{
    /// <summary>Lets the unit past the line rules that refuse it.</summary>
    public Override? Override { get; init; }

    /// <summary>The name of a defect for the simulated unit to have.</summary>
    public string? Defect { get; init; }
}

/// <summary>An engineer's word, which the caller has checked. It goes into the audit log.</summary>
internal sealed record Override(string Engineer, string Reason)
{
    /// <exception cref="BadInputException">The engineer or the reason is blank.</exception>
    public void RequireComplete()
    {
        if (string.IsNullOrWhiteSpace(Engineer) || string.IsNullOrWhiteSpace(Reason))
        {
            throw new BadInputException("This needs an engineer's name and a reason, since both go into the audit log.");
        }
    }
}

/// <param name="SafetyLock">Why the unit may still be on, or a record is not on disk. No override lifts it.</param>
/// <param name="Blocks">The rules that refuse every ordinary unit here.</param>
/// <param name="Warnings">What is due but refuses nothing, such as service.</param>
internal sealed record SocketCondition(string? SafetyLock, IReadOnlyList<Breach> Blocks, IReadOnlyList<Breach> Warnings)
{
    public static SocketCondition Fit { get; } = new(null, [], []);
}

/// <param name="Serial">A serial that the example product accepts, for each number from 1.</param>
internal sealed record SimulatedUnits(IReadOnlyList<(string Name, string Description)> Defects, Func<int, string> Serial)
{
    /// <summary>How many recorded seconds pass in a second of watching. Null where waits cost nothing.</summary>
    public double? Speed { get; init; }
}
