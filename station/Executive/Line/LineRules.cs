namespace Station.Executive;

/// <summary>The line rules that a sequence or a station file sets. Each is off until it is set.</summary>
internal sealed record LineRules
{
    /// <summary>How often a unit that failed may be tested again before it needs a repair note.</summary>
    public int? Retests { get; init; }

    /// <summary>The operations that a unit must have passed.</summary>
    public IReadOnlyList<string> Requires { get; init; } = [];

    /// <summary>This many different units failing in a row lock a socket.</summary>
    public int? FailuresInARow { get; init; }

    /// <summary>The number of runs after which a socket's contacts are due for service.</summary>
    public int? ServiceAfter { get; init; }

    public ReferenceRule? Reference { get; init; }

    /// <summary>Whether a changed sequence or image needs a new version.</summary>
    public bool LocksVersion { get; init; }

    /// <summary>These rules and a station's. Where both set one, the stricter holds.</summary>
    public LineRules And(LineRules station) => this with
    {
        Retests = Least(Retests, station.Retests),
        FailuresInARow = Least(FailuresInARow, station.FailuresInARow),
        ServiceAfter = Least(ServiceAfter, station.ServiceAfter),
        LocksVersion = LocksVersion || station.LocksVersion,
    };

    private static int? Least(params int?[] values) => values.Min();
}

/// <param name="Serials">The reference units, of which any one will do.</param>
/// <param name="Steps">The sequence's steps, with their limits narrowed to the reference unit's bounds.</param>
internal sealed record ReferenceRule(IReadOnlyList<string> Serials, IReadOnlyList<PlannedStep> Steps);
