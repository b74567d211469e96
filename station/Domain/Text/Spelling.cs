namespace Station.Domain;

/// <summary>Finds the name that a user most likely meant.</summary>
internal static class Spelling
{
    private const int MostListed = 24;
    private const int LongestCompared = 100;

    /// <summary>A sentence that offers the nearest valid name, or lists them all when none is near.</summary>
    public static string Suggest(string typed, IEnumerable<string> valid)
    {
        var (names, head) = (valid.Distinct().ToList(), Head(typed));
        var nearest = names.MinBy(name => Distance(head, Head(name)));
        return nearest is null ? "There is none to choose from."
            : Distance(head, Head(nearest)) <= Math.Max(2, typed.Length / 3) || names.Count > MostListed
                ? $"Did you mean '{nearest}'?"
            : $"Choose from: {string.Join(", ", names)}.";
    }

    private static string Head(string name) => FullWidth.Narrow(name[..Math.Min(name.Length, LongestCompared)]).ToUpperInvariant();

    /// <summary>Levenshtein's.</summary>
    private static int Distance(string a, string b)
    {
        var row = Enumerable.Range(0, b.Length + 1).ToArray();
        for (var i = 1; i <= a.Length; i++)
        {
            var diagonal = row[0]++;
            for (var j = 1; j <= b.Length; j++)
            {
                var replace = diagonal + (a[i - 1] == b[j - 1] ? 0 : 1);
                (diagonal, row[j]) = (row[j], Math.Min(replace, Math.Min(row[j], row[j - 1]) + 1));
            }
        }

        return row[^1];
    }
}
