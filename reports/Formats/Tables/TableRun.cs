using System.Globalization;
using Station.Db;
using Station.Domain;

namespace Station.Reports;

/// <summary>Collects the rows of one run. Its lot, station and the like come from the first row that has them.</summary>
internal sealed class TableRun(ImportFile file, ForeignRun key, DataRow first, CellValues values, IReadOnlyCollection<DateOrder> orders)
{
    private readonly List<Draft> steps = [];
    private readonly Dictionary<string, Draft> stepsByName = [];
    private readonly Dictionary<Role, string> said = [];
    private readonly HashSet<Verdict> verdicts = [];
    private readonly HashSet<string> wideRows = [];
    private readonly List<string> notes = [];
    private long characters;
    private bool simulated, hasGap;

    public DataRow First { get; } = first;

    public void Add(DataRow data)
    {
        if ((characters += data.Row.Size) > ImportFile.MaxRunBytes)
        {
            throw file.Bad(First.Row.Line, ImportFile.RunTooLarge);
        }

        for (var role = Role.Finished; role <= Role.RunDetails; role++)
        {
            if (data.Text(role) is { } text)
            {
                said.TryAdd(role, text);
            }
        }

        simulated |= Flag(data.Text(Role.Simulated));
        var verdict = VerdictOf(data, Role.Verdict);
        verdicts.UnionWith(verdict is null ? [] : [verdict.Value]);
        if (data.Wide is { } wide)
        {
            AddColumns(data, wide);
        }
        else if ((data.Text(Role.Step) ?? data.Text(Role.Measurement) ?? NameOfValue(data)) is { } step)
        {
            AddRow(data, step, verdict);
        }
    }

    public ImportedRun Finish()
    {
        // A verdict that changes from row to row is each row's own, and the run's is the worst of them.
        List<StepRecord> records = [.. steps.Select(step => step.Finish(byRow: verdicts.Count > 1))];
        var verdict = First.Columns.Has(Role.Verdict) ? Recorded() : WorkedOut(records);
        if (verdict == Verdict.Pass && records.Any(step => step.Verdict == Verdict.Fail))
        {
            file.Note("It records a pass for runs in which a step failed or a value is outside its limits. Their verdict was kept.");
        }

        var details = Extras.Read<RunDetails>(Said(Role.RunDetails));
        var run = key with
        {
            Lot = Said(Role.Lot),
            Product = Said(Role.Product),
            Operation = Said(Role.Operation),
            Part = Said(Role.Part),
            Version = details?.Version,
            Station = Said(Role.Station),
            Socket = Said(Role.Socket),
            Operator = Said(Role.Operator),
            Simulated = simulated,
            Seconds = Seconds(),
            Message = details?.Message,
        };
        return run.Finish(file, verdict, records, record => record with
        {
            Reference = Flag(Said(Role.Reference)),
            Ended = Said(Role.Ended) is { } ended && Names.All<Ending>().Contains(ended) ? Names.Parse<Ending>(ended) : record.Ended,
            Notes = details?.Notes ?? notes,
            Identity = details?.Identity
                ?? (Said(Role.Firmware) is { } firmware ? new Dictionary<string, string> { ["firmware"] = firmware } : record.Identity),
            Components = details?.Components ?? record.Components,
            Instruments = details?.Instruments ?? record.Instruments,
        });
    }

    private static string? NameOfValue(DataRow data) =>
        data.Text(Role.Value) is null ? null : Headings.Split(data.Columns.Names[data.Columns.PlaceOf(Role.Value)]).Name;

    private static bool Flag(string? text) =>
        text is not null && (Words.FlagOf(text) ?? throw new FormatException($"{Printable.Quote(text)} is neither true nor false."));

    private string? Said(Role role) => said.GetValueOrDefault(role);

    private Verdict? VerdictOf(DataRow data, Role role) => data.Text(role) is not { } word ? null
        : file.Options.Verdicts.TryGetValue(word, out var told) ? told
        : Words.IsPlaceholder(word) ? null
        : Words.VerdictOf(word) ?? throw new FormatException(
            $"{Printable.Quote(word)} in the column {Printable.Quote(data.Columns.Names[data.Columns.PlaceOf(role)])} "
            + "is not a known verdict. Say what it means with --verdict WORD=pass, fail, error or aborted.");

    /// <summary>A row that repeats an earlier one, as in logs that overlap, adds nothing.</summary>
    private void AddColumns(DataRow data, WideColumns wide)
    {
        if (!wideRows.Add(string.Join('\n', wide.NumberCells(data.Row).Select(cell => cell.Text))) && verdicts.Count < 2)
        {
            return;
        }

        if (!ReferenceEquals(data, First))
        {
            file.Note(
                $"Line {data.Row.Line} has the serial and start of line {First.Row.Line}, so they are one run, with the worse verdict.");
        }

        notes.AddRange(wide.NotesOf(data.Row));
        foreach (var (step, hasLimit) in wide.StepsOf(data.Row, values))
        {
            hasGap |= hasLimit && step.Verdict == Verdict.NotRun;
            steps.Add(new(step));
        }
    }

