namespace Station.Extending;

/// <summary>What stands at the far end of a <see cref="UnitLink"/> under <c>--simulate</c>. One is made for each unit.</summary>
public abstract class CustomSimulator
{
    /// <summary>What the unit throws on the colorimeter now, with its colour as CIE 1931 x and y. Darkness by default.</summary>
    public virtual (double Lux, double X, double Y) Light => default;

    /// <summary>Takes the bytes of one write, and returns those that the unit sends back, if any.</summary>
    public abstract byte[] Receive(ReadOnlySpan<byte> bytes);
}
