using System.Text.Json;
using Station.Db;
using Station.Domain;

namespace Station.Reports;

/// <summary>Reads OpenHTF's JSON test records, of every version that is known.</summary>
internal static class OpenHtfReader
{
    // From 1973, so that seconds are not taken for milliseconds, to the year 2984.
    private const double FirstMillis = 1e11, LastMillis = 3.2e13;

    public static IEnumerable<ImportedRun> Read(ImportFile file) =>
        JsonObjects.Read(file).Select(record => file.At(record.Line, () =>
        {
            try
            {
                return RunOf(record.Json, file);
            }
            catch (InvalidOperationException exception)
            {
                // Half of a surrogate pair, written as an escape, is found only when its text is asked for.
                throw new FormatException(exception.Message, exception);
            }
        }));

    private static ImportedRun RunOf(JsonElement record, ImportFile file)
    {
        if (!record.TryGetProperty("dut_id", out _)
            || record.Number("start_time_millis") is not (> FirstMillis and < LastMillis and var millis))
        {
            throw new FormatException("this is not an OpenHTF record: it needs 'dut_id', and Unix milliseconds in 'start_time_millis'.");
        }

        var started = TimeZoneInfo.ConvertTime(DateTimeOffset.FromUnixTimeMilliseconds((long)millis), file.Options.Zone);
        var (metadata, serial, outcome) = (record.Part("metadata"), record.Text("dut_id"), record.Text("outcome"));
        var own = metadata.Own<RunRecord>();
        var details = record.Items("outcome_details")
            .Select(detail => $"{detail.Text("code")}: {detail.Text("description")}".TrimEnd(':', ' '));
        var run = new ForeignRun(serial == own?.Serial ? serial : ForeignRun.SerialOf(serial), started.DateTime, started.Offset)
        {
            Own = own,
            Lot = metadata.Text("batch_number") ?? metadata.Text("lot"),
            Part = metadata.Text("part_number"),
            Program = metadata.Text("test_name"),
            Version = metadata.Text("test_version"),
            Station = record.Text("station_id"),
            Operator = metadata.Text("operator"),
            Simulated = Words.FlagOf(metadata.Text("simulated") ?? "") == true,
            Seconds = SecondsOf(record),
            Message = string.Join("; ", details) is { Length: > 0 } message ? message : null,
        };
        var (steps, names) = (Attempts.Fold(record.Items("phases").Select(AttemptOf)), new UniqueNames());
        return run.Finish(
            file,
            ForeignRun.RunVerdict(Words.VerdictOf(outcome), outcome),
            own is null ? [.. steps.Select(step => step with { Name = names.Next(step.Name) })] : steps);
    }

    private static (StepRecord, bool IsRepeated) AttemptOf(JsonElement phase)
    {
        var name = phase.Text("name") ?? throw new FormatException("a phase has no 'name'.");
        List<Measurement> measurements = phase.Part("measurements") switch
        {
            { ValueKind: JsonValueKind.Object } all => [.. all.EnumerateObject().Select(each => MeasurementOf(each.Name, each.Value))],
            { ValueKind: JsonValueKind.Undefined } => [],
            _ => throw new FormatException($"'measurements' of the phase {Printable.Quote(name)} is not an object."),
        };
        var (own, result) = (phase.Own<StepRecord>(), phase.Part("result").Part("phase_result"));
        var verdict = phase.Outcome(name) ?? measurements.Select(each => each.Verdict).Aggregate(Verdict.Pass, Severity.Worst);
        var step = own ?? new(name, name, Phase.Steps)
        {
            Seconds = Math.Max(0, SecondsOf(phase)),
            Message = result.Text("exc_type") is { } type ? $"{type} {result.Text("exc_val")}".Trim() : null,
            Notes = phase.Part("attachments") is { ValueKind: JsonValueKind.Object } files
                ? [.. files.EnumerateObject().Select(attachment => $"The attachment {attachment.Name} was not imported.")]
                : [],
        };
        return (
            step with
            {
                Name = name,
                Verdict = Extras.Refine(verdict, own?.Verdict, OpenHtfWriter.PhaseOutcome),
                Measurements = measurements,
            },
            phase.Part("result").Text("phase_result") is OpenHtfWriter.Repeat);
    }

    private static Measurement MeasurementOf(string key, JsonElement json)
    {
        var own = json.Own<MeasurementExtras>();
        var limit = own is null ? Validators.Read(json.Items("validators").Select(each => each.ToString())) : own.Limit;
        var measured = json.Part("measured_value");
        var value = measured.ValueKind switch
        {
            JsonValueKind.Undefined => Value.Missing,
            JsonValueKind.Number => measured.GetDouble(),
            JsonValueKind.True or JsonValueKind.False => measured.GetBoolean(),
            JsonValueKind.String when measured.GetString() is var text =>
                own?.IsText != true && MayBeNumber(text) ? Numbers.Read(text) ?? (Value)text : text,

            // A table, such as a sweep, is kept whole as text.
            _ => (Value)RecordJson.Write(measured),
        };
        var verdict = json.Outcome(key) ?? throw new FormatException($"the measurement {Printable.Quote(key)} has no 'outcome'.");
        var unit = json.Part("units").Text("suffix")
            ?? (json.Part("units").Text("name") is not ("None" or "No dimension") and var name ? name : null);
        return new(json.Text("name") ?? key, value, unit, limit, Extras.Refine(verdict, own?.Verdict, OpenHtfWriter.MeasurementOutcome));

        // JSON has no NaN or infinity, and a range can be told to convert an instrument's reply before it judges it.
        bool MayBeNumber(string? text) =>
            text is "nan" or "inf" or "-inf" or "NaN" or "Infinity" or "-Infinity" || (limit?.Min ?? limit?.Max) is not null;
    }

    private static double SecondsOf(JsonElement json) => (json.Number("end_time_millis") - json.Number("start_time_millis")) / 1000 ?? 0;

    /// <summary>Undefined where it is absent or null.</summary>
    private static JsonElement Part(this JsonElement json, string name) =>
        json.ValueKind == JsonValueKind.Object && json.TryGetProperty(name, out var part) && part.ValueKind != JsonValueKind.Null
            ? part
            : default;

    private static string? Text(this JsonElement json, string name) => json.Part(name).ToString() is { Length: > 0 } text ? text : null;

    private static double? Number(this JsonElement json, string name) => Numbers.Read(json.Text(name));

    private static List<JsonElement> Items(this JsonElement json, string name) => json.Part(name) switch
    {
        { ValueKind: JsonValueKind.Array } items => [.. items.EnumerateArray()],
        { ValueKind: JsonValueKind.Undefined } => [],
        _ => throw new FormatException($"'{name}' is not a list."),
    };

    private static Verdict? Outcome(this JsonElement json, string owner) => json.Text("outcome") is not { } word
        ? null
        : Words.VerdictOf(word)
            ?? throw new FormatException($"{Printable.Quote(owner)} has the unknown outcome {Printable.Quote(word)}.");

    private static T? Own<T>(this JsonElement json) where T : class => Extras.Read<T>(json.Text(OpenHtfWriter.ExtrasKey));
}
