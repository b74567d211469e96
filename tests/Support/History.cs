using System.Text.Json;
using Station.Db;
using Station.Reports;
using Station.Tests.Factory;
using Station.Tests.Reports;

namespace Station.Tests.Support;

/// <summary>A data folder that a test fills with runs, a minute apart, and then asks questions of.</summary>
/// <param name="onServer">Whether the runs are delivered to a server, and the questions put to that.</param>
internal sealed class History(bool onServer = false) : IDisposable
{
    public static readonly DateTimeOffset Start = new(2026, 3, 2, 8, 0, 0, TimeSpan.Zero);

    private readonly TempFolder temp = new();
    private Postgres.Database? database;
    private int minutes;

    public DataFolder Folder => new(temp["station-data"]);

    public string Path => temp.Path;

    /// <summary>A run with one step that measures <c>volts</c>, which must be from 3 to 4 unless another limit is given.</summary>
    public RunRecord Volts(string? serial, Value volts, Limit? limit = null) =>
        Run(serial, SampleRuns.Step("rail", SampleRuns.Measure("volts", volts, "V", limit ?? new() { Min = 3, Max = 4 })));

    public RunRecord Run(string? serial, params StepRecord[] steps)
    {
        var run =
            SampleRuns.Of(steps) with { Id = Guid.NewGuid(), Serial = serial, Simulated = true, Started = Start.AddMinutes(minutes++) };
        return run.End(run.Verdict == Verdict.Fail ? Ending.Failure : Ending.Completed, 30);
    }

    public Task AddAsync(params IEnumerable<RunRecord> runs) => AddAsync(Folder, runs);

    public static async Task AddAsync(DataFolder folder, IEnumerable<RunRecord> runs)
    {
        await using var connection = await folder.OpenAsync();
        await using var transaction = await connection.BeginTransactionAsync();
        var writer = new RunWriter(connection);
        foreach (var run in runs)
        {
            // A sequence is known by its plan as well, and the writer remembers the last one by reference.
            writer.Begin(run with { Sequence = run.Sequence with { } }, "test");
            writer.AddFacts(run.Id, RunWriter.UnitFact, run.Identity);
            writer.AddFacts(run.Id, RunWriter.InstrumentFact, run.Instruments);
            writer.AddFacts(run.Id, RunWriter.ComponentFact, run.Components);
            foreach (var (position, step) in run.Steps.Index().Where(step => step.Item.Verdict != Verdict.NotRun))
            {
                foreach (var attempt in step.EarlierAttempts.Append(step))
                {
                    writer.AddStep(run.Id, position, attempt);
                }
            }

            writer.End(run);
        }

        await transaction.CommitAsync();
    }

    /// <param name="terms">Each as <c>name=value</c>. The zone is UTC.</param>
    public async Task<T> InquireAsync<T>(Func<Inquiry, Task<T>> ask, params string[] terms)
    {
        var given = terms.Append("zone=UTC").Select(term => term.Split('=', 2)).ToLookup(term => term[0], term => term[1]);
        using var records = await Records.OpenAsync(onServer ? await DeliverAsync() : Folder);
        return await ask(new(records, new(name => given[name].FirstOrDefault()))
        {
            LoadSequence = text => Station.Hosting.Setup.LoadSequence(temp.Write("proposed.yaml", text)).Sequence,
        });
    }

    /// <inheritdoc cref="InquireAsync"/>
    public async Task<JsonElement> AskAsync(Topic topic, params string[] terms) =>
        JsonElement.Parse(RecordJson.Write((await InquireAsync(inquiry => inquiry.AnswerAsync(topic), terms)).Json));

    public void Dispose() => temp.Dispose();

    private async Task<IRecordStore> DeliverAsync()
    {
        await Folder.SyncAsync(database ??= await FactoryRig.NewDatabaseAsync());
        return database.As("quality");
    }
}
