using Station.Sequences;

namespace Station.Hosting;

/// <summary>Reads one socket of the station file.</summary>
internal sealed class WiringReader
{
    private readonly Wiring none = new();

    public Wiring Read(Settings socket)
    {
        socket.All();
        return none;
    }
}
