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
            if (file is { CanSeek: true, Length: > 0 and var length })
            {
                var bytes = length <= maxBytes ? new byte[length] : throw TooLarge();
                file.ReadExactly(bytes);
                return bytes;
            }

            // A pipe or a device has no length to go by.
            using var content = new MemoryStream();
            var buffer = new byte[64 * 1024];
            for (int count; (count = file.Read(buffer)) > 0;)
            {
                content.Write(content.Length + count <= maxBytes ? buffer : throw TooLarge(), 0, count);
            }

            return content.ToArray();
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new BadInputException(
                Directory.Exists(path) ? $"{path} is a folder, not a file."
                : File.Exists(path) ? $"{path} cannot be read: {exception.Message}"
                : $"{path} does not exist.",
                exception);
        }

        BadInputException TooLarge() =>
            new($"{path} is larger than the limit of {(maxBytes % (1 << 20) == 0 ? $"{maxBytes >> 20} MiB" : $"{maxBytes} bytes")}.");
    }

    /// <returns>The text, and a warning to pass on if its encoding had to be guessed.</returns>
    /// <exception cref="BadInputException">The bytes are not text.</exception>
    public static (string Text, string? Warning) Decode(ReadOnlySpan<byte> bytes, string name)
    {
        var (mark, encoding) = Marked(bytes) ?? (0, Guess(bytes));
        var text = TryDecode(encoding, bytes[mark..])
            ?? throw new BadInputException($"{name} is not a text file, or its encoding is damaged or mixed. Save it as UTF-8.");
        return (text, encoding is UTF8Encoding or UnicodeEncoding
            ? null
            : $"{name} is not UTF-8, and was read as {NameOf(encoding)}. If its text looks wrong, save it as UTF-8.");
    }

    /// <summary>The encoding that a file's first bytes show, and the length of its byte-order mark.</summary>
    public static (int Mark, Encoding Encoding)? Marked(ReadOnlySpan<byte> head) => head switch
    {
        [0xEF, 0xBB, 0xBF, ..] => (3, Utf8),
        [0xFF, 0xFE, ..] => (2, Utf16),
        [0xFE, 0xFF, ..] => (2, Utf16BigEndian),
        [not 0, 0, ..] => (0, Utf16),
        [0, not 0, ..] => (0, Utf16BigEndian),
        _ => null,
    };

    /// <summary>For text with no mark: UTF-8, then GB18030, then Windows-1252.</summary>
    public static Encoding Guess(ReadOnlySpan<byte> bytes) =>
        System.Text.Unicode.Utf8.IsValid(bytes) || IsMostlyUtf8(bytes) ? Utf8
        : TryDecode(Gb18030, bytes) is { } chinese && LooksChinese(chinese) ? Gb18030
        : Windows1252;

    /// <summary>The same for a file of any length, by the megabyte that follows its first byte outside ASCII.</summary>
    public static Encoding Guess(Stream file)
    {
        var buffer = new byte[Math.Min(file.Length + 1, 1 << 20)];
        for (int count; (count = file.Read(buffer)) > 0;)
        {
            if (buffer.AsSpan(0, count).IndexOfAnyInRange((byte)0x80, (byte)0xFF) is >= 0 and var first)
            {
                file.Seek(first - count, SeekOrigin.Current);
                var sample = buffer.AsSpan(0, file.ReadAtLeast(buffer, buffer.Length, throwOnEndOfStream: false));

                // No character of several bytes has one below '0', so the sample can be cut there.
                var whole = sample.Length < buffer.Length ? sample : sample[..(sample.LastIndexOfAnyInRange((byte)0, (byte)'/') + 1)];
                whole.Replace((byte)0, (byte)' ');
                return Guess(whole);
            }
        }

        return Utf8;
    }

    /// <summary>The encoding of this name, which throws on bad bytes. Null if there is none.</summary>
    public static Encoding? Named(string name)
    {
        var (writing, reading) = (EncoderFallback.ReplacementFallback, DecoderFallback.ExceptionFallback);
        try
        {
            return name.Equals("utf8", StringComparison.OrdinalIgnoreCase) ? Utf8
                : CodePagesEncodingProvider.Instance.GetEncoding(name, writing, reading) ?? Encoding.GetEncoding(name, writing, reading);
        }
        catch (Exception exception) when (exception is ArgumentException or NotSupportedException)
        {
            return null;
        }
    }

    public static string NameOf(Encoding encoding) =>
        encoding.WebName.ToUpperInvariant().Replace("WINDOWS", "Windows", StringComparison.Ordinal);

    /// <summary>A few bad bytes among good UTF-8 are damage. Any other encoding would garble all the rest.</summary>
    private static bool IsMostlyUtf8(ReadOnlySpan<byte> bytes)
    {
        var text = Encoding.UTF8.GetString(bytes);
        return 2 * text.AsSpan().Count('\uFFFD') < text.Count(character => !char.IsAscii(character));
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
        var foreign = text.EnumerateRunes().Where(rune => !rune.IsAscii);
        return 2 * foreign.Count(rune => Gb18030.GetBytes(rune.ToString()) is not [_, < 0x80]) > foreign.Count();
    }

    private static Encoding CodePage(int number) =>
        CodePagesEncodingProvider.Instance.GetEncoding(number, EncoderFallback.ReplacementFallback, DecoderFallback.ExceptionFallback)!;
}
