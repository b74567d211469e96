using Station.Reports;

namespace Station.Web;

/// <summary>Text in both of the pages' languages. The two stand side by side in the code, so neither can be forgotten.</summary>
internal sealed record Phrase(string English, string Chinese)
{
    public const string EnglishTag = "en", ChineseTag = "zh-Hans";

    /// <summary>The language of whoever is being served.</summary>
    public static string Language => Say(EnglishTag, ChineseTag);

    public static string Say(string english, string chinese) => Wording.Say(english, chinese);

    public override string ToString() => Say(English, Chinese);
}
