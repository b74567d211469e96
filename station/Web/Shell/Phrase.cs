using System.Globalization;

namespace Station.Web;

/// <summary>Text in both of the pages' languages. The two stand side by side in the code, so neither can be forgotten.</summary>
internal sealed record Phrase(string English, string Chinese)
{
    public const string EnglishTag = "en", ChineseTag = "zh-Hans";

    /// <summary>The language of whoever is being served.</summary>
    public static string Language => CultureInfo.CurrentUICulture.TwoLetterISOLanguageName == "zh" ? ChineseTag : EnglishTag;

    public static string Say(string english, string chinese) => Language == ChineseTag ? chinese : english;

    public override string ToString() => Say(English, Chinese);
}
