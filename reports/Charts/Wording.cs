using System.Globalization;
using Station.Domain;
using static System.FormattableString;

namespace Station.Reports;

/// <summary>How reports spell verdicts, numbers and times, whatever the computer's culture.</summary>
internal static class Wording
{
    public const string Absent = "–";

    /// <summary>Whether a page is being served to someone who chose Chinese. A computer's own language, such as zh-CN, is not.</summary>
    private static bool InChinese => CultureInfo.CurrentUICulture.Name == "zh";

    /// <summary>The two languages stand side by side in the code, so neither can be forgotten.</summary>
    public static string Say(string english, string chinese) => InChinese ? chinese : english;

    public static string Word(Verdict verdict) => Say(
        verdict.Name().Replace('-', ' ').ToUpperInvariant(),
        verdict switch
        {
            Verdict.Pass => "合格",
            Verdict.Fail => "不合格",
            Verdict.Error => "工位故障",
            Verdict.Aborted => "中止",
            Verdict.Running => "测试中",
            Verdict.Skipped => "跳过",
            _ => "未执行",
        });

    public static string Count(long count) => count.ToString("N0", CultureInfo.InvariantCulture);

    public static string Count(long count, string noun) => $"{Count(count)} {noun}{(count == 1 ? "" : "s")}";

    /// <summary>Only all is 100 %, and only none is 0 %.</summary>
    public static string Percent(long part, long whole) => whole == 0 ? Absent : Percent((double)part / whole);

    /// <inheritdoc cref="Percent(long, long)"/>
    public static string Percent(double share) => share switch
    {
        <= 0 => "0 %",
        >= 1 => "100 %",
        _ => Invariant($"{Math.Clamp(100 * share, 0.1, 99.9):F1} %"),
    };

    /// <summary>With as many decimals as show three digits of <paramref name="scale"/>, such as its sigma. Without one, in full.</summary>
    public static string Number(double? value, double? scale = null)
    {
        var decimals = scale > 0 ? Math.Max(0, 2 - (int)Math.Floor(Math.Log10(scale.Value))) : (int?)null;
        return value is not { } number || !double.IsFinite(number) ? Absent
            : decimals > 12 || Math.Abs(number) >= 1e12 ? Invariant($"{number:G6}")
            : decimals is { } places ? (Math.Round(number, places) + 0.0).ToString($"F{places}", CultureInfo.InvariantCulture)
            : ((Value)number).ToString();
    }

    /// <summary>Rounded down, so that an index just short of its target never reads as having met it.</summary>
    public static string Index(double? index) => index is { } number ? Invariant($"{Math.Floor(number * 100 + 1e-9) / 100:F2}") : Absent;

    /// <summary>Such as <c>temperature = 77.2 °C (limit 15 to 60)</c>.</summary>
    public static string Reading(Measurement measurement) =>
        $"{measurement.Name} = {measurement.Display()}"
        + (measurement.Unit is null || !measurement.Value.IsUsable ? "" : $" {measurement.Unit}")
        + (measurement.Limit is null ? "" : $" ({Say("limit", "限值")} {measurement.Limit})");

    /// <summary>The reading of the step's first failed measurement, if it has one.</summary>
    public static string? FirstFailure(StepRecord step) =>
        step.Measurements.FirstOrDefault(each => each.Verdict == Verdict.Fail) is { } failed ? Reading(failed) : null;

    /// <summary>The first step that gave a run its verdict. Null for a pass, and for a fault outside any step.</summary>
    public static StepRecord? Blamed(RunRecord run) =>
        run.Steps.FirstOrDefault(step => step.Verdict == run.Verdict && step.Verdict != Verdict.Pass);

    public static string Xy(Chromaticity colour) =>
        double.IsFinite(colour.X + colour.Y) ? Invariant($"{colour.X:F4}, {colour.Y:F4}") : "no value";

    public static string Chance(double p) => p < 0.0001 ? "< 0.0001" : Invariant($"{p:0.####}");

    public static string Day(DateOnly day) => Invariant($"{day:yyyy-MM-dd}");

    public static string Minute(DateTimeOffset time) => Invariant($"{time:yyyy-MM-dd HH:mm}");

    /// <summary>As the filters <c>since</c> and <c>before</c> take it.</summary>
    public static string Moment(DateTimeOffset time) => Invariant($"{time:yyyy-MM-dd'T'HH:mmzzz}");

    public static string Time(DateTimeOffset time) => Invariant($"{time:yyyy-MM-dd HH:mm:ss} UTC{time:zzz}");

    public static string Duration(double seconds) => seconds < 1 ? Invariant($"{seconds * 1000:F0} ms") : Invariant($"{seconds:F1} s");
}
