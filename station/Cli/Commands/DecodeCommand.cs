using System.CommandLine;
using Station.Devices;
using Station.Domain;
using Station.Hosting;
using Station.Links;

namespace Station.Cli;

/// <summary>Explains one exchange, or a whole trace. It opens no link.</summary>
internal static class DecodeCommand
{
    private static readonly Argument<string> Device =
        new("D") { Description = $"One of {string.Join(", ", Tool.All.Select(tool => tool.Name))}." };
    private static readonly Option<string> Written =
        new("--written") { Description = "What was sent, without an I2C address.", HelpName = "HEX" };
    private static readonly Option<string> Read = new("--read") { Description = "What came back.", HelpName = "HEX" };
    private static readonly Option<string> Trace =
        new("--trace") { Description = "Explain every line of this trace.", HelpName = "FILE" };

    public static Command Create()
    {
        var command = new Command("decode", "Explain bytes, or a whole trace.") { Device, Written, Read, Trace };
        command.SetAction(Run);
        return command;
    }

    public static void Print(ParseResult args, Explanation explanation) => args.Print(explanation, screen =>
    {
        screen.Line(Screen.Bold(explanation.Command));
        var width = explanation.Fields.Keys.Select(field => field.Length).DefaultIfEmpty().Max();
        explanation.Fields.Keys.ToList().ForEach(field => screen.Line($"  {field.PadRight(width)}  {explanation.Show(field)}"));
    });

    private static int Run(ParseResult args)
    {
        var tool = Tool.Named(args.GetRequiredValue(Device));
        switch (args.GetValue(Written), args.GetValue(Read), args.GetValue(Trace))
        {
            case (not null, _, null):
                Print(args, tool.CreateDecoder()(Bytes(args, Written), Bytes(args, Read)));
                return ExitCode.Success;
            case (null, null, { } path):
                return ToolSession.AsInput(() => PrintTrace(args, tool, path));
            default:
                throw new BadInputException("Give either --written HEX, with --read HEX if there was a reply, or --trace FILE.");
        }
    }

    private static int PrintTrace(ParseResult args, Tool tool, string path)
    {
        foreach (var (line, time, link, explanation, problem) in tool.CreateTraceDecoder().Decode(TraceReader.Read(path)))
        {
            var fields = explanation?.Fields ?? [];
            args.Print(new { line, Seconds = time.TotalSeconds, link, explanation?.Command, fields, problem }, screen => screen.Line(
                Screen.Dim($"{line,6} {time.TotalSeconds,11:0.000000}  {link,-11}  "),
                Screen.Bold(explanation?.Command ?? "?"),
                string.Concat(WorthShowing(fields).Select(field => $"  {field}={explanation!.Show(field)}")),
                Screen.Warning(problem is null ? "" : $"  ! {problem}")));
        }

        return ExitCode.Success;
    }

    /// <summary>A status is read after every command and has many bits, of which only those that are set are news.</summary>
    private static IEnumerable<string> WorthShowing(FieldValues fields) => fields.Values.Count(value => value.Boolean is not null) > 4
        ? fields.Keys.Where(field => fields[field].Boolean != false)
        : fields.Keys;

    /// <summary>As logic analysers and C sources have them too: <c>AA 01</c>, <c>aa01</c>, <c>AA-01</c>, <c>0xAA, 0x01</c>.</summary>
    private static byte[] Bytes(ParseResult args, Option<string> option) =>
    [
        .. from word in (args.GetValue(option) ?? "").Split([' ', '\t', '\r', '\n', ',', ':', '-', '|'])
           let digits = word is ['0', 'x' or 'X', _, ..] ? word[2..] : word
           from each in digits.Length % 2 == 0 && digits.All(char.IsAsciiHexDigit)
               ? Convert.FromHexString(digits)
               : throw new BadInputException($"'{word}' in {option.Name} is not hex. Write two digits a byte, as in \"AA 01\".")
           select each,
    ];
}
