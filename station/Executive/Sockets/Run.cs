using System.Collections.Immutable;
using Station.Domain;

namespace Station.Executive;

/// <summary>One run in progress: it takes the steps in order, repeats them where the sequence allows, and keeps the record.</summary>
internal sealed class Run
{
    private static readonly TimeSpan ConnectTimeout = TimeSpan.FromSeconds(60);

    private readonly Sequence sequence;
    private readonly SocketParts socket;
    private readonly JournalQueue records;
    private readonly StopSignal stop;
    private readonly long start;
    private readonly StepRecord[] steps;
    private readonly List<string> faults = [];
    private RunScope scope;
    private Ending? ending;

    public Run(Sequence sequence, Unit unit, Admission admission, SocketParts socket, JournalQueue records, StopSignal stop)
    {
        (this.sequence, this.socket, this.records, this.stop) = (sequence, socket, records, stop);
        start = socket.Clock.GetTimestamp();
        socket.TimeSheet.Begin();
        steps = [.. sequence.Steps.Select(step => step.NotRun())];

        var now = socket.Clock.GetLocalNow();
        now = admission.Earliest > now ? admission.Earliest.Value.ToOffset(now.Offset) : now;
        Record = new()
        {
            Id = Guid.CreateVersion7(now),
            Serial = unit.Serial,
            Lot = unit.Lot,
            Part = unit.Part,
            Operator = unit.Operator,
            Product = sequence.Product,
            Operation = sequence.Operation,
            Station = socket.Station,
            Socket = socket.Name,
            Simulated = socket.Simulated,
            Reference = admission.IsReference,
            Notes = admission.Notes,
            Started = now.AddTicks(-(now.Ticks % TimeSpan.TicksPerMillisecond)),
            Software = Software.Version,
            Sequence = sequence.Source,
            Steps = [.. steps],
        };
        scope = new(socket, Record, ImmutableDictionary<string, Value>.Empty, []);
    }

    public RunRecord Record { get; private set; }

    private Clock Clock => socket.Clock;

    /// <exception cref="StationFaultException">The journal cannot be written.</exception>
    public async Task BeginAsync()
    {
        await socket.Journal.BeginAsync(Record);
        socket.Publish(new RunStarted(Record));
    }

    public async Task<SocketTrigger> ConnectAsync()
    {
        var instruments = Record.Instruments;
        await using var attempt = new Attempt(socket);
        stop.Watch(attempt);
        var outcome = await attempt.RunAsync(
            async () => instruments = await socket.Fixture.ConnectAsync(stop.Trip, attempt.Cancellation), ConnectTimeout);

        if (outcome == Outcome.Finished)
        {
            Record = Record with { Instruments = instruments };
            await WriteAsync(() => socket.Journal.AddInstrumentsAsync(Record.Id, instruments));
        }
        else if (outcome.Verdict != Verdict.Aborted)
        {
            Fault(outcome.Message);
        }

        ending ??= stop.Reason;
        return Trigger();
    }

    public async Task<SocketTrigger> TestAsync()
    {
        foreach (var (position, step) in sequence.Steps.Index().Where(each => each.Item.Phase != Phase.Teardown))
        {
            if ((ending ??= stop.Reason) is not null)
            {
                break;
            }

            await RunStepAsync(position, () => step.Timeout);
        }

        return Trigger();
    }

    /// <summary>Runs every teardown step, whatever became of the one before, until the teardown's own time is up.</summary>
    public async Task<SocketTrigger> TearDownAsync()
    {
        var (began, queued) = (Clock.GetTimestamp(), socket.Queueing.Total);
        TimeSpan Left() => sequence.TeardownTimeout - Clock.GetElapsedTime(began) + (socket.Queueing.Total - queued);

        foreach (var (position, step) in sequence.Steps.Index().Where(each => each.Item.Phase == Phase.Teardown))
        {
            if (Left() <= TimeSpan.Zero)
            {
                Fault($"Teardown ran past its limit of {Duration.Format(sequence.TeardownTimeout)} before step '{step.Name}'.");
                break;
            }

            await RunStepAsync(position, () => TimeSpan.FromTicks(Math.Clamp(Left().Ticks, 0, step.Timeout.Ticks)));
        }

        return SocketTrigger.Done;
    }

