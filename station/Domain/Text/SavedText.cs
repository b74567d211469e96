using System.Text;

namespace Station.Domain;

/// <summary>Reads the files that users save, in whichever encoding their editor chose.</summary>
internal static class SavedText
{
    private static readonly Encoding Utf8 = new UTF8Encoding(false, throwOnInvalidBytes: true);
    private static readonly Encoding Utf16 = new UnicodeEncoding(bigEndian: false, false, throwOnInvalidBytes: true);
    private static readonly Encoding Utf16BigEndian = new UnicodeEncoding(bigEndian: true, false, throwOnInvalidBytes: true);
    private static readonly Encoding Gb18030 = CodePage(54936);
    private static readonly Encoding Windows1252 = CodePage(1252);

    /// <summary>The whole of a file that may be no larger than <paramref name="maxBytes"/>.</summary>
    /// <exception cref="BadInputException">It is missing, unreadable or too large.</exception>
    public static byte[] ReadBytes(string path, int maxBytes)
    {
        try
        {
            using var file = File.OpenRead(path);
            using var content = new MemoryStream();
            var buffer = new byte[64 * 1024];

            // A pipe or a device has no length to go by, so count while reading too.
            var tooLarge = file.CanSeek && file.Length > maxBytes;
            for (int count; !tooLarge && (count = file.Read(buffer)) > 0; tooLarge = content.Length > maxBytes)
            {
                content.Write(buffer, 0, count);
            }

            return tooLarge
                ? throw new BadInputException($"{path} is larger than the limit of {maxBytes >> 20} MiB.")
                : content.ToArray();
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new BadInputException(
                Directory.Exists(path) ? $"{path} is a folder, not a file."
                : File.Exists(path) ? $"{path} cannot be read: {exception.Message}"
                : $"{path} does not exist.",
                exception);
        }
    }

    /// <summary>Goes by a byte-order mark; without one, tries UTF-8, then GB18030, then Windows-1252.</summary>
    /// <returns>The text, and a warning to pass on if its encoding had to be guessed.</returns>
    /// <exception cref="BadInputException">The bytes are not text.</exception>
    public static (string Text, string? Warning) Decode(ReadOnlySpan<byte> bytes, string name)
    {
        (int Mark, Encoding Encoding) marked = bytes switch
        {
            [0xEF, 0xBB, 0xBF, ..] => (3, Utf8),
            [0xFF, 0xFE, ..] => (2, Utf16),
            [0xFE, 0xFF, ..] => (2, Utf16BigEndian),
            [not 0, 0, ..] => (0, Utf16),
            [0, not 0, ..] => (0, Utf16BigEndian),
            _ => (0, Utf8),
        };
        if (TryDecode(marked.Encoding, bytes[marked.Mark..]) is { } text)
        {
            return (text, null);
        }

        var mayGuess = marked == (0, Utf8) && !IsMostlyUtf8(bytes);
        return mayGuess && TryDecode(Gb18030, bytes) is { } chinese && LooksChinese(chinese) ? (chinese, Guessed("GB18030"))
            : mayGuess && TryDecode(Windows1252, bytes) is { } western ? (western, Guessed("Windows-1252"))
            : throw new BadInputException($"{name} is not a text file, or its encoding is damaged or mixed. Save it as UTF-8.");

        string Guessed(string encoding) => $"{name} is not UTF-8, and was read as {encoding}. If its text looks wrong, save it as UTF-8.";
    }

    /// <summary>A few bad bytes among good UTF-8 are damage. Any other encoding would garble all the rest.</summary>
    private static bool IsMostlyUtf8(ReadOnlySpan<byte> bytes)
    {
        var foreign = Encoding.UTF8.GetString(bytes).Where(character => !char.IsAscii(character)).ToList();
        return 2 * foreign.Count(character => character == '\uFFFD') < foreign.Count;
    }

    private static string? TryDecode(Encoding encoding, ReadOnlySpan<byte> bytes)
    {
        try
        {
            return encoding.GetString(bytes) is var text && !text.Contains('\0') ? text : null;
        }
        catch (DecoderFallbackException)
        {
            return null;
        }
    }

    /// <summary>
    /// Windows-1252's "°C" or "µA" is also valid GB18030: a rare character whose second byte is an ASCII letter. Everyday
    /// Chinese has both bytes high, so text counts as Chinese when most of its characters do.
    /// </summary>
    private static bool LooksChinese(string text)
    {
        var foreign = text.EnumerateRunes().Where(rune => !rune.IsAscii).ToList();
        return 2 * foreign.Count(rune => Gb18030.GetBytes(rune.ToString()) is not [_, < 0x80]) > foreign.Count;
    }

    private static Encoding CodePage(int number) =>
        CodePagesEncodingProvider.Instance.GetEncoding(number, EncoderFallback.ReplacementFallback, DecoderFallback.ExceptionFallback)!;
}
