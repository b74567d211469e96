using System.Globalization;

namespace Station.Reports;

internal static class Numbers
{
    /// <summary>A number with a decimal point, or NaN or an infinity as Python, XML or .NET spell it. Null for other text.</summary>
    public static double? Read(string? text) => text?.Trim().ToUpperInvariant() switch
    {
        "INF" or "+INF" => double.PositiveInfinity,
        "-INF" => double.NegativeInfinity,
        var other => double.TryParse(other, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) ? number : null,
    };
}
