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
    private const int MaxProblems = 100, LongestMessage = 800;

    private readonly List<(int Line, string Message)> problems = [];
    private readonly List<Settings> opened = [];
    private readonly OrderedDictionary<string, NamedFile> named = [];
    private readonly List<string> warnings;

    private SettingsFile(string path, byte[] bytes)
    {
        Path = path;
        (Text, var guess) = SavedText.Decode(bytes, path);
        warnings = guess is null ? [] : [guess];
        Sha256 = Convert.ToHexStringLower(SHA256.HashData(bytes));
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
    public IReadOnlyList<string> Warnings => warnings;

    public int ProblemCount { get; private set; }

    /// <summary>For a <see cref="Probe"/>, which stands in no file.</summary>
    public static SettingsFile Blank() => new("blank.yaml", []);

    /// <exception cref="BadInputException">Its message lists the file's problems, one a line.</exception>
    public static T Read<T>(string path, Func<Settings, T> read)
    {
        var file = new SettingsFile(path, SavedText.ReadBytes(path, MaxBytes));
        var root = new YamlReader(file).Read();
        var result = root is YamlMap
            ? read(new Setting(file, "", root.Line, root).Map("the file"))
            : throw file.Fatal(root.Line, "expected lines of 'key: value', with a space after each colon.");
        file.opened.ForEach(settings => settings.ReportUnknownKeys());
        return file.problems.Count == 0 ? result : throw file.Refusal();
    }

    /// <summary>A message with its place in front: <c>sequence.yaml:14: ...</c>.</summary>
    public string At(int line, string message) => $"{Path}:{line}: {Shortened(message)}";

    public void Warn(int line, string message)
    {
        if (warnings.Count < MaxProblems)
        {
            warnings.Add(At(line, message));
        }
    }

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

    /// <summary>Has these settings checked for unknown keys once everything is read.</summary>
    public void Track(Settings settings) => opened.Add(settings);

    /// <summary>The exception that lists the problems so far.</summary>
    public BadInputException Refusal()
    {
        var lines = problems.Select(problem => problem.Line).ToHashSet();
        var hints = Lookalikes.In(Text).Where(each => lines.Contains(each.Line)).ToDictionary();
        return new(string.Join(
            Environment.NewLine,
            problems.OrderBy(problem => problem.Line)
                .Select(problem => $"{At(problem.Line, problem.Message)} {hints.GetValueOrDefault(problem.Line)}".TrimEnd())));
    }

    /// <summary>A message that quotes a long value has its place at the start and its cure at the end.</summary>
    private static string Shortened(string message) =>
        message.Length > LongestMessage ? $"{message[..(LongestMessage / 2)]}…{message[^(LongestMessage / 2)..]}" : message;
}
