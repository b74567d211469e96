using Station.Db;

namespace Station.Web;

/// <summary>What the pages and the API serve.</summary>
/// <param name="Simulated">Whether the runs here are simulated.</param>
/// <param name="Board">Null where there is no sequence, and so no sockets.</param>
internal sealed record Site(string Station, DataFolder Data, bool Simulated, Board? Board, TimeProvider Clock)
{
    /// <summary>What was odd, but not wrong, in the sequence and the station file.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];
}
