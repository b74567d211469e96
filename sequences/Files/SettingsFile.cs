using System.Security.Cryptography;
using Station.Domain;

namespace Station.Sequences;

/// <summary>
/// A sequence or station file being read. A bad value is noted and reading goes on, so that the user hears of every problem
/// at once, each with its line. Nothing that was read is used unless there were none.
/// </summary>
internal sealed class SettingsFile
{
    public const int MaxBytes = 8 << 20;
    private const int MaxProblems = 100;
    private const string FullWidthPunctuation = "：，｛｝【】［］“”‘’－";
    private const string OddSpaces = "\u00A0\u3000\u200B";

    private readonly List<(int Line, string Message)> problems = [];
    private readonly List<Settings> opened = [];
    private readonly OrderedDictionary<string, NamedFile> named = [];
    private readonly Lazy<string[]> lines;

    private SettingsFile(string path)
    {
        var bytes = SavedText.ReadBytes(path, MaxBytes);
        Path = path;
        (Text, var guess) = SavedText.Decode(bytes, path);
        Warnings = guess is null ? [] : [guess];
        Sha256 = Convert.ToHexStringLower(SHA256.HashData(bytes));
        lines = new(() => Text.ReplaceLineEndings("\n").Split('\n'));
    }

    public string Path { get; }

    public string Folder => System.IO.Path.GetDirectoryName(System.IO.Path.GetFullPath(Path))!;

    public string Text { get; }

    public string Sha256 { get; }

    /// <summary>The images and pictures that the file has named so far.</summary>
    public IReadOnlyList<SourceFile> NamedFiles => [.. named.Values.Select(file => file.Source)];

    /// <summary>The full path of this file and of each that it has named, with the hash of what was read there.</summary>
    public IReadOnlyList<(string Path, string Sha256)> Hashes =>
        [(System.IO.Path.GetFullPath(Path), Sha256), .. named.Values.Select(file => (file.Path, file.Source.Sha256))];

    /// <summary>What is doubtful, and no reason to refuse the file.</summary>
    public List<string> Warnings { get; }

    public int ProblemCount { get; private set; }

    /// <exception cref="BadInputException">Its message lists the file's problems, one a line.</exception>
    public static T Read<T>(string path, Func<Settings, T> read)
    {
        var file = new SettingsFile(path);
        var root = new YamlReader(file).Read();
        var result = root is YamlMap
            ? read(new Setting(file, "", root.Line, root).Map("the file"))
            : throw file.Fatal(root.Line, "expected lines of 'key: value', with a space after each colon.");
        file.opened.ForEach(settings => settings.ReportUnknownKeys());
        return file.problems.Count == 0 ? result : throw file.Refusal();
    }

    /// <summary>A message with its place in front: <c>sequence.yaml:14: ...</c>.</summary>
    public string At(int line, string message) => $"{Path}:{line}: {message}";

    public void Report(int line, string message)
    {
        ProblemCount++;
        if (!problems.Contains((line, message)))
        {
            problems.Add((line, message));
        }

        if (ProblemCount == MaxProblems)
        {
            throw Fatal(problems.Max(problem => problem.Line), $"reading stopped after {MaxProblems} problems.");
        }
    }

    /// <summary>The exception for a problem that leaves the rest of the file unreadable.</summary>
    public BadInputException Fatal(int line, string message)
    {
        problems.Add((line, message));
        return Refusal();
    }

    /// <summary>Reads a file that this one names, once, so that what was hashed is what is used.</summary>
    public NamedFile ReadNamed(string name, int maxBytes)
    {
        if (!named.TryGetValue(name, out var file))
        {
            var path = System.IO.Path.Combine(Folder, name.Replace('\\', '/'));
            var bytes = SavedText.ReadBytes(path, maxBytes);
            named[name] = file = new(new(name, Convert.ToHexStringLower(SHA256.HashData(bytes)), bytes.Length), path, bytes);
        }

        return file;
    }

    /// <summary>The first line from here on with a character that looks right and is not, or null if none has one.</summary>
    public int? FirstSuspectLine(int from, int count) =>
        Enumerable.Range(from, Math.Min(count, lines.Value.Length)).Where(line => Hint(line) != "").Cast<int?>().FirstOrDefault();

    /// <summary>Has these settings checked for unknown keys once everything is read.</summary>
    public void Track(Settings settings) => opened.Add(settings);

    /// <summary>The exception that lists the problems so far.</summary>
    public BadInputException Refusal() => new(string.Join(
        Environment.NewLine,
        problems.OrderBy(problem => problem.Line).Select(problem => At(problem.Line, problem.Message + Hint(problem.Line)))));

    /// <summary>Names a character that looks right on screen and is not.</summary>
    private string Hint(int line)
    {
        var text = (lines.Value.ElementAtOrDefault(line - 1) ?? "").Split('#')[0];
        return text.TakeWhile(char.IsWhiteSpace).Contains('\t') ? " The line is indented with a tab: use spaces."
            : text.Any(OddSpaces.Contains) ? " The line has a non-breaking or full-width space: retype its spaces."
            : text.FirstOrDefault(FullWidthPunctuation.Contains) is var wide and not '\0'
                ? $" The line has the full-width or curly character '{wide}': retype it with the input method off."
            : "";
    }
}

internal sealed record NamedFile(SourceFile Source, string Path, byte[] Bytes);
