using System.Collections.ObjectModel;
using Station.Executive;

namespace Station.Hosting;

/// <summary>The socket of a sequence that names no device.</summary>
internal sealed class NoFixture : IFixture
{
    public bool ControlsPower => false;

    public TimeSpan SwitchOffTimeout => TimeSpan.FromSeconds(60);

    public Task<IReadOnlyDictionary<string, string>> ConnectAsync(Action<string> trip, CancellationToken cancellation) =>
        Task.FromResult<IReadOnlyDictionary<string, string>>(ReadOnlyDictionary<string, string>.Empty);

    public IFixtureHold Hold(CancellationToken revocation) => new HeldDevices();

    public Task<string?> SwitchOffAsync(CancellationToken cancellation) => Task.FromResult<string?>(null);
}
