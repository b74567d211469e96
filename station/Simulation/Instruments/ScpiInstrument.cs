using System.Globalization;

namespace Station.Simulation;

/// <summary>What SCPI instruments share: lines, header paths, the common commands and the error queue. Only queries answer.</summary>
internal abstract class ScpiInstrument(string model) : ISimulatedInstrument
{
    private const int ErrorQueueSize = 16;

    private readonly LineBuffer input = new();
    private readonly List<string> errors = [];

    protected virtual string NoError => "0,\"No error\"";

    public byte[] Receive(ReadOnlySpan<byte> bytes) => input.Feed(bytes, Answer);

    protected static string Scientific(double value) => value.ToString("+0.00000000E+00;-0.00000000E+00", CultureInfo.InvariantCulture);

    protected static string? Obey(Action action)
    {
        action();
        return null;
    }

    /// <param name="header">As <see cref="ScpiHeader.Shorten"/> leaves it.</param>
    protected virtual string? Execute(string header, string? argument) =>
        WithoutArgument(header) is not { } action ? RefuseHeader()
        : argument is null ? action()
        : Refuse(-108, "Parameter not allowed");

    protected virtual Func<string?>? WithoutArgument(string header) => header switch
    {
        "*IDN?" => () => $"Station,{model},0,1.0",
        "*OPC?" => () => "1",
        "*CLS" => () => Obey(errors.Clear),
        "*RST" or "SYST:REM" or "SYST:LOC" => () => null,
        "SYST:ERR?" => NextError,
        _ => null,
    };

    protected string? WithNumber(string? argument, double least, double most, Func<double, string?> use) =>
        argument is null ? Refuse(-109, "Missing parameter")
        : !double.TryParse(argument, NumberStyles.Float, CultureInfo.InvariantCulture, out var value)
            ? Refuse(-104, "Data type error")
        : value >= least && value <= most ? use(value)
        : Refuse(-222, "Data out of range");

    protected string? RefuseHeader() => Refuse(-113, "Undefined header");

    protected string? Refuse(int code, string text)
    {
        if (errors.Count < ErrorQueueSize)
        {
            errors.Add(string.Create(CultureInfo.InvariantCulture, $"{code},\"{text}\""));
        }
        else
        {
            errors[^1] = "-350,\"Queue overflow\"";
        }

        return null;
    }

    private string? Answer(string line)
    {
        var (replies, path) = (new List<string>(), "");
        foreach (var command in line.Split(';', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries))
        {
            var words = command.Split([' ', '\t'], 2, StringSplitOptions.TrimEntries);

            // After a semicolon, a header carries on from the path of the one before.
            var header = command[0] is ':' or '*' ? words[0] : path + words[0];
            path = command[0] == '*' ? path : header[..(header.LastIndexOf(':') + 1)];
            if (Execute(ScpiHeader.Shorten(header), words.ElementAtOrDefault(1)) is { } reply)
            {
                replies.Add(reply);
            }
        }

        return replies.Count > 0 ? string.Join(';', replies) + "\n" : null;
    }

    private string NextError()
    {
        var oldest = errors.FirstOrDefault(NoError);
        errors.Remove(oldest);
        return oldest;
    }
}
