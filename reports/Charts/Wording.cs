using System.Globalization;
using Station.Domain;
using static System.FormattableString;

namespace Station.Reports;

/// <summary>How reports spell verdicts, numbers and times, whatever the computer's culture.</summary>
internal static class Wording
{
    public const string Absent = "–";

    public static string Word(Verdict verdict) => verdict.Name().Replace('-', ' ').ToUpperInvariant();

    public static string Count(long count) => count.ToString("N0", CultureInfo.InvariantCulture);

    public static string Count(long count, string noun) => $"{Count(count)} {noun}{(count == 1 ? "" : "s")}";

    /// <summary>Only all is 100 %, and only none is 0 %.</summary>
    public static string Percent(long part, long whole) =>
        whole == 0 ? Absent
        : part == 0 ? "0 %"
        : part == whole ? "100 %"
        : Invariant($"{Math.Clamp(100.0 * part / whole, 0.1, 99.9):F1} %");

    public static string Time(DateTimeOffset time) => Invariant($"{time:yyyy-MM-dd HH:mm:ss} UTC{time:zzz}");

    public static string Duration(double seconds) => seconds < 1 ? Invariant($"{seconds * 1000:F0} ms") : Invariant($"{seconds:F1} s");
}
