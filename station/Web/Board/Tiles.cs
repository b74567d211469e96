using System.Collections.Immutable;
using Station.Executive;

namespace Station.Web;

/// <summary>Holds each socket's tile, and wakes the screens when anything changes. It never waits for one.</summary>
internal sealed class Tiles(TimeProvider clock)
{
    private readonly Lock gate = new();
    private ImmutableDictionary<string, Tile> tiles = [];
    private TaskCompletionSource changed = new(TaskCreationOptions.RunContinuationsAsynchronously);

    /// <summary>Ends at the next change. Take it before reading, so that none is missed.</summary>
    public Task Changed => Volatile.Read(ref changed).Task;

    public Tile this[string socket] => Volatile.Read(ref tiles).GetValueOrDefault(socket) ?? new(socket);

    public void Publish(string socket, SocketEvent news)
    {
        var tile = Update(socket, before => before.After(news, clock.GetTimestamp()));
        if (news is RunStarted started)
        {
            tile.Work?.Accepted.TrySetResult(started.Run);
        }
    }

    public Tile Update(string socket, Func<Tile, Tile> change)
    {
        lock (gate)
        {
            tiles = tiles.SetItem(socket, change(this[socket]));
            Wake();
            return tiles[socket];
        }
    }

    public void Wake() => Interlocked.Exchange(ref changed, new(TaskCreationOptions.RunContinuationsAsynchronously)).SetResult();
}
