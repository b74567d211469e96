using Station.Links;

namespace Station.Tests.Devices;

/// <summary>A port that takes writes, and is found to be gone when it is read.</summary>
internal sealed class UnpluggedLink : IStreamLink
{
    public Task WriteAsync(ReadOnlyMemory<byte> bytes, CancellationToken cancellation) => Task.CompletedTask;

    public Task<byte[]> ReadAsync(TimeSpan timeout, CancellationToken cancellation) => throw new LinkException("The port is gone.");

    public Task DiscardAsync(CancellationToken cancellation) => Task.CompletedTask;
}
