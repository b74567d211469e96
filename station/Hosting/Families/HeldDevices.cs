using Station.Domain;
using Station.Executive;

namespace Station.Hosting;

/// <summary>The drivers of one hold on a fixture. Those that the socket lacks are null.</summary>
internal sealed class HeldDevices(params object?[] devices) : IFixtureHold
{
    public T Use<T>() where T : class =>
        devices.OfType<T>().FirstOrDefault()
            ?? throw new StationFaultException($"This socket has no {typeof(T).Name}. Check the station file.");
}
