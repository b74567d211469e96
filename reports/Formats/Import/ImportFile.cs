using System.Text;
using System.Text.RegularExpressions;
using Station.Domain;

namespace Station.Reports;

/// <summary>One file being imported. It is read more than once, and collects what the user should be told about that reading.</summary>
internal sealed partial class ImportFile
{
    public const int MaxRunBytes = 64 << 20;
    public const string RunTooLarge = "the run that starts here is larger than the limit of 64 MiB.";

    private const int HeadBytes = 4096, MostNotes = 30;

    private readonly List<string> notes = [];
    private readonly int mark;

    /// <exception cref="BadInputException">It is empty, or of no format that can be imported.</exception>
    public ImportFile(string path, Stream stream, ImportOptions options)
    {
        (Path, Stream, Length, Options) = (path, stream, stream.Length, options);
        var head = new byte[Math.Min(Length, HeadBytes)];
        stream.ReadExactly(head);
        if (head is [(byte)'P', (byte)'K', 3, 4, ..])
        {
            Format = FileFormat.Xlsx;
            return;
        }

        var marked = SavedText.Marked(head);
        mark = marked?.Mark ?? 0;
        var start = Encoding.GetEncoding(marked?.Encoding.CodePage ?? Encoding.Latin1.CodePage).GetString(head.AsSpan(mark)).TrimStart();
        Format = start switch
        {
            _ when head is [0xD0, 0xCF, 0x11, 0xE0, ..] =>
                throw Bad("this is an old or password-protected workbook. Save it as plain XLSX."),
            _ when Length == mark => throw Bad("the file is empty."),
            _ when start.Take(32).Contains('\0') && options.Encoding is null => throw Bad("this is neither text nor an XLSX workbook."),
            ['<', ..] => FileFormat.Atml,
            _ => JsonStart().IsMatch(start) ? FileFormat.Openhtf : FileFormat.Csv,
        };
        TextEncoding = mark > 0 ? marked?.Encoding : options.Encoding ?? marked?.Encoding ?? Declared(start) ?? Guessed();
    }

    public string Path { get; }

    public Stream Stream { get; }

    public long Length { get; }

    public ImportOptions Options { get; }

    public CancellationToken Cancellation { get; init; }

    /// <summary>By its content, whatever its name.</summary>
    public FileFormat Format { get; }

    /// <summary>Null for a workbook.</summary>
    public Encoding? TextEncoding { get; }

    public IReadOnlyList<string> Notes => notes;

    /// <summary>From the start. Only one reading can be in progress.</summary>
    public CheckedText OpenText()
    {
        Stream.Position = mark;
        return new(this, TextEncoding!);
    }

    /// <summary>Finds a run that is too large before a parser has built any of it, which takes several times its bytes.</summary>
    /// <param name="isBoundary">Is given each character in turn, and says whether a run starts or ends there.</param>
    public void CheckRunSizes(Func<char, bool> isBoundary)
    {
        if (Length <= MaxRunBytes)
        {
            return;
        }

        using var text = OpenText();
        var (block, line) = (new char[4096], 1L);
        for (int count; (count = text.Read(block, 0, block.Length)) > 0; Cancellation.ThrowIfCancellationRequested())
        {
            long? boundary = null;
            for (var at = 0; at < count; at++)
            {
                line += block[at] == '\n' ? 1 : 0;
                boundary = isBoundary(block[at]) ? line : boundary;
            }

            if (boundary is { } start)
            {
                text.StartRun(start);
            }
        }
    }

    /// <summary>Each is said once.</summary>
    public void Note(string note)
    {
        if (notes.Count < MostNotes && !notes.Contains(note))
        {
            notes.Add(note);
        }
    }

    public BadInputException Bad(string cause) => new($"{Path}: {cause}");

    public BadInputException Bad(long line, string cause) => new($"{Path}:{line}: {cause}");

    /// <summary>Readers of one value throw <see cref="FormatException"/> with the cause alone. This adds the place.</summary>
    public T At<T>(long line, Func<T> read, string? sheet = null)
    {
        Cancellation.ThrowIfCancellationRequested();
        try
        {
            return read();
        }
        catch (FormatException exception)
        {
            throw Bad(line, sheet is null ? exception.Message : $"in sheet {Printable.Quote(sheet)}, {exception.Message}");
        }
    }

    /// <summary>A file that declares UTF-16 and could be read as ASCII was saved again by an editor, which left the declaration.</summary>
    private Encoding? Declared(string start) => XmlDeclaration().Match(start) is { Success: true, Groups: [_, { Value: var name }] }
        ? SavedText.Named(name) switch
        {
            null => throw Bad(1, $"the encoding {Printable.Quote(name)} is unknown. Name the right one with --encoding."),
            UnicodeEncoding => null,
            var declared => declared,
        }
        : null;

    private Encoding Guessed()
    {
        Stream.Position = 0;
        var encoding = SavedText.Guess(Stream);
        if (encoding is not UTF8Encoding)
        {
            Note($"It is not UTF-8, and was read as {SavedText.NameOf(encoding)}. --encoding names another.");
        }

        return encoding;
    }

    [GeneratedRegex("""^<\?xml[^>]*\sencoding\s*=\s*["']([^"']+)""")]
    private static partial Regex XmlDeclaration();

    [GeneratedRegex(@"^(\{|\[\s*[{\]])")]
    private static partial Regex JsonStart();
}
