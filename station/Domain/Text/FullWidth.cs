using System.Text;

namespace Station.Domain;

/// <summary>The wide twins of ASCII's letters, digits and punctuation, which Chinese and Japanese input methods type.</summary>
internal static class FullWidth
{
    public static char Narrow(char each) => each is >= '！' and <= '～' ? (char)(each - '！' + '!') : each;

    public static string Narrow(string text) => Ascii.IsValid(text) ? text : string.Concat(text.Select(Narrow));
}
