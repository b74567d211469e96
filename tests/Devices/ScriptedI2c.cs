using Station.Links;

namespace Station.Tests.Devices;

/// <summary>A bus that insists on a script. A line is the bytes written, then <c>&gt;</c> and the reply or <c>NACK</c>.</summary>
internal sealed class ScriptedI2c(params IEnumerable<string> script) : II2cLink
{
    private readonly Queue<string> lines = new(script);
    private string reply;

    public byte Address { get; init; } = 0x1B;

    public Task WriteAsync(byte address, ReadOnlyMemory<byte> bytes, CancellationToken cancellation)
    {
        Assert.Null(reply);
        Assert.Equal(Address, address);
        Assert.True(lines.TryDequeue(out var line), $"{Hex.Of(bytes.Span)} was written after the end of the script.");
        var halves = line.Split(" > ");
        Assert.Equal(halves[0], Hex.Of(bytes.Span));
        (reply, var fault) = halves.ElementAtOrDefault(1) switch
        {
            "NACK" => (null, new NoAcknowledgeException(address)),
            "UNPLUGGED" => (null, new LinkException("The adapter is unplugged.")),
            var answer => (answer, (LinkException)null),
        };
        return fault is null ? Task.CompletedTask : Task.FromException(fault);
    }

    public Task<byte[]> ReadAsync(byte address, int count, CancellationToken cancellation)
    {
        (var bytes, reply) = (Hex.Bytes(reply), null);
        Assert.Equal(bytes.Length, count);
        return Task.FromResult(bytes);
    }

    public void AssertFinished() => Assert.Empty(lines);
}
