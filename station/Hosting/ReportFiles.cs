using Station.Db;
using Station.Domain;
using Station.Reports;

namespace Station.Hosting;

/// <summary>Names reports and saves them. A file appears whole or not at all, and replaces another only when told to.</summary>
internal static class ReportFiles
{
    private const int LongestSerial = 40;

    public static string UnitName(string serial, Guid run)
    {
        var safe = serial.Take(LongestSerial).Select((c, at) => char.IsAsciiLetterOrDigit(c) || (c == '-' && at > 0) ? c : '_');
        return $"{string.Concat(safe)}_{run}.pdf";
    }

    public static string YieldName() => FormattableString.Invariant($"yield_{DateTime.Now:yyyy-MM-dd_HHmmss_fff}.pdf");

    public static void WriteUnit(IReadOnlyList<RunRecord> runs, string path, bool overwrite) =>
        Save(path, overwrite, file => UnitReport.Write(runs, file));

    public static async Task WriteYieldAsync(Records records, RunFilter filter, YieldGrouping by, string path, bool overwrite)
    {
        var (units, failures) = (await records.UnitsAsync(filter), await records.FailuresAsync(filter));
        var data = new YieldReportData(filter, await records.AreSimulatedAsync(), DateTimeOffset.Now, by, units, failures);
        Save(path, overwrite, file => YieldReport.Write(data, file));
    }

    private static void Save(string path, bool overwrite, Action<Stream> write)
    {
        if (Directory.Exists(path) || (File.Exists(path) && !overwrite))
        {
            throw new BadInputException($"{path} already exists. Choose another name{(File.Exists(path) ? ", or add --overwrite" : "")}.");
        }

        var partial = $"{path}.{Guid.NewGuid():N}.part";
        try
        {
            Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
            using (var file = File.Create(partial))
            {
                write(file);
            }

            File.Move(partial, path, overwrite);
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new BadInputException($"{path} cannot be written: {exception.Message}", exception);
        }
        finally
        {
            if (File.Exists(partial))
            {
                File.Delete(partial);
            }
        }
    }
}
