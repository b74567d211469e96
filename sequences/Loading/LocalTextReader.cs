using Station.Domain;

namespace Station.Sequences;

internal static class LocalTextReader
{
    /// <summary>Plain text, or <c>{ en: ..., zh: ... }</c>.</summary>
    public static LocalText Read(Setting setting)
    {
        if (!setting.IsMap)
        {
            return new(setting.Text());
        }

        var languages = setting.Map();
        languages.Advice = _ => "The languages are en and zh. Put quotes round text that has a comma.";
        var chinese = languages.Optional("zh")?.Text();
        return new((chinese is null ? languages.Required("en") : languages.Optional("en"))?.Text() ?? chinese!, chinese);
    }
}
