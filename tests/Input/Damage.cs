using System.Text.RegularExpressions;
using CsCheck;

namespace Station.Tests.Input;

/// <summary>Valid inputs with a few random edits, which get further into a parser than noise does. One in ten is noise.</summary>
internal static partial class Damage
{
    private static readonly string[] Awkward =
    [
        "", " ", "\t", "\n", "\r", "\0", "\"", "'", "\\", ",", ":", "[", "]", "{", "}", "(", ")", "<", ">", "&", "*", "#", "%", "=", "-",
        "0", "1", "-1", "255", "256", "65536", "2147483648", "99999999999999999999", "1e308", "1e999", "-1e999", "1e-320", "0.5", "3,3",
        "0012", "1E5", "0x", "0xFFFFFFFF", "NaN", "null", "true", "[]", "{}", "''", "İ", "ı", "光机", "：", "３", "٣", "\u00A0", "\uFEFF",
        "\u2028", "😀", "\uD83D", "0001-01-01T00:00:00+14:00", "9999-12-31T23:59:59-14:00", "\\ud800",
    ];

    private static readonly byte[][] Extremes = [[0], [1], [0x7F], [0x80], [0xFF], [0, 0, 0, 0], [0xFF, 0xFF, 0xFF, 0xFF], [0, 0, 0, 0x80]];

    private static readonly Gen<int> Die = Gen.Int[0, int.MaxValue - 1];

    public static Gen<T> AnyOf<T>(IEnumerable<T> items) =>
        items.ToList() is var all ? Gen.Int[0, all.Count - 1].Select(index => all[index]) : null;

    /// <param name="words">What means something to this parser, besides the words of its samples.</param>
    public static Gen<string> Text(IReadOnlyCollection<string> samples, params IEnumerable<string> words) =>
        Text(AnyOf(samples), words.Concat(samples.SelectMany(Tokens)));

    public static Gen<string> Text(Gen<string> samples, IEnumerable<string> words)
    {
        var word = Gen.Frequency((4, AnyOf(words.Distinct())), (5, AnyOf(Awkward)), (1, Gen.String[0, 2]));
        var edited = Gen.Select(samples, Gen.Select(Gen.Int[0, 9], Die, word).Array[1, 3], (text, edits) => edits.Aggregate(text, Edit));
        return Gen.Frequency((9, edited), (1, word.Array[0, 12].Select(parts => string.Concat(parts))));
    }

    public static Gen<byte[]> Bytes(params IEnumerable<byte[]> samples) =>
        Gen.Select(AnyOf(samples), Edits, (bytes, edit) => edit(bytes));

    public static Gen<Func<byte[], byte[]>> Edits { get; } = Gen.Frequency(
        (9, Gen.Select(Gen.Int[0, 9], Die, Gen.OneOf(AnyOf(Extremes), Gen.Byte.Array[1, 2])).Array[1, 3]
            .Select(edits => (Func<byte[], byte[]>)(bytes => edits.Aggregate(bytes, Edit)))),
        (1, Gen.Byte.Array[0, 40].Select(noise => (Func<byte[], byte[]>)(_ => noise))));

    public static IEnumerable<string> Tokens(string text) => Token().Matches(text).Select(match => match.Value);

    private static string Edit(string text, (int Kind, int Die, string Word) edit)
    {
        var (at, word) = (edit.Die % (text.Length + 1), edit.Word);
        var (from, to) = Token().Match(text, at) is { Success: true } match ? (match.Index, match.Index + match.Length) : (at, at);
        while (from > 0 && from < to && Token().IsMatch(text.AsSpan(from - 1, 1)))
        {
            from--;
        }

        var (start, end) = (text.AsSpan(0, at).LastIndexOf('\n') + 1, text.IndexOf('\n', at) is >= 0 and var next ? next + 1 : text.Length);
        return edit.Kind switch
        {
            0 => text.Insert(at, word),
            1 => text[..at] + word + text[Math.Min(at + 1, text.Length)..],
            2 => text[..start] + text[end..],
            3 => text.Insert(start, text[start..end]),
            4 when edit.Die % 3 == 0 => text[..at],
            _ => text[..from] + word + text[to..],
        };
    }

    private static byte[] Edit(byte[] bytes, (int Kind, int Die, byte[] Bytes) edit)
    {
        // Headers and tables are at the start.
        var at = edit.Die / 2 % (edit.Die % 2 == 0 ? Math.Min(bytes.Length + 1, 140) : bytes.Length + 1);
        return edit.Kind switch
        {
            0 => [.. bytes[..at], .. edit.Bytes, .. bytes[at..]],
            1 => [.. bytes[..at], .. bytes[Math.Min(at + 1, bytes.Length)..]],
            2 when edit.Die % 3 == 0 => bytes[..at],
            _ => [.. bytes[..at], .. edit.Bytes.Take(bytes.Length - at), .. bytes[Math.Min(at + edit.Bytes.Length, bytes.Length)..]],
        };
    }

    [GeneratedRegex(@"[\w.+-]+")]
    private static partial Regex Token();
}
