using System.Globalization;
using System.Text;

namespace Station.Devices;

/// <summary>The CL-200A's framing: STX, a body of ASCII, ETX, a check of two hex digits, CR and LF.</summary>
internal static class Cl200aFrame
{
    public const int MaxLength = 32;

    private const char Stx = '\x02';
    private const char Etx = '\x03';

    public static byte[] Wrap(string body) => Encoding.ASCII.GetBytes($"{Stx}{body}{Etx}{Check(body)}\r\n");

    /// <summary>The body, or null if this is not one frame with the right check.</summary>
    public static string? Unwrap(string frame) =>
        frame is [Stx, .. var body, Etx, var high, var low, '\r', '\n']
        && Check(body).Equals($"{high}{low}", StringComparison.OrdinalIgnoreCase) ? body : null;

    /// <summary>A sign, four digits and an exponent: <c>+ 2733</c> is 27.3. Null for anything else.</summary>
    public static double? Number(string text) =>
        text is [('+' or '-' or '=') and var sign, .. { Length: 4 } digits, >= '0' and <= '9' and var exponent]
        && int.TryParse(digits, NumberStyles.AllowLeadingWhite, CultureInfo.InvariantCulture, out var size)
            ? (sign == '-' ? -size : size) * Math.Pow(10, exponent - '0') / 10_000
            : null;

    private static string Check(string body) =>
        body.Aggregate((int)Etx, (check, next) => check ^ next).ToString("X2", CultureInfo.InvariantCulture);
}
