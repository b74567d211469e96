using System.Globalization;
using System.Text;
using Station.Domain;

namespace Station.Devices;

/// <summary>One of the ways in which a CL-200A reports a measurement.</summary>
/// <param name="Values">The names of its three values.</param>
internal sealed record Cl200aReport(string Code, string Name, string Summary, params string[] Values);

/// <summary>Explains a CL-200A's frames.</summary>
internal static class Cl200aDecoder
{
    private const int RequestLength = 8, EchoLength = 4, StatusLength = 4, ValueLength = 6;

    private static readonly string[] Errors =
        ["head-lost-power", "eeprom-fault", "eeprom-fault", "not-held", "over-range", "too-dark", "no-colour-temperature"];

    public static IReadOnlyDictionary<string, string> Units { get; } =
        new Dictionary<string, string> { ["lux"] = "lx", ["cct"] = "K", ["wavelength"] = "nm" };

    public static IReadOnlyList<Cl200aReport> Reports { get; } =
    [
        new("02", "xy", "Illuminance and CIE 1931 x, y.", "lux", "x", "y"),
        new("01", "xyz", "Tristimulus values.", "tristimulus_x", "tristimulus_y", "tristimulus_z"),
        new("03", "uv", "Illuminance and CIE 1976 u', v'.", "lux", "u_prime", "v_prime"),
        new("08", "cct", "Illuminance, correlated colour temperature and Δuv.", "lux", "cct", "duv"),
        new("15", "wavelength", "Illuminance, dominant wavelength and purity.", "lux", "wavelength", "purity"),
    ];

    /// <inheritdoc cref="Decoder"/>
    public static Explanation Explain(byte[] written, byte[] read)
    {
        var request = BodyOf(written, "request", RequestLength);
        var head = int.TryParse(request[..2], NumberStyles.None, CultureInfo.InvariantCulture, out var number)
            ? number
            : throw new BadInputException($"A CL-200A request starts with the number of a head, not '{request[..2]}'.");
        var report = Reports.FirstOrDefault(each => each.Code == request[2..4]);
        var name = request[2..] switch
        {
            "541   " => "pc-mode",
            "551  0" => "hold",
            "4010  " => "ext-mode",
            "4021  " => "trigger",
            _ when report is not null => $"read-{report.Name}",
            _ => throw new BadInputException($"The CL-200A has no known command {request[2..4]} with the parameter '{request[4..]}'."),
        };

        var fields = new FieldValues { ["head"] = head };
        if (read is not [])
        {
            var reply = head != Cl200a.AllHeads
                ? BodyOf(read, "reply", EchoLength + StatusLength + (report is null ? 0 : 3 * ValueLength))
                : throw new BadInputException($"A request to all heads ({Cl200a.AllHeads}) has no reply.");
            if (reply[..EchoLength] != request[..EchoLength])
            {
                throw new BadInputException(
                    $"The reply starts with {reply[..EchoLength]}, so it does not answer {request[..EchoLength]}.");
            }

            AddReply(fields, report, reply[EchoLength..]);
        }

        return new(name, fields) { Units = Units, ExpectsReply = head != Cl200a.AllHeads };
    }

    private static void AddReply(FieldValues fields, Cl200aReport? report, string reply)
    {
        foreach (var (index, name) in (report?.Values ?? []).Index())
        {
            var text = reply.Substring(StatusLength + index * ValueLength, ValueLength);
            fields[name] = Cl200aFrame.Number(text) ?? throw new BadInputException($"The reply has '{text}' in place of a number.");
        }

        var (state, error, range, battery) = (reply[0], reply[1], reply[2], reply[3]);
        fields["error"] = error switch { ' ' => "none", >= '1' and <= '7' => Errors[error - '1'], _ => $"unknown-{error}" };
        if (report is not null)
        {
            fields["range"] = range switch
            {
                '0' => "none-yet",
                >= '1' and <= '4' => "settled",
                '6' => "changing",
                _ => $"unknown-{range}",
            };
            fields["battery"] = battery switch { '0' => "good", '1' => "low", _ => $"unknown-{battery}" };
            fields["valid"] = (state, range, battery) is ('1' or '5', >= '1' and <= '4', '0')
                && (error == ' ' || (error == '7' && !report.Values.Contains("cct")));
        }
    }

    private static string BodyOf(byte[] bytes, string what, int length)
    {
        var frame = Encoding.Latin1.GetString(bytes);
        if (frame is not ['\x02', .. var body, '\x03', _, _, '\r', '\n'])
        {
            throw new BadInputException($"The {what} is not a CL-200A frame: STX (02), a body, ETX (03), two check digits, CR and LF.");
        }

        return body.Length != length ? throw new BadInputException($"The body of the {what} has {length} characters, not {body.Length}.")
            : Cl200aFrame.Unwrap(frame) ?? throw new BadInputException(
                $"The checksum of the {what} is {frame[^4..^2]}, "
                + $"but its body gives {Encoding.ASCII.GetString(Cl200aFrame.Wrap(body)[^4..^2])}.");
    }
}
