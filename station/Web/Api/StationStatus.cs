using Station.Db;
using Station.Domain;

namespace Station.Web;

/// <summary>From the product to the sockets, all are null or empty on a station with no sequence.</summary>
/// <param name="Delivery">Null where no server is named.</param>
/// <param name="Stations">On the factory's site, those that deliver to its server.</param>
internal sealed record StationStatus(
    string Station, bool Simulated, string Software, string? Product, string? Operation, string? Version, string? Lot, Shift? Shift,
    ShiftTally? Tally, IReadOnlyList<SocketStatus> Sockets, DeliveryStatus? Delivery, IReadOnlyList<KnownStation> Stations,
    CareStatus? Care)
{
    public static async Task<StationStatus> OfAsync(Site site)
    {
        var (sequence, figures) = (site.Board?.Line.Sequence, site.Board?.Figures);
        return new(
            site.Station, site.Simulated, Domain.Software.Version, sequence?.Product, sequence?.Operation, sequence?.Source.Version,
            figures?.Lot, figures?.Shift, figures?.Tally, [.. site.Board?.All.Select(SocketStatus.Of) ?? []], site.Forwarder?.Status,
            site.Factory is { } server ? await StationRoll.ListAsync(server) : [], site.Caretaker?.Status);
    }
}

/// <param name="Run">The run in progress, or the one whose verdict is shown.</param>
/// <param name="Activity">What the step is doing, such as writing the firmware.</param>
/// <param name="Refusal">Why the last scan started no run.</param>
/// <param name="Locks">Why the socket would take no ordinary unit.</param>
internal sealed record SocketStatus(
    string Socket, TileState State, string? Serial, Guid? Run, string? Step, string? Activity, string? Refusal,
    IReadOnlyList<string> Locks, IReadOnlyList<string> Warnings)
{
    public static SocketStatus Of(Tile tile) => new(
        tile.Socket,
        tile.State,
        tile.Serial,
        (tile.Work?.Run ?? tile.Result)?.Id,
        tile.Work?.Step,
        tile.Work?.Activity?.Activity,
        tile.Refusal?.Cause.Message,
        [.. tile.Condition.Blocks.Select(breach => breach.Message).Prepend(tile.Condition.SafetyLock).OfType<string>()],
        [.. tile.Condition.Warnings.Select(breach => breach.Message)]);
}
