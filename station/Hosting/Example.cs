using System.Security.Cryptography;
using System.Text;
using Station.Domain;
using Station.Sequences;

namespace Station.Hosting;

/// <summary>A family's example product, from sequences/Examples, with its sample images made on the spot.</summary>
internal static class Example
{
    public const string SequenceName = "sequence.yaml";

    /// <returns>The paths that were written.</returns>
    /// <exception cref="BadInputException">One of the files is there already, so none was written.</exception>
    public static IReadOnlyList<string> Write(Family family, string folder)
    {
        var files = Files(family).ToDictionary(file => Path.Combine(folder, file.Key), file => file.Value);
        if (files.Keys.FirstOrDefault(Path.Exists) is { } existing)
        {
            throw new BadInputException($"{existing} already exists, so nothing was written. Choose a new folder.");
        }

        try
        {
            Directory.CreateDirectory(folder);
            foreach (var (path, bytes) in files)
            {
                File.WriteAllBytes(path, bytes);
            }
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new BadInputException($"The folder '{folder}' cannot be written: {exception.Message}", exception);
        }

        return [.. files.Keys];
    }

    private static SortedDictionary<string, byte[]> Files(Family family)
    {
        // A resource is named by its folder and file, with the separator of the system that built it.
        var assembly = typeof(Library).Assembly;
        var files = new SortedDictionary<string, byte[]>(StringComparer.Ordinal);
        foreach (var resource in assembly.GetManifestResourceNames().Where(name => name.Split('/', '\\')[0] == family.Name))
        {
            using var reader = new BinaryReader(assembly.GetManifestResourceStream(resource)!);
            files[resource[(family.Name.Length + 1)..]] = reader.ReadBytes((int)reader.BaseStream.Length);
        }

        var sequence = new StringBuilder(Encoding.UTF8.GetString(files[SequenceName]));
        foreach (var (name, image) in family.SampleImages)
        {
            files[name] = image;
            sequence.Replace($"SHA256-OF-{name}", Convert.ToHexStringLower(SHA256.HashData(image)));
        }

        files[SequenceName] = Encoding.UTF8.GetBytes(sequence.ToString());
        return files;
    }
}
