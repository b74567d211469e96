using Station.Domain;
using Station.Reports;

namespace Station.Hosting;

/// <summary>Names reports and saves them.</summary>
internal static class ReportFiles
{
    public static string UnitName(string serial, Guid run) => OutputFile.NameOf(serial, run, "pdf");

    public static string YieldName() => FormattableString.Invariant($"yield_{DateTime.Now:yyyy-MM-dd_HHmmss_fff}.pdf");

    public static void WriteUnit(IReadOnlyList<RunRecord> runs, string path, bool overwrite) =>
        OutputFile.Save(path, overwrite, file => UnitReport.Write(runs, file));

    public static Task WriteYieldAsync(Inquiry inquiry, string path, bool overwrite) =>
        OutputFile.SaveAsync(path, overwrite, file => YieldReport.WriteAsync(inquiry, file));
}
