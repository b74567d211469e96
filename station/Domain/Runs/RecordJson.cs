using System.Globalization;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace Station.Domain;

/// <summary>How records look as JSON: snake_case keys, enum members by name, and a limit's parts beside its measurement.</summary>
internal static class RecordJson
{
    public const string TimeFormat = "yyyy-MM-dd'T'HH:mm:ss.fffzzz";

    public static JsonSerializerOptions Options { get; } = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
        NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,

        // This JSON is never put inside HTML, and people read it: "°C" should stay "°C".
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
        Converters =
        {
            new JsonStringEnumConverter(JsonNamingPolicy.KebabCaseLower, allowIntegerValues: false),
            new TimeConverter(),
            new ValueConverter(),
            new LimitConverter(),
            new MeasurementConverter(),
        },
    };

    public static string Write<T>(T value) => JsonSerializer.Serialize(value, Options);

    public static T Read<T>(string json) => JsonSerializer.Deserialize<T>(json, Options)!;

    private static void WriteParts(Utf8JsonWriter writer, Limit limit)
    {
        WriteIfSet(writer, "min", limit.Min);
        WriteIfSet(writer, "max", limit.Max);
        WriteIfSet(writer, "min_exclusive", limit.MinExclusive ? true : null);
        WriteIfSet(writer, "max_exclusive", limit.MaxExclusive ? true : null);
        WriteIfSet(writer, "warn_min", limit.WarnMin);
        WriteIfSet(writer, "warn_max", limit.WarnMax);
        WriteIfSet(writer, "equals", limit.EqualTo);
        WriteIfSet(writer, "one_of", limit.OneOf);
        WriteIfSet(writer, "matches", limit.Matches?.ToString());
        WriteIfSet(writer, "ignores_case", limit.IgnoresCase ? true : null);
        WriteIfSet(writer, "not", limit.Not);
        WriteIfSet(writer, "other", limit.Other);
    }

    private static void WriteIfSet(Utf8JsonWriter writer, string name, object? value)
    {
        if (value is not null)
        {
            writer.WritePropertyName(name);
            JsonSerializer.Serialize(writer, value, Options);
        }
    }

    private sealed class TimeConverter : JsonConverter<DateTimeOffset>
    {
        public override DateTimeOffset Read(ref Utf8JsonReader reader, Type type, JsonSerializerOptions options) =>
            reader.GetDateTimeOffset();

        public override void Write(Utf8JsonWriter writer, DateTimeOffset time, JsonSerializerOptions options) =>
            writer.WriteStringValue(time.ToString(TimeFormat, CultureInfo.InvariantCulture));
    }

    /// <summary>JSON has no NaN or infinity, so those go out as the text "NaN", "Infinity" and "-Infinity".</summary>
    private sealed class ValueConverter : JsonConverter<Value>
    {
        public override Value Read(ref Utf8JsonReader reader, Type type, JsonSerializerOptions options) => reader.TokenType switch
        {
            JsonTokenType.Number => reader.GetDouble(),
            JsonTokenType.True or JsonTokenType.False => reader.GetBoolean(),
            JsonTokenType.String or JsonTokenType.Null => reader.GetString(),
            _ => throw new JsonException("A value is a number, text, true, false or null."),
        };

        public override void Write(Utf8JsonWriter writer, Value value, JsonSerializerOptions options) =>
            JsonSerializer.Serialize(writer, value.Number ?? value.Boolean ?? (object?)value.Text, options);
    }

    private sealed class LimitConverter : JsonConverter<Limit>
    {
        public override Limit Read(ref Utf8JsonReader reader, Type type, JsonSerializerOptions options)
        {
            var parts = JsonElement.ParseValue(ref reader);
            T? Part<T>(string name) => parts.TryGetProperty(name, out var part) ? part.Deserialize<T>(options) : default;
            return new()
            {
                Min = Part<double?>("min"),
                Max = Part<double?>("max"),
                MinExclusive = Part<bool>("min_exclusive"),
                MaxExclusive = Part<bool>("max_exclusive"),
                WarnMin = Part<double?>("warn_min"),
                WarnMax = Part<double?>("warn_max"),
                EqualTo = Part<Value?>("equals"),
                OneOf = Part<List<Value>>("one_of"),
                Matches = Part<string>("matches") is { } pattern ? new Pattern(pattern) : null,
                IgnoresCase = Part<bool>("ignores_case"),
                Not = Part<Limit>("not"),
                Other = Part<string>("other"),
            };
        }

        public override void Write(Utf8JsonWriter writer, Limit limit, JsonSerializerOptions options)
        {
            writer.WriteStartObject();
            WriteParts(writer, limit);
            writer.WriteEndObject();
        }
    }

    private sealed class MeasurementConverter : JsonConverter<Measurement>
    {
        public override Measurement Read(ref Utf8JsonReader reader, Type type, JsonSerializerOptions options) =>
            throw new NotSupportedException("Measurements are read from the store, where NaN is not mistaken for text.");

        public override void Write(Utf8JsonWriter writer, Measurement measurement, JsonSerializerOptions options)
        {
            writer.WriteStartObject();
            writer.WriteString("name", measurement.Name);
            WriteIfSet(writer, "value", measurement.Value);
            writer.WriteString("unit", measurement.Unit);
            WriteParts(writer, measurement.Limit ?? new());
            writer.WriteString("verdict", measurement.Verdict.Name());
            WriteIfSet(writer, "warning", measurement.IsWarning ? true : null);
            writer.WriteEndObject();
        }
    }
}
