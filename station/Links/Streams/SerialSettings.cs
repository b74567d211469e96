using System.IO.Ports;

namespace Station.Links;

internal sealed record SerialSettings(int Baud, Framing Framing)
{
    /// <summary>What most SCPI instruments leave the factory with.</summary>
    public static SerialSettings Usual { get; } = new(9600, new(8, Parity.None, 1));

    /// <summary>The CL-200A's, which cannot be changed.</summary>
    public static SerialSettings SevenEven { get; } = new(9600, new(7, Parity.Even, 1));

    public override string ToString() => $"{Baud} baud, {Framing}";
}

/// <summary>The bits around each character, written as <c>8N1</c> or <c>7E1</c>.</summary>
internal sealed record Framing(int DataBits, Parity Parity, int StopBits)
{
    // In the order of the enumeration.
    private const string Parities = "NOE";

    public static Framing? Parse(string text) =>
        text.ToUpperInvariant() is [>= '5' and <= '8' and var data, ('N' or 'O' or 'E') and var parity, ('1' or '2') and var stop]
            ? new(data - '0', (Parity)Parities.IndexOf(parity, StringComparison.Ordinal), stop - '0')
            : null;

    public override string ToString() => $"{DataBits}{Parities[(int)Parity]}{StopBits}";
}
