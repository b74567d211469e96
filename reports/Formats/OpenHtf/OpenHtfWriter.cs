using System.Text.Json;
using System.Text.Json.Nodes;
using Station.Domain;

namespace Station.Reports;

/// <summary>A run as an OpenHTF test record: each attempt at a step is a phase.</summary>
internal static class OpenHtfWriter
{
    /// <summary>The key of <see cref="Extras"/> in the metadata, in a phase and in a measurement.</summary>
    public const string ExtrasKey = "station_record";

    public const string NoSerial = "UNKNOWN_DUT", Repeat = "REPEAT";

    private static readonly JsonSerializerOptions Indented = new(RecordJson.Options) { WriteIndented = true, NewLine = "\n" };

    public static string PhaseOutcome(Verdict verdict) => verdict switch
    {
        Verdict.Pass => "PASS",
        Verdict.Fail => "FAIL",
        Verdict.Error or Verdict.Aborted => "ERROR",
        _ => "SKIP",
    };

    public static string MeasurementOutcome(Verdict verdict) => verdict is Verdict.Pass or Verdict.Fail ? PhaseOutcome(verdict) : "UNSET";

    public static void Write(RunRecord run, Stream stream)
    {
        var noCode = new { name = "", docstring = (string?)null, sourcecode = "" };
        JsonSerializer.Serialize(
            stream,
            new
            {
                dut_id = run.Serial ?? NoSerial,
                station_id = run.Station,
                start_time_millis = Millis(run, 0),
                end_time_millis = Millis(run, run.Seconds),
                outcome = run.Verdict.Name().ToUpperInvariant(),
                outcome_details = new[] { new { code = run.Ended?.Name(), description = run.Message } }.Where(_ => run.Message is not null),
                marginal = run.Steps.Any(IsMarginal),
                code_info = noCode,
                metadata = new
                {
                    test_name = run.Product,
                    test_version = run.Sequence.Version,
                    part_number = run.Part ?? run.Product,
                    batch_number = run.Lot,
                    simulated = run.Simulated,
                    config = new { station_id = run.Station },
                    station_record = JsonNode.Parse(Extras.Of(run)),
                },
                phases = Attempts.Of(run).Select((attempt, number) => new
                {
                    name = attempt.Step.Name,
                    descriptor_id = number,
                    codeinfo = noCode,
                    start_time_millis = Millis(run, attempt.From),
                    end_time_millis = Millis(run, attempt.From + attempt.Step.Seconds),
                    outcome = PhaseOutcome(attempt.Step.Verdict),
                    result = new { phase_result = attempt.IsRepeated ? Repeat : "CONTINUE" },
                    marginal = IsMarginal(attempt.Step),
                    measurements = MeasurementsOf(attempt.Step),
                    attachments = new { },
                    station_record = JsonNode.Parse(Extras.Of(attempt.Step)),
                }),
                subtests = Array.Empty<object>(),
                branches = Array.Empty<object>(),
                diagnosers = Array.Empty<object>(),
                diagnoses = Array.Empty<object>(),
                log_records = Array.Empty<object>(),
            },
            Indented);
    }

    private static long Millis(RunRecord run, double seconds) => run.Started.ToUnixTimeMilliseconds() + (long)Math.Round(seconds * 1000);

    private static bool IsMarginal(StepRecord step) => step.Measurements.Any(measurement => measurement.IsWarning);

    private static JsonObject MeasurementsOf(StepRecord step)
    {
        var (measurements, keys) = (new JsonObject(), new UniqueNames());
        foreach (var measurement in step.Measurements)
        {
            var json = new JsonObject { ["name"] = measurement.Name, ["outcome"] = MeasurementOutcome(measurement.Verdict) };
            if (measurement.Limit is { } limit)
            {
                json["validators"] = new JsonArray([.. Validators.Write(limit).Select(text => JsonValue.Create(text))]);
            }

            if (measurement.Unit is { } unit)
            {
                json["units"] = new JsonObject { ["name"] = unit, ["code"] = null, ["suffix"] = unit };
            }

            if (!measurement.Value.IsMissing)
            {
                json["measured_value"] = JsonNode.Parse(RecordJson.Write(measurement.Value));
            }

            json[ExtrasKey] = JsonNode.Parse(Extras.Of(measurement));
            measurements[keys.Next(measurement.Name)] = json;
        }

        return measurements;
    }
}
