using Station.Domain;
using Station.Links;

namespace Station.Simulation;

/// <summary>The I2C bus and the pins between a bench and the unit in its socket.</summary>
internal sealed class UnitWires(Clock clock, LightEngineBench bench) : II2cLink, IPinLink
{
    // Nine clocks at 100 kHz.
    private static readonly TimeSpan ByteTime = TimeSpan.FromMicroseconds(90);

    public async Task WriteAsync(byte address, ReadOnlyMemory<byte> bytes, CancellationToken cancellation)
    {
        await TransferAsync(address, bytes.Length, cancellation);
        var stretch = bench.Act(() => Addressed(address).Write(bytes.Span));
        if (stretch > TimeSpan.Zero)
        {
            await clock.WaitAsync(stretch, cancellation);
        }
    }

    public async Task<byte[]> ReadAsync(byte address, int count, CancellationToken cancellation)
    {
        await TransferAsync(address, count, cancellation);
        return bench.Act(() => Addressed(address).Read(count));
    }

    public Task SetAsync(string pin, bool high, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        Action<bool> set = pin switch
        {
            "PROJ_ON" => bench.SetProjOn,
            "RESETZ" => bench.SetResetZ,
            _ => throw new LinkException($"The simulator drives PROJ_ON and RESETZ only, not {pin}."),
        };
        set(high);
        return Task.CompletedTask;
    }

    public Task<bool> IsHighAsync(string pin, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        return Task.FromResult(bench.Act(() => pin switch
        {
            "HOST_IRQ" when bench.Design.Quiet is not null => throw new LinkException("This engine has no HOST_IRQ pin."),
            "HOST_IRQ" => bench.Engine?.HostIrq ?? false,
            "PROJ_ON" => bench.ProjOn,
            "RESETZ" => bench.ResetZ,
            _ => throw new LinkException($"The simulated fixture has the pins PROJ_ON, RESETZ and HOST_IRQ only, not {pin}."),
        }));
    }

    /// <summary>Takes the bus time. A transfer that nobody acknowledges ends after the address.</summary>
    private async Task TransferAsync(byte address, int count, CancellationToken cancellation)
    {
        var acknowledged = bench.Engine?.Listening(address) is not null;
        await clock.WaitAsync(ByteTime * (acknowledged ? 1 + count : 1), cancellation);
        if (!acknowledged)
        {
            throw new NoAcknowledgeException(address);
        }
    }

    private SimulatedController Addressed(byte address) =>
        bench.Engine?.Listening(address) ?? throw new NoAcknowledgeException(address);
}
