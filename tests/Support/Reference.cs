namespace Station.Tests.Support;

/// <summary>Published vectors and reference values, which are not part of the repository.</summary>
internal static class Reference
{
    public const string Variable = "STATION_REFERENCE_DATA";

    private static readonly string? Folder = Environment.GetEnvironmentVariable(Variable);

    public static string? WhyMissing => Directory.Exists(Folder) ? null : $"{Variable} does not name the reference data folder.";

    public static string PathOf(string file) => Path.Combine(Folder!, file);

    /// <summary>The rows of a .tsv or .csv file by column name. None of these files quotes a field.</summary>
    public static IReadOnlyList<IReadOnlyDictionary<string, string>> Rows(string file)
    {
        var separator = file.EndsWith(".tsv", StringComparison.Ordinal) ? '\t' : ',';
        var lines =
            File.ReadAllLines(PathOf(file)).Where(line => line.Length > 0).Select(line => line.Split(separator)).ToList();
        return [.. lines.Skip(1).Select(cells => lines[0].Zip(cells).ToDictionary())];
    }
}

/// <summary>A test that reads the reference data, and is reported as skipped without it.</summary>
internal sealed class ReferenceFactAttribute : FactAttribute
{
    public ReferenceFactAttribute() => Skip = Reference.WhyMissing;
}

/// <inheritdoc cref="ReferenceFactAttribute"/>
internal sealed class ReferenceTheoryAttribute : TheoryAttribute
{
    public ReferenceTheoryAttribute() => Skip = Reference.WhyMissing;
}
