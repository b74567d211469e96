using System.Globalization;
using System.Text.RegularExpressions;
using Serilog.Events;
using Serilog.Formatting;
using Serilog.Formatting.Compact;

namespace Station.Hosting;

/// <summary>
/// An event as one line of JSON. Nothing logs a secret on purpose, but a message may quote a program's output or a wrong scan, so
/// whatever looks like one is taken out.
/// </summary>
internal sealed partial class LogLine : ITextFormatter
{
    private readonly RenderedCompactJsonFormatter json = new();

    public void Format(LogEvent logEvent, TextWriter output)
    {
        using var line = new StringWriter(CultureInfo.InvariantCulture);
        json.Format(logEvent, line);
        output.Write(Secret().Replace(line.ToString(), "${before}***"));
    }

    // A password has no known end, so the rest of its line of text goes, as far as the end of the JSON string.
    [GeneratedRegex(
        """(?<before>(password|pwd|psw) *=|postgres(ql)?://)([^"\\]|\\[^n])*|(?<before>station_)[0-9a-f]{48}""",
        RegexOptions.IgnoreCase | RegexOptions.ExplicitCapture | RegexOptions.CultureInvariant)]
    private static partial Regex Secret();
}
