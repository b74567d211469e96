using Spectre.Console;
using Station.Domain;

namespace Station.Cli;

/// <summary>Text for people: coloured and live on a terminal, plain lines when piped. No user's text is ever read as markup.</summary>
internal sealed class Screen
{
    private const int NoWrapping = 100_000;
    private const string EraseLine = "\r\e[K";

    private readonly TextWriter writer;
    private readonly IAnsiConsole console;
    private bool statusShown;

    private Screen(TextWriter writer, bool redirected)
    {
        this.writer = writer;
        console = AnsiConsole.Create(new()
        {
            Out = new AnsiConsoleOutput(writer),
            Ansi = redirected ? AnsiSupport.No : AnsiSupport.Detect,
            ColorSystem = redirected ? ColorSystemSupport.NoColors : ColorSystemSupport.Detect,
            Enrichment = new() { UseDefaultEnrichers = false },
        });
        IsLive = console.Profile.Capabilities.Ansi;
        Width = console.Profile.Width;
        console.Profile.Width = NoWrapping;
    }

    public static Screen Output => field ??= new(Console.Out, Console.IsOutputRedirected);

    public static Screen Errors => field ??= new(Console.Error, Console.IsErrorRedirected);

    /// <summary>Whether a line can be redrawn.</summary>
    public bool IsLive { get; }

    private int Width { get; }

    public static Span Dim(string text) => new(text, new(decoration: Decoration.Dim));

    public static Span Bold(string text) => new(text, new(decoration: Decoration.Bold));

    public static Span Warning(string text) => new(text, new(Color.Yellow));

    /// <summary>The verdict as a word of fixed width, in its colour.</summary>
    public static Span Word(Verdict verdict) => new($"{verdict.Name().ToUpperInvariant(),-7}", new(ColourOf(verdict)));

    /// <summary>The verdict of a whole run, to be seen across a room.</summary>
    public Span Banner(Verdict verdict) => IsLive
        ? new Span($"  {verdict.Name().ToUpperInvariant()}  ", new(ColourOf(verdict), decoration: Decoration.Bold | Decoration.Invert))
        : verdict.Name().ToUpperInvariant();

    public void Line(params Span[] spans)
    {
        EraseStatus();
        var line = new Paragraph();
        foreach (var span in spans)
        {
            line.Append(Printable(span.Text), span.Style);
        }

        console.Write(line.Append("\n"));
    }

    public void Warn(string message) => Line(Warning(message));

    public void Complain(string message)
    {
        foreach (var line in message.Split(Environment.NewLine))
        {
            Line(new Span(line, new(Color.Red)));
        }
    }

    /// <summary>A line that the next output replaces. It shows only where <see cref="IsLive"/>.</summary>
    public void Status(string text)
    {
        if (IsLive)
        {
            var line = Printable(text);
            while (line.Length > 0 && line.GetCellWidth() >= Width)
            {
                line = line[..^1];
            }

            writer.Write(EraseLine + line);
            statusShown = true;
        }
    }

    public void Table(IReadOnlyList<string> headings, IEnumerable<Span[]> rows)
    {
        List<Span[]> lines = [[.. headings.Select(Bold)], .. rows];
        var widths = headings.Select((_, column) => lines.Max(line => WidthOf(line[column]))).ToList();
        foreach (var line in lines)
        {
            var padded = line[..^1].SelectMany((cell, column) => new[] { cell, new string(' ', widths[column] + 2 - WidthOf(cell)) });
            Line([.. padded, line[^1]]);
        }

        static int WidthOf(Span cell) => Printable(cell.Text).GetCellWidth();
    }

    private static Color ColourOf(Verdict verdict) => verdict switch
    {
        Verdict.Pass => Color.Green,
        Verdict.Fail => Color.Red,
        Verdict.Error or Verdict.Aborted => Color.Yellow,
        _ => Color.Grey,
    };

    // An escape or a line break inside a label or a program's output could forge a verdict.
    private static string Printable(string text) => string.Concat(text.Select(c => char.IsControl(c) ? ' ' : c));

    public void EraseStatus()
    {
        writer.Write(statusShown ? EraseLine : "");
        statusShown = false;
    }
}

/// <summary>Text in one style.</summary>
internal readonly record struct Span(string Text, Style? Style = null)
{
    public static implicit operator Span(string text) => new(text);
}
