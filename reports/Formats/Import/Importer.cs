using System.Globalization;
using Station.Db;
using Station.Domain;

namespace Station.Reports;

/// <summary>Reads a file to its end before writing any of it, so that a bad file adds nothing.</summary>
internal sealed class Importer(ImportStore store, ImportOptions options)
{
    private static readonly TimeSpan ClockSlack = TimeSpan.FromMinutes(5);

    /// <summary>Only checks and counts.</summary>
    public bool IsDryRun { get; init; }

    /// <summary>The runs of a file, which can be gone through more than once.</summary>
    public static IEnumerable<ImportedRun> Read(ImportFile file) => file.Format switch
    {
        FileFormat.Openhtf => OpenHtfReader.Read(file),
        FileFormat.Atml => AtmlReader.Read(file),
        FileFormat.Xlsx => new TableReader(file, WorkbookRows.Read(file)).Read(),
        _ => new TableReader(file, CsvRows.Read(file)).Read(),
    };

    /// <param name="progress">Told what is being done to the file, and how far that has got, from 0 to 1.</param>
    /// <exception cref="StationFaultException">The database cannot be written.</exception>
    public async Task<FileOutcome> ImportAsync(
        string path, Action<string, double>? progress = null, CancellationToken cancellation = default)
    {
        try
        {
            using var stream = ImportPaths.Open(path);
            var file = new ImportFile(path, stream, options) { Cancellation = cancellation };
            progress?.Invoke("Reading", 0);
            var runs = Read(file);
            var outcome = await CheckAsync(file, Watched(runs, file, "Checking"));
            outcome = IsDryRun ? outcome : await WriteAsync(file, Watched(runs, file, "Importing"), outcome);
            return outcome with { Notes = file.Notes };
        }
        catch (Exception exception) when (exception is BadInputException or IOException or UnauthorizedAccessException)
        {
            return new(path) { Error = exception is BadInputException ? exception.Message : $"{path} cannot be read: {exception.Message}" };
        }
        catch (OutOfMemoryException)
        {
            return new(path) { Error = $"{path} has a run that does not fit in memory. Import it again with more, to add the rest." };
        }

        IEnumerable<ImportedRun> Watched(IEnumerable<ImportedRun> runs, ImportFile file, string stage)
        {
            foreach (var run in runs)
            {
                progress?.Invoke(stage, (double)file.Stream.Position / file.Length);
                yield return run;
            }
        }
    }

    private async Task<FileOutcome> CheckAsync(ImportFile file, IEnumerable<ImportedRun> runs)
    {
        var (count, withoutSerial, simulated, longest) = (0L, 0L, 0L, 0);
        foreach (var imported in runs)
        {
            count++;
            withoutSerial += imported.Run.Serial is null ? 1 : 0;
            simulated += imported.Run.Simulated ? 1 : 0;
            longest = Math.Max(longest, imported.Rows);

            // Until its time came, it would stand as the unit's latest run over any that is really made.
            if (imported.Run is { Simulated: false } run && run.Started > DateTimeOffset.UtcNow + ClockSlack)
            {
                var started = run.Started.ToString("yyyy-MM-dd HH:mm zzz", CultureInfo.InvariantCulture);
                throw file.Bad($"the run of {run.Serial ?? "no serial"} starts in the future, at {started}. Check --zone and clocks.");
            }
        }

        if (simulated > 0 && simulated < count)
        {
            throw file.Bad("it holds both simulated and real runs, and the two kinds are never mixed. Split it.");
        }

        if (count > 0 && await store.IsSimulatedAsync() is { } stored && stored != simulated > 0)
        {
            throw file.Bad(
                $"its runs are {(stored ? "real" : "simulated")}, {store.Folder.Path} holds {(stored ? "simulated" : "real")} ones, "
                + "and the two kinds are never mixed. Choose another folder with --data.");
        }

        if (longest > ImportStore.LongRunRows && store.IsShared)
        {
            throw file.Bad(
                $"writing its run of {longest} steps and measurements would hold up the station that is using {store.Folder.Path}. "
                + "Import it while that station is closed.");
        }

        if (count == 0 || withoutSerial > 0)
        {
            file.Note(count == 0 ? "It holds no runs." : $"Runs with no serial are kept, but not counted as units: {withoutSerial}.");
        }

        return new(file.Path)
        {
            Format = file.Format,
            Encoding = file.TextEncoding is { } encoding ? SavedText.NameOf(encoding) : null,
            Runs = count,
            WithoutSerial = withoutSerial,
        };
    }

    private async Task<FileOutcome> WriteAsync(ImportFile file, IEnumerable<ImportedRun> runs, FileOutcome outcome)
    {
        var (added, known, differing, first) = (0L, 0L, 0L, (RunRecord?)null);
        try
        {
            foreach (var batch in Batches(runs))
            {
                foreach (var (imported, arrival) in batch.Zip(await store.AddAsync(batch)))
                {
                    (added, known) = arrival == Arrival.Added ? (added + 1, known) : (added, known + 1);
                    differing += arrival == Arrival.Differs ? 1 : 0;
                    first ??= arrival == Arrival.Differs ? imported.Run : null;
                }
            }
        }
        catch (Exception exception) when (exception is OperationCanceledException or BadInputException or IOException)
        {
            var cause = exception is OperationCanceledException ? "the import was stopped" : "it changed or vanished after its check";
            outcome = outcome with { Error = $"{file.Path}: {cause}, with {added} of its runs added. Importing it again adds the rest." };
        }

        await store.FlushAsync();
        if (first is not null)
        {
            file.Note(FormattableString.Invariant($"Runs that differ from the stored ones, which are never changed: {differing}. ")
                + FormattableString.Invariant($"The first is of {first.Serial ?? "no serial"} at {first.Started:yyyy-MM-dd HH:mm:ss}."));
        }

        return outcome with { Added = added, AlreadyStored = known };
    }

    private static IEnumerable<List<ImportedRun>> Batches(IEnumerable<ImportedRun> runs)
    {
        (List<ImportedRun> batch, var rows) = ([], 0);
        foreach (var run in runs)
        {
            batch.Add(run);
            if ((rows += run.Rows) >= ImportStore.BatchRows)
            {
                yield return batch;
                (batch, rows) = ([], 0);
            }
        }

        if (batch is not [])
        {
            yield return batch;
        }
    }
}
