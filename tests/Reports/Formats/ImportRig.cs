using System.Text;
using Station.Db;
using Station.Reports;

namespace Station.Tests.Reports;

/// <summary>A data folder to import into and export from.</summary>
internal sealed class ImportRig : IDisposable
{
    public static readonly ImportOptions Utc = new(TimeZoneInfo.Utc);

    private int saved;

    public TempFolder Files { get; } = new();

    public DataFolder Data => new(Files["data"]);

    /// <summary>How a file reads, with no database.</summary>
    public static (List<RunRecord> Runs, string Notes) Read(byte[] bytes, ImportOptions? options = null)
    {
        var file = new ImportFile("f", new MemoryStream(bytes), options ?? Utc);
        return ([.. Importer.Read(file).Select(each => each.Run)], string.Join('\n', file.Notes));
    }

    public static List<RunRecord> Runs(string text, ImportOptions? options = null) => Read(Encoding.UTF8.GetBytes(text), options).Runs;

    public static string Refusal(string text, ImportOptions? options = null) =>
        Assert.Throws<BadInputException>(() => Runs(text, options)).Message;

    public Task<FileOutcome> ImportTextAsync(string text, ImportOptions? options = null) =>
        ImportAsync(Files.Write($"{++saved}.txt", text), options);

    public async Task<FileOutcome> ImportAsync(string path, ImportOptions? options = null)
    {
        using var store = await ImportStore.OpenAsync(Data);
        return await new Importer(store, options ?? Utc).ImportAsync(path);
    }

    /// <summary>Of a file or a folder, none of which may be refused.</summary>
    public async Task<long> AddedFromAsync(string path)
    {
        var added = 0L;
        foreach (var file in ImportPaths.Find(path).Files)
        {
            var outcome = await ImportAsync(file);
            Assert.True(outcome.Error is null, outcome.Error);
            Assert.DoesNotContain(outcome.Notes, note => note.Contains("differ", StringComparison.Ordinal));
            added += outcome.Added;
        }

        return added;
    }

    public async Task StoreAsync(params RunRecord[] runs)
    {
        using var store = await ImportStore.OpenAsync(Data);
        await store.AddAsync([.. runs.Select(run => new ImportedRun(run, HasOwnId: true))]);
    }

    public async Task<string> ExportAsync(FileFormat format, bool full = false)
    {
        using var records = await Records.OpenAsync(Data);
        var path = Files[$"{++saved}.{format.Name()}"];
        await Exporter.SaveAsync(records, new(TimeZoneInfo.Utc), format, path, overwrite: false, full, CancellationToken.None);
        return path;
    }

    public async Task<List<RunRecord>> StoredAsync()
    {
        using var records = await Records.OpenAsync(Data);
        return await records.EndedRunsAsync(new(TimeZoneInfo.Utc)).ToListAsync();
    }

    public void Dispose() => Files.Dispose();
}
