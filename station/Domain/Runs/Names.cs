using System.Collections.Frozen;
using System.Text.Json;

namespace Station.Domain;

/// <summary>How enum members are spelled in files, JSON and the database: <c>NotRun</c> is <c>not-run</c>.</summary>
internal static class Names
{
    public static string Name<T>(this T member) where T : struct, Enum => Of<T>.Spellings[member];

    public static T Parse<T>(string name) where T : struct, Enum => Of<T>.Members[name];

    public static IReadOnlyList<string> All<T>() where T : struct, Enum => [.. Enum.GetValues<T>().Select(Name)];

    private static class Of<T> where T : struct, Enum
    {
        public static readonly FrozenDictionary<T, string> Spellings =
            Enum.GetValues<T>()
                .ToFrozenDictionary(member => member, member => JsonNamingPolicy.KebabCaseLower.ConvertName(member.ToString()));

        public static readonly FrozenDictionary<string, T> Members = Spellings.ToFrozenDictionary(pair => pair.Value, pair => pair.Key);
    }
}
