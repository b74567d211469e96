using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using Station.Domain;

namespace Station.Devices;

/// <summary>Explains the lines of supplies and multimeters, in any of the dialects, with short or long keywords.</summary>
internal static partial class ScpiDecoder
{
    private const double Overload = 9e37;

    // The capitals are the short form.
    private static readonly string[] Keywords =
    [
        "VOLTage", "CURRent", "RESistance", "OUTPut", "MEASure", "SYSTem", "ERRor", "REMote", "LOCal", "INSTrument", "NSELect",
        "STATe", "STATus", "SOURce", "LEVel", "IMMediate", "AMPLitude", "SCALar",
    ];

    private static readonly string[] Optional = ["", "SOUR", "LEV", "IMM", "AMPL", "SCAL", "DC", "NEXT"];

    // A query's field holds its reply, and any other command's its argument.
    private static readonly Dictionary<string, (string Name, string? Field)> Commands = new()
    {
        ["*IDN?"] = ("identify", "identity"),
        ["*OPC?"] = ("wait", "done"),
        ["*CLS"] = ("clear-errors", null),
        ["*RST"] = ("reset", null),
        ["SYST:REM"] = ("remote", null),
        ["SYST:LOC"] = ("local", null),
        ["SYST:ERR?"] = ("next-error", "code"),
        ["SYST:STAT?"] = ("read-status", "status"),
        ["INST:NSEL"] = ("select-channel", "channel"),
        ["INST:NSEL?"] = ("read-channel", "channel"),
        ["VOLT"] = ("set-voltage", "volts"),
        ["VOLT?"] = ("read-voltage", "volts"),
        ["CURR"] = ("set-current-limit", "amps"),
        ["CURR?"] = ("read-current-limit", "amps"),
        ["OUTP"] = ("set-output", "on"),
        ["OUTP?"] = ("read-output", "on"),
        ["MEAS:VOLT?"] = ("measure-voltage", "volts"),
        ["MEAS:CURR?"] = ("measure-current", "amps"),
        ["MEAS:RES?"] = ("measure-resistance", "ohms"),
    };

    public static IReadOnlyDictionary<string, string> Units { get; } =
        new Dictionary<string, string> { ["volts"] = "V", ["amps"] = "A", ["ohms"] = "Ω" };

    /// <inheritdoc cref="Decoder"/>
    public static Explanation Explain(byte[] written, byte[] read)
    {
        var (line, fields) = (LineOf(written, "command"), new FieldValues());
        if (Channel().Match(line) is { Success: true } channel)
        {
            fields["channel"] = int.Parse(channel.Groups["number"].Value, CultureInfo.InvariantCulture);
        }

        var words = Channel().Replace(line, "").Split(' ', 2, StringSplitOptions.TrimEntries);
        var (header, argument) = (Shorten(words[0]), words.ElementAtOrDefault(1)?.Trim(' ', ',') ?? "");
        var (name, field) = Commands.TryGetValue(header, out var known) && !line.Contains(';')
            ? known
            : throw new BadInputException($"'{line}' is not one of the SCPI commands that Station sends to supplies and multimeters.");

        var isQuery = header.EndsWith('?');
        if (!isQuery && read is not [])
        {
            throw new BadInputException($"'{line}' is not a query, and has no reply.");
        }

        if (field is not null && (!isQuery || read is not []))
        {
            Add(fields, field, isQuery ? LineOf(read, "reply") : argument);
        }

        return new(name, fields) { Units = Units, ExpectsReply = isQuery };
    }

    private static void Add(FieldValues fields, string field, string text)
    {
        switch (field)
        {
            case "identity" or "status":
                fields[field] = text;
                break;
            case "on" or "done":
                fields[field] = text.ToUpperInvariant() switch
                {
                    "1" or "ON" => true,
                    "0" or "OFF" => false,
                    _ => throw new BadInputException($"'{text}' is none of 1, 0, ON and OFF."),
                };
                break;
            case "code":
                var parts = text.Split([',', ' '], 2);
                (fields[field], fields["text"]) = (Number(parts[0]), parts.ElementAtOrDefault(1)?.Trim(' ', '"') ?? "");
                break;
            case var _ when Math.Abs(Number(text)) >= Overload:
                fields["overload"] = true;
                break;
            default:
                fields[field] = Number(text);
                break;
        }
    }

    private static double Number(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) && !double.IsNaN(number)
            ? number
            : throw new BadInputException($"'{text}' stands where a number should.");

    private static string LineOf(byte[] bytes, string what) =>
        Encoding.Latin1.GetString(bytes) is [.. var text, '\n'] && text.TrimEnd('\r').All(each => each is >= ' ' and <= '~')
            ? text.Trim()
            : throw new BadInputException($"The {what} is not one line of ASCII that ends in LF (0A).");

    private static string Shorten(string header)
    {
        var path = header.TrimEnd('?').ToUpperInvariant().Split(':').Select(word =>
            Keywords.FirstOrDefault(keyword => keyword.Equals(word, StringComparison.OrdinalIgnoreCase)) is { } keyword
                ? string.Concat(keyword.Where(char.IsAsciiLetterUpper))
                : word);
        return string.Join(':', path.Where(word => !Optional.Contains(word))).Replace("OUTP:STAT", "OUTP", StringComparison.Ordinal)
            + (header.EndsWith('?') ? "?" : "");
    }

    /// <summary>Keysight's <c>(@1)</c> and Siglent's <c>CH1</c>.</summary>
    [GeneratedRegex(@"\(@(?<number>[0-9]{1,4})\)|\bCH(?<number>[0-9]{1,4})\b", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Channel();
}
