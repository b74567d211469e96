namespace Station.Simulation;

/// <summary>An instrument as its bytes show it, with no idea of what carries them.</summary>
internal interface ISimulatedInstrument
{
    /// <summary>Takes bytes as they arrive, cut up in any way, and returns those that it sends back, if any.</summary>
    byte[] Receive(ReadOnlySpan<byte> bytes);
}
