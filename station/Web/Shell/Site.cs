using Station.Db;

namespace Station.Web;

/// <summary>What the pages and the API serve.</summary>
/// <param name="Simulated">Whether the runs here are simulated.</param>
/// <param name="Board">Null where there is no sequence, and so no sockets.</param>
internal sealed record Site(string Station, DataFolder Data, bool Simulated, Board? Board, TimeProvider Clock)
{
    /// <summary>A server that was empty at the start turns out to be one kind or the other.</summary>
    public bool Simulated { get => (Factory is null ? null : Forwarder?.ServerIsSimulated) ?? field; } = Simulated;

    /// <summary>The server, where this is the factory's site. A station with sockets shows its own records.</summary>
    public FactoryServer? Factory { get; init; }

    /// <summary>Where pages and routes put their questions. Users, sessions and tokens are always in <see cref="Data"/>.</summary>
    public IRecordStore Store => Factory ?? (IRecordStore)Data;

    /// <summary>Null where no server is named.</summary>
    public Forwarder? Forwarder { get; init; }

    public Caretaker? Caretaker { get; init; }

    /// <summary>What was odd, but not wrong, in the sequence and the station file.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];
}
