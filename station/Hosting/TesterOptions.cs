using Station.Db;
using Station.Domain;

namespace Station.Hosting;

internal sealed record TesterOptions(DataFolder Data)
{
    /// <summary>Null to use the station file's own links.</summary>
    public SimulationOptions? Simulation { get; init; }

    /// <summary>A file to which every transfer is added.</summary>
    public string? TracePath { get; init; }

    public bool WritesReports { get; init; } = true;
}

internal sealed record SimulationOptions(int Seed, Clock Clock)
{
    /// <summary>The names of the defects that each scanned unit has.</summary>
    public IReadOnlyList<string> Faults { get; init; } = [];
}
