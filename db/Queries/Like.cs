namespace Station.Db;

internal static class Like
{
    /// <summary>Text that stands for itself in a LIKE pattern, in capitals as both databases make them: of ASCII letters only.</summary>
    public static string Capitals(string text) =>
        string.Concat(text.Select(c => c is '%' or '_' or '!' ? $"!{c}" : $"{(char.IsAsciiLetter(c) ? char.ToUpperInvariant(c) : c)}"));
}
