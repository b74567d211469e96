using System.Globalization;

namespace Station.Links;

/// <summary>One transfer in a trace.</summary>
/// <param name="Number">Its line in the file, from 1.</param>
/// <param name="Time">Since its run began.</param>
/// <param name="Content">The fourth column, as written.</param>
/// <param name="Remarks">The further columns.</param>
internal sealed record TraceLine(long Number, TimeSpan Time, string Link, bool IsWrite, string Content, IReadOnlyList<string> Remarks)
{
    public const string PinLink = "pins";

    /// <summary>What stands for the rest of a payload that was left out.</summary>
    public const string Ellipsis = "...";

    private const string FaultMark = "FAULT";
    private const double MostSeconds = 1e9;

    private static readonly string[] Links = ["unit", "flash", "supply", "meter", "colorimeter", PinLink];

    /// <summary>Empty for a pin. Of a shortened payload, the part that was kept.</summary>
    public byte[] Bytes { get; private init; } = [];

    public bool IsShortened { get; private init; }

    /// <summary>How long a shortened payload was, if the line says, as in <c>E2 00 01 02 ... 1025 bytes</c>.</summary>
    public int? FullLength { get; private init; }

    public (string Name, bool IsHigh)? Pin { get; private init; }

    /// <summary>Which chip an SPI transfer selected: the first, unless a remark says <c>chip 1</c>.</summary>
    public int Chip => Remarks is [var first, ..] && first.Split(' ') is ["chip", var number]
        && int.TryParse(number, CultureInfo.InvariantCulture, out var chip) ? chip : 0;

    public bool IsNack => Remarks.Contains("NACK");

    /// <summary>How the link failed in this transfer, if it did.</summary>
    public string? Fault =>
        Remarks.FirstOrDefault(remark => remark.StartsWith(FaultMark, StringComparison.Ordinal))?[FaultMark.Length..].Trim();

    /// <exception cref="FormatException">The text is not a transfer. The message does not say where it stands.</exception>
    public static TraceLine Parse(string text, long number)
    {
        if (text.Split('\t') is not [var time, var link, var direction, var content, .. var remarks])
        {
            throw new FormatException(@"a transfer is seconds, link, W or R, and bytes, with tabs between, as in '0.5\tunit\tW\tD6'.");
        }

        if (!double.TryParse(time, NumberStyles.Float, CultureInfo.InvariantCulture, out var seconds)
            || seconds is not (>= 0 and < MostSeconds))
        {
            throw new FormatException($"'{Brief(time)}' is not a number of seconds, such as 0.5.");
        }

        var line = new TraceLine(
            number,
            TimeSpan.FromTicks((long)Math.Round(seconds * TimeSpan.TicksPerSecond)),
            Links.Contains(link)
                ? link
                : throw new FormatException($"'{Brief(link)}' is not a link. They are: {string.Join(", ", Links)}."),
            direction is "W" or "R" ? direction == "W" : throw new FormatException($"'{Brief(direction)}' is neither W nor R."),
            content.Trim(),
            remarks);
        return link == PinLink ? line.WithPin() : line.WithBytes();
    }

    /// <summary>The start of a text that may be too long for a message.</summary>
    public static string Brief(string text) => text.Length <= 50 ? text : text[..48] + Ellipsis;

    private TraceLine WithPin() => Content is [_, .., '=', '0' or '1']
        ? this with { Pin = (Content[..^2], Content[^1] == '1') }
        : throw new FormatException($"'{Brief(Content)}' is not a pin's level, such as PROJ_ON=1.");

    private TraceLine WithBytes()
    {
        var parts = Content.Split([Ellipsis, "…"], 2, StringSplitOptions.None);
        var bytes = new List<byte>(parts[0].Length / 3 + 1);
        foreach (var range in parts[0].AsSpan().Split(' '))
        {
            if (parts[0].AsSpan(range) is [_, ..] word)
            {
                bytes.Add(word.Length == 2 && byte.TryParse(word, NumberStyles.AllowHexSpecifier, null, out var next)
                    ? next
                    : throw new FormatException($"'{Brief(word.ToString())}' is not a byte. Write two hex digits each, as in AA 01."));
            }
        }

        var isCounted = int.TryParse(parts[^1].Trim().Split(' ')[0], NumberStyles.None, CultureInfo.InvariantCulture, out var length);
        return this with
        {
            Bytes = [.. bytes],
            IsShortened = parts.Length > 1,
            FullLength = parts.Length > 1 && isCounted && length > bytes.Count ? length : null,
        };
    }
}
