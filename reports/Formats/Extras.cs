using System.Text.Json;
using Station.Domain;

namespace Station.Reports;

/// <summary>
/// What a format has no place for travels as Station's own JSON, in the place that it keeps for extensions. On import, the format's
/// own serial, start, verdicts and values count, and this fills in the rest.
/// </summary>
internal static class Extras
{
    private static readonly JsonSerializerOptions Strict = new(RecordJson.Options)
    {
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
        AllowOutOfOrderMetadataProperties = true,
    };

    public static string Of(RunRecord run) => RecordJson.Write(run with { Steps = [] });

    public static string Of(StepRecord step) => RecordJson.Write(step with { Measurements = [], EarlierAttempts = [] });

    public static string Of(Measurement measurement) =>
        RecordJson.Write(new MeasurementExtras(measurement.Verdict, measurement.Limit, measurement.Value.Text is not null));

    /// <exception cref="FormatException">It is not what Station wrote.</exception>
    public static T? Read<T>(string? json) where T : class
    {
        try
        {
            return json is null ? null : JsonSerializer.Deserialize<T>(json, Strict);
        }
        catch (Exception exception)
            when (exception is JsonException or InvalidOperationException or NotSupportedException or BadInputException)
        {
            throw new FormatException($"Station's own details are damaged: {exception.Message}", exception);
        }
    }

    /// <summary>Station's finer verdict, unless the format's own word for it has been changed since.</summary>
    public static Verdict Refine(Verdict native, Verdict? exact, Func<Verdict, string> word) =>
        exact is { } finer && word(finer) == word(native) ? finer : native;
}

/// <param name="IsText">Tells the text "nan" from the number.</param>
internal sealed record MeasurementExtras(Verdict Verdict, Limit? Limit, bool IsText);

/// <summary>What a table's full form says once for each run.</summary>
internal sealed record RunDetails(
    string Version, string? Message, IReadOnlyList<string> Notes, IReadOnlyDictionary<string, string> Identity,
    IReadOnlyDictionary<string, string> Components, IReadOnlyDictionary<string, string> Instruments);
