using System.IO.Enumeration;
using Station.Domain;

namespace Station.Reports;

/// <summary>Finds and opens the files that a user names for import.</summary>
internal static class ImportPaths
{
    private static readonly string[] Extensions = [".csv", ".tsv", ".xlsx", ".json", ".jsonl", ".xml", ".atml"];

    /// <summary>The files below a folder by name, and how many others it holds. A file named alone may end in anything.</summary>
    public static (IReadOnlyList<string> Files, int Others) Find(string path)
    {
        if (!Directory.Exists(path))
        {
            return ([path], 0);
        }

        var everything = new EnumerationOptions { RecurseSubdirectories = true, IgnoreInaccessible = false };
        var all = new FileSystemEnumerable<string>(path, (ref entry) => entry.ToSpecifiedFullPath(), everything)
        {
            ShouldIncludePredicate = (ref entry) => !entry.IsDirectory && entry.FileName is not ['~', '$', ..],
            ShouldRecursePredicate = (ref entry) => !entry.Attributes.HasFlag(FileAttributes.ReparsePoint),
        }.ToLookup(file => Extensions.Contains(Path.GetExtension(file), StringComparer.OrdinalIgnoreCase));
        return all[true].Any() ? ([.. all[true].Order(StringComparer.Ordinal)], all[false].Count()) : ([path], all[false].Count());
    }

    /// <summary>The tester may still be writing to it. A pipe cannot be read twice, so it is copied first.</summary>
    public static FileStream Open(string path)
    {
        if (!File.Exists(path))
        {
            throw new BadInputException(
                Directory.Exists(path) ? $"{path} holds no file that ends in {string.Join(", ", Extensions)}." : $"{path} does not exist.");
        }

        var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
        if (file.CanSeek)
        {
            return file;
        }

        using (file)
        {
            var copy = File.Create(Path.GetTempFileName(), 4096, FileOptions.DeleteOnClose);
            file.CopyTo(copy);
            copy.Position = 0;
            return copy;
        }
    }
}
