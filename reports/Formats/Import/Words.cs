using System.Collections.Frozen;
using System.Text;
using Station.Domain;

namespace Station.Reports;

/// <summary>The words that testers and people use, whatever their letter case, width, spacing and punctuation.</summary>
internal static class Words
{
    private static readonly FrozenDictionary<string, Verdict> Verdicts = Meanings(
        (Verdict.Pass, "pass passed ok good p io bestanden 合格 通过 通過 良品"),
        (Verdict.Fail, "fail failed failure ng nok notok bad f reject rejected nio nichtbestanden 不合格 不通过 失败 失敗 不良 不良品"),
        (Verdict.Error, "error err timeout 错误"),
        (Verdict.Aborted, "aborted abort terminated cancelled canceled stopped interrupted incomplete 中止"),
        (Verdict.Skipped, "skipped skip"),
        (Verdict.NotRun, "notrun nottested untested notstarted unset partiallyset 未测"));

    private static readonly FrozenDictionary<string, bool> Flags =
        Meanings((true, "true yes y 1 wahr ja vrai 是"), (false, "false no n 0 falsch nein faux 否"));

    /// <summary>Only the letters and digits, in lower case: <c>Serial No.</c> is <c>serialno</c>.</summary>
    public static string Key(string text) => string.Concat(Plain(text).Where(char.IsLetterOrDigit).Select(char.ToLowerInvariant));

    /// <summary>With full-width characters, no-break spaces and the minus sign as their ASCII twins.</summary>
    public static string Plain(string text) => Ascii.IsValid(text) ? text : string.Concat(text.Select(each => each switch
    {
        '−' => '-',
        _ => char.IsWhiteSpace(each) ? ' ' : FullWidth.Narrow(each),
    }));

    /// <param name="spellings">For each meaning, keys with spaces between them.</param>
    public static FrozenDictionary<string, T> Meanings<T>(params (T Meaning, string Keys)[] spellings) =>
        spellings.SelectMany(each => each.Keys.Split(' '), (each, key) => KeyValuePair.Create(key, each.Meaning)).ToFrozenDictionary();

    /// <summary>Null unless the text is only the word: <c>!OK</c> and <c>pass?</c> are not a pass.</summary>
    public static Verdict? VerdictOf(string? text) =>
        text is not null && Plain(text).All(each => char.IsLetter(each) || " ._-".Contains(each))
            && Verdicts.TryGetValue(Key(text), out var verdict)
            ? verdict
            : null;

    public static bool? FlagOf(string text) => Flags.TryGetValue(Key(text), out var flag) ? flag : null;

    /// <summary>What stands in a cell for no value or no limit.</summary>
    public static bool IsPlaceholder(string text) =>
        text.ToUpperInvariant() is "" or "-" or "--" or "---" or "–" or "—" or "*" or "/" or "NA" or "N/A" or "#N/A" or "NULL";

    public static bool IsNoSerial(string text) => IsPlaceholder(text) || Key(text) is "none" or "unknown" or "unknowndut";
}
