using System.Diagnostics;
using System.Text.Json;
using Dapper;
using Station.Db;

namespace Station.Tests.Faults;

internal enum KillMoment
{
    /// <summary>Before it takes units, so perhaps while it clears up after the last kill.</summary>
    Starting,
    Testing,

    /// <summary>As soon as a verdict is seen.</summary>
    Verdict,

    /// <summary>While a firmware write has left the database with the only copy of the unit's calibration.</summary>
    CalibrationErased,
}

/// <param name="Fraction">How far into its moment the kill comes, from 0 to 1.</param>
internal sealed record Kill(string Command, KillMoment Moment, double Fraction);

/// <summary>One data folder through a series of kills. Each process clears up after the one before, and is then killed.</summary>
internal abstract class KillLane(KillTally tally) : IAsyncDisposable
{
    private readonly Dictionary<Guid, string> verdicts = [];
    private readonly List<RunRecord> cut = [];
    private TimeSpan startUp = TimeSpan.FromSeconds(1);
    private int serials;

    protected KillTally Tally => tally;

    protected abstract ProductFolder Product { get; }

    private DataFolder Data => new(Product.Data);

    public async Task RunAsync(IEnumerable<Kill> kills)
    {
        foreach (var kill in kills)
        {
            using var station = Start(kill.Command);
            var working = kill.Moment == KillMoment.Starting ? null : await WorkAsync(station, kill);
            await Task.Delay(working is null ? kill.Fraction * startUp : TimeSpan.Zero);
            station.Process.Kill();
            await (working ?? Task.CompletedTask);
            tally.Check("kills", await station.EndAsync() is var end && end.ExitCode == 128 + 9, $"it ended by itself. {end.Errors}");
            tally.Count($"kills of {kill.Command}, {this}");
            await JudgeAsync(station, kill);
        }

        using var last = Start("run");
        await RecoverAsync(last);
        await last.EndAsync();
        foreach (var (id, record) in verdicts)
        {
            tally.Check("records unchanged at the end", RecordJson.Write(await new RunFeed(Data).OneAsync(id)) == record, $"{id}");
        }

        await VerifyAsync();
    }

    public abstract ValueTask DisposeAsync();

    protected abstract DrivenStation Start(string command);

    /// <summary>Sets units going, and returns at the moment for the kill.</summary>
    /// <returns>What watches them, until the process dies.</returns>
    protected abstract Task<Task> BeginAsync(DrivenStation station, Kill kill);

    /// <summary>What else must hold of a station that has just cleared up these runs.</summary>
    protected virtual Task JudgeRecoveryAsync(DrivenStation station, IReadOnlyList<RunRecord> interrupted) => Task.CompletedTask;

    protected string NextSerial() => $"LE{26_000_000 + Interlocked.Increment(ref serials)}";

    protected static async Task<TimeSpan> TimeAsync(Func<Task> work)
    {
        var began = Stopwatch.GetTimestamp();
        await work();
        return Stopwatch.GetElapsedTime(began);
    }

    private async Task<Task> WorkAsync(DrivenStation station, Kill kill)
    {
        await RecoverAsync(station);
        return await BeginAsync(station, kill);
    }

    private async Task RecoverAsync(DrivenStation station)
    {
        startUp = await TimeAsync(station.ReadyAsync);

        // `run` clears up only its own socket.
        List<RunRecord> due = [.. cut.Where(run => station is DrivenStation.Served || run.Socket == "A")];
        foreach (var run in due)
        {
            var ended = await Data.AskAsync(connection => connection.ExecuteScalarAsync<string?>(
                "SELECT ended FROM endings JOIN runs ON key = run WHERE id = @id", new { id = run.Id.ToString() }));
            tally.Check("runs closed as interrupted by the next start", ended == "interrupted", $"{run.Serial} is '{ended}'");
            cut.Remove(run);
        }

        await JudgeRecoveryAsync(station, due);
    }

    private async Task JudgeAsync(DrivenStation station, Kill kill)
    {
        string? moment = null;
        foreach (var (serial, shown) in station.Shown.OrderBy(each => each.Key, StringComparer.Ordinal))
        {
            using var records = await Records.OpenAsync(Data);
            var run = (await records.RunsOfAsync(serial, new(TimeZoneInfo.Utc))) is [.., var latest] ? latest : null;
            foreach (var step in shown.FinishedSteps)
            {
                var isStored = run?.Step(step).Verdict is not (null or Verdict.NotRun);
                tally.Check("finished steps shown, and stored", isStored, $"{serial} {step}");
            }

            if (shown.Verdict is { } verdict)
            {
                var stored = verdicts[run?.Id ?? default] = RecordJson.Write(run);
                var isSame = run?.Verdict.Name() == verdict
                    && (shown.Record is not { } record || JsonElement.DeepEquals(record, JsonElement.Parse(stored)));
                tally.Check($"verdicts shown, and stored unchanged: {verdict}", isSame, $"{serial} is stored as {stored}");
            }
            else if (run is { Ended: Ending.Interrupted })
            {
                cut.Add(run);
                moment ??= run.Steps.SkipWhile(step => step.Verdict == Verdict.Pass).FirstOrDefault() is { Verdict: Verdict.NotRun } step
                    ? $"in or just before {step.Name}"
                    : "after the steps, before the verdict was stored";
            }
            else if (run is not null)
            {
                moment ??= "after the verdict was stored, before it was seen";
            }
        }

        tally.Count($"killed {(kill.Moment == KillMoment.Starting ? "while starting" : moment ?? "between units")}");
        await VerifyAsync();
    }

    /// <summary>A first start that is killed early leaves no database, or one with nothing in it yet.</summary>
    private async Task VerifyAsync()
    {
        if (serials > 0)
        {
            var found = await Verification.OfAsync(Data, Data.Database);
            tally.Check("databases verified", found.Ok, string.Join(' ', found.Problems));
        }
    }
}
