namespace Station.Domain;

/// <summary>Words for the operator, in English, Chinese or both. A language that was not given falls back on the other.</summary>
internal sealed record LocalText(string English, string? Chinese = null)
{
    /// <param name="language">Such as <c>en</c> or <c>zh-CN</c>.</param>
    public string In(string language) => language.StartsWith("zh", StringComparison.OrdinalIgnoreCase) ? Chinese ?? English : English;

    public override string ToString() => English;
}
