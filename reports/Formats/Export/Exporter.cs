using System.IO.Compression;
using System.Runtime.CompilerServices;
using Station.Db;
using Station.Domain;

namespace Station.Reports;

/// <param name="Existing">Runs whose file was in the folder already, and was left as it is.</param>
/// <param name="Simplified">Runs that would be counted or judged otherwise if the short form of CSV were imported.</param>
internal sealed record Exported(long Runs, long Existing = 0, long Simplified = 0);

/// <summary>Writes the runs that a filter picks, oldest first, holding only a few in memory.</summary>
internal static class Exporter
{
    public static bool IsTable(this FileFormat format) => format is FileFormat.Csv or FileFormat.Xlsx;

    /// <summary>The extension and media type of what <see cref="WriteAsync"/> writes.</summary>
    public static (string Extension, string MediaType) DownloadOf(FileFormat format) => format switch
    {
        FileFormat.Csv => ("csv", "text/csv; charset=utf-8"),
        FileFormat.Xlsx => ("xlsx", "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"),
        _ => ("zip", "application/zip"),
    };

    /// <summary>One table, or a zip archive with a file for each run. The stream need not seek, and is left open.</summary>
    /// <param name="full">Gives CSV the further columns that XLSX always has.</param>
    public static async Task<Exported> WriteAsync(
        Records records, RunFilter filter, FileFormat format, Stream stream, bool full = false, CancellationToken cancellation = default)
    {
        full |= format != FileFormat.Csv;
        var (count, simplified) = (0L, 0L);
        if (format.IsTable())
        {
            var table = format == FileFormat.Csv ? TableFormat.Csv : TableFormat.Xlsx;
            var rows = RunsAsync(cancellation).SelectMany(run => RunRows.Of(run, full));
            await TableWriter.WriteAsync(stream, table, RunRows.Header(full), rows, RunRows.NeedsMark, cancellation);
        }
        else
        {
            await SpooledStream.WriteAsync(stream, ZipAsync, cancellation);
        }

        return new(count, Simplified: simplified);

        async Task ZipAsync(SpooledStream spool)
        {
            using var archive = new ZipArchive(spool, ZipArchiveMode.Create, leaveOpen: true);
            await foreach (var run in RunsAsync(cancellation))
            {
                using (var entry = archive.CreateEntry(NameOf(run, format)).Open())
                {
                    Write(run, format, entry);
                }

                await spool.PassOnAsync(cancellation);
            }
        }

        async IAsyncEnumerable<RunRecord> RunsAsync([EnumeratorCancellation] CancellationToken token)
        {
            await foreach (var run in records.EndedRunsAsync(filter))
            {
                token.ThrowIfCancellationRequested();
                (count, simplified) = (count + 1, simplified + (!full && RunRows.NeedsFull(run) ? 1 : 0));
                yield return run;
            }
        }
    }

    /// <summary>A table goes to one file. The other formats go to a folder, with a file for each run.</summary>
    public static async Task<Exported> SaveAsync(
        Records records, RunFilter filter, FileFormat format, string path, bool overwrite, bool full, CancellationToken cancellation)
    {
        Exported exported = new(0);
        if (format.IsTable())
        {
            await OutputFile.SaveAsync(
                path, overwrite, async file => exported = await WriteAsync(records, filter, format, file, full, cancellation));
            return exported;
        }

        if (File.Exists(path))
        {
            throw new BadInputException($"{path} is a file. For {format.Name()}, --out names a folder, which gets a file for each run.");
        }

        await foreach (var run in records.EndedRunsAsync(filter))
        {
            cancellation.ThrowIfCancellationRequested();
            var file = Path.Combine(path, NameOf(run, format));
            if (File.Exists(file) && !overwrite)
            {
                exported = exported with { Existing = exported.Existing + 1 };
                continue;
            }

            OutputFile.Save(file, overwrite, stream => Write(run, format, stream));
            exported = exported with { Runs = exported.Runs + 1 };
        }

        return exported;
    }

    private static string NameOf(RunRecord run, FileFormat format) =>
        OutputFile.NameOf(run.Serial ?? "no-serial", run.Id, format == FileFormat.Atml ? "xml" : "json");

    private static void Write(RunRecord run, FileFormat format, Stream stream)
    {
        Action<RunRecord, Stream> write = format == FileFormat.Atml ? AtmlWriter.Write : OpenHtfWriter.Write;
        write(run, stream);
    }
}
