using Station.Links;
using Station.Sequences;

namespace Station.Hosting;

/// <summary>Which socket of a station file has named what, so that two are refused the same unit, pin, channel or head.</summary>
internal sealed class Ownership
{
    private readonly Dictionary<(object Whole, string Part), string> owners = [];
    private readonly Dictionary<IStreamLink, (string Name, Sharing Sharing)> instruments = [];

    /// <param name="whole">A link, or a URL.</param>
    /// <param name="part">What messages call the part of it that is taken, such as "head 2 of the colorimeter".</param>
    public void Take(string socket, object whole, string part, Setting where)
    {
        if (!owners.TryAdd((whole, part), socket) && owners[(whole, part)] is var owner && owner != socket)
        {
            where.Refuse($"sockets {owner} and {socket} both name {part}. Give each socket its own.");
        }
    }

    /// <param name="name">The socket's key for the link, such as <c>supply</c>.</param>
    public Sharing Share(string socket, string name, IStreamLink link, Setting where)
    {
        instruments.TryAdd(link, (name, new()));
        var (known, sharing) = instruments[link];
        if (known != name && sharing.Sockets.Exists(other => other != socket))
        {
            where.Refuse($"this link is the {known} of socket {sharing.Sockets[0]}, so it cannot be the {name} of socket {socket}.");
        }

        if (!sharing.Sockets.Contains(socket))
        {
            sharing.Sockets.Add(socket);
        }

        return sharing;
    }
}