    /// <summary>Works out the verdict and flushes it. If that fails the run is an error, which waits in the queue.</summary>
    public async Task EndAsync()
    {
        Fault(stop.Tripped);

        // The write reads Record when it runs, so a later try stores the error that was shown and not the pass that was not.
        Conclude();
        records.Add(() => socket.Journal.EndAsync(Record));
        if (!await records.FlushAsync())
        {
            Fault(records.Fault);
            Conclude();
            socket.Announce(socket.Journal.SetAside(Record));
        }

        void Conclude() => Record = (Record with { Steps = steps }).End(
            ending ?? Ending.Completed,
            Math.Round(Clock.GetElapsedTime(start).TotalSeconds, 6),
            faults.Count == 0 ? null : string.Join(' ', faults));
    }

    /// <summary>Adds a fault of the station that belongs to no step, if there is one.</summary>
    public void Fault(string? message)
    {
        if (message is not null && !faults.Contains(message))
        {
            faults.Add(message);
            ending ??= Ending.Fault;
        }
    }

    private async Task RunStepAsync(int position, Func<TimeSpan> timeout)
    {
        var step = sequence.Steps[position];
        List<StepRecord> earlier = [];
        AttemptResult result;
        do
        {
            result = Skip(step) ?? await AttemptAsync(step, timeout());
            var (record, identity) = (result.Record with { EarlierAttempts = [.. earlier] }, result.Identity);
            steps[position] = record;
            Record = Record with { Identity = Record.Identity.ToImmutableSortedDictionary(StringComparer.Ordinal).SetItems(identity) };
            await FitAsync(result.Components);
            await WriteAsync(() => socket.Journal.AddStepAsync(Record.Id, position, record, identity));
            socket.Publish(new StepFinished(record));
            earlier.Add(result.Record);
        }
        while (earlier.Count <= step.Retries && IsRepeated(step, result.Record.Verdict) && timeout() > TimeSpan.Zero);

        scope = scope.After(result);
        ending ??= result.Outcome.Verdict switch
        {
            Verdict.Aborted => stop.Reason,
            Verdict.Error => Ending.Fault,
            _ when result.Record.Verdict == Verdict.Fail && !step.ContinueOnFailure => Ending.Failure,
            _ => null,
        };
    }

    private async Task FitAsync(IReadOnlyDictionary<string, string> components)
    {
        if (components.Count > 0)
        {
            var all = Record.Components.ToImmutableSortedDictionary(StringComparer.Ordinal).SetItems(components);
            Record = Record with { Components = all };
            await WriteAsync(() => socket.Journal.AddComponentsAsync(Record.Id, components));
        }
    }

    private bool IsRepeated(PlannedStep step, Verdict verdict) =>
        (verdict == Verdict.Error || (verdict == Verdict.Fail && step.RetryOnFailure))
        && (step.Phase == Phase.Teardown || (ending ?? stop.Reason) is null);

    /// <summary>The result of a step that its condition keeps from running, or null if it is to run.</summary>
    private AttemptResult? Skip(PlannedStep step)
    {
        Outcome outcome;
        try
        {
            if (step.Condition?.Invoke(scope.Values) != false)
            {
                return null;
            }

            outcome = new(Verdict.Skipped);
        }
        catch (Exception exception)
        {
            outcome = new(Verdict.Error, $"The condition cannot be evaluated: {Outcome.Of(exception).Message}");
        }

        var record = step.NotRun() with { Verdict = outcome.Verdict, Message = outcome.Message };
        return new(record, outcome, ImmutableDictionary<string, string>.Empty, []);
    }

    private async Task<AttemptResult> AttemptAsync(PlannedStep step, TimeSpan timeout)
    {
        socket.Publish(new StepStarted(step.Name));
        var began = Clock.GetTimestamp();
        await using var attempt = new Attempt(socket);
        if (step.Phase != Phase.Teardown)
        {
            stop.Watch(attempt);
        }

        var context = new StepContext(step, attempt, scope);
        var outcome = await attempt.RunAsync(() => step.Step.RunAsync(context), timeout);
        var result = context.Close(outcome, Clock.GetElapsedTime(began));
        return socket.TimeSheet.Account() is { } spent
            ? result with { Record = result.Record with { Figures = [.. result.Record.Figures, new TimeFigure(step.Name, spent)] } }
            : result;
    }

    private async Task WriteAsync(Func<Task> write)
    {
        if (!await records.WriteAsync(write))
        {
            Fault(records.Fault);
        }
    }

    private SocketTrigger Trigger() => ending switch
    {
        null or Ending.Failure => SocketTrigger.Done,
        Ending.Fault => SocketTrigger.Faulted,
        _ => SocketTrigger.Stopped,
    };
}