    private void AddRow(DataRow data, string step, Verdict? ofRow)
    {
        var name = data.Text(Role.Measurement) ?? (data.Text(Role.Value) is null ? null : step);

        // Station's own rows are in order, and two of its steps may share a name.
        var draft = !data.Columns.IsOwn ? stepsByName.GetValueOrDefault(step)
            : name is not null && steps is [.., { Rows.Count: > 0 } last] && last.Step.Name == step ? last
            : null;
        if (draft is null)
        {
            steps.Add(stepsByName[step] = draft = new(new(step, step, Phase.Steps)));
        }

        var own = VerdictOf(data, Role.MeasurementVerdict);
        if ((VerdictOf(data, Role.StepVerdict) ?? (name is null ? own : null)) is { } ofStep)
        {
            draft.Recorded = Severity.Worst(draft.Recorded ?? ofStep, ofStep);
        }

        if (name is null)
        {
            draft.OfRow = ofRow;
            return;
        }

        var unit = data.Text(Role.Unit) ?? data.Columns.UnitOf(Role.Value);
        var value = data.Text(Role.ValueType) is "text" ? data[Role.Value].Text : values.Read(data[Role.Value], unit);
        var limit = Extras.Read<Limit>(data.Text(Role.Limit)) ?? values.LimitOf(data[Role.Min], data[Role.Max], unit);
        hasGap |= limit is not null && value.IsMissing;
        var measurement = own is { } recorded ? new(name, value, unit, limit, recorded) : values.Measure(name, value, unit, limit);
        draft.Rows.Add((measurement, own ?? ofRow));
    }

    private Verdict Recorded() => verdicts.Count == 0
        ? throw new FormatException("the run has no verdict. Fill it in, or delete the row.")
        : ForeignRun.RunVerdict(verdicts.Aggregate(Severity.Worst), Said(Role.Verdict));

    /// <summary>As for a tested run, it takes something judged to pass, and a value for every limit.</summary>
    private Verdict WorkedOut(List<StepRecord> records)
    {
        var worst = records.Select(step => step.Verdict).Append(hasGap ? Verdict.Aborted : Verdict.Pass).Aggregate(Severity.Worst);
        file.Note("It has no verdict column, so each run was judged by its limits. --column verdict=HEADING names one.");
        return worst != Verdict.Pass || records.Any(step => step.Measurements.Any(each => each.IsJudged))
            ? worst
            : throw new FormatException(
                "the table has no verdict column, and no limits to judge this run by. Add --column verdict=HEADING.");
    }

    /// <summary>A duration that cannot be read is not worth refusing a result for.</summary>
    private double Seconds()
    {
        try
        {
            return (Said(Role.Seconds), Said(Role.Finished)) switch
            {
                ({ } span, _) when span.Count(each => each == ':') == 2 => TimeSpan.Parse(span, CultureInfo.InvariantCulture).TotalSeconds,
                ({ } span, _) => (Numbers.Read(span.Replace(',', '.')) ?? throw new FormatException())
                    * First.Columns.UnitOf(Role.Seconds) switch { "ms" => 0.001, "min" => 60, _ => 1 },
                (_, { } text) when WrittenTime.Read(text) is var end =>
                    (end.Local(orders) - key.Local - (end.Offset - key.Offset ?? TimeSpan.Zero)).TotalSeconds,
                _ => 0,
            };
        }
        catch (Exception exception) when (exception is FormatException or OverflowException)
        {
            file.Note("Some of its durations or end times could not be read, and were stored as 0 s.");
            return 0;
        }
    }

    private sealed record Draft(StepRecord Step)
    {
        /// <summary>Each measurement, with the verdict in its row.</summary>
        public List<(Measurement Measurement, Verdict? OfRow)> Rows { get; } = [];

        /// <summary>From a column of the step's own.</summary>
        public Verdict? Recorded { get; set; }

        /// <summary>From a row that has the step and no measurement.</summary>
        public Verdict? OfRow { get; set; }

        public StepRecord Finish(bool byRow)
        {
            List<Measurement> all =
                [.. Step.Measurements, .. Rows.Select(
                    row => byRow && row.OfRow is { } own ? row.Measurement with { Verdict = own } : row.Measurement)];
            var worst = all.Select(each => each.Verdict).Append(OfRow ?? Step.Verdict).Aggregate(Severity.Worst);
            return Step with { Measurements = all, Verdict = Recorded ?? worst };
        }
    }
}
