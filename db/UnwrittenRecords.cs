using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization;
using Station.Domain;

namespace Station.Db;

/// <summary>Results that were shown and that the database refused. Each waits in a JSON file until the database has it.</summary>
internal sealed class UnwrittenRecords(DataFolder folder)
{
    // Enough for a record from each of eight sockets.
    private const int SpareBytes = 1 << 20;

    private static readonly JsonSerializerOptions Reading = ReadingOptions();

    private string Spare => Path.Combine(folder.Unwritten, "spare");

    /// <summary>Takes some room now, to be given up when the disk is full.</summary>
    public void Reserve() => Try(() =>
    {
        Directory.CreateDirectory(folder.Unwritten);
        if (!File.Exists(Spare))
        {
            File.OpenHandle(Spare, FileMode.CreateNew, FileAccess.Write, preallocationSize: SpareBytes).Dispose();
        }
    });

    /// <returns>A sentence that says where the record now is.</returns>
    public string Save(RunRecord run)
    {
        var json = RecordJson.Write(run);
        Try(() => File.Delete(Spare));
        return PathsOf(run.Id).FirstOrDefault(path => Try(() => Write(path, json))) is { } saved
            ? $"The result of {run.Serial} is saved in {saved}, and goes into the database as soon as that can be written."
            : $"The result of {run.Serial} could be saved nowhere, so here it is: {json}";
    }

    public bool Holds(Guid run) => PathsOf(run).Any(File.Exists);

    /// <summary>Anyone may write to the temporary folder, so only the files of known runs are read there. None is ever a pass.</summary>
    /// <exception cref="StationFaultException">A file is damaged.</exception>
    public IEnumerable<RunRecord> Read(IEnumerable<Guid> known) =>
        (Directory.Exists(folder.Unwritten) ? Directory.GetFiles(folder.Unwritten, "*.json") : [])
            .Union(known.SelectMany(PathsOf).Where(File.Exists))
            .Select(Read).Where(run => run is { Ended: not null, Verdict: not Verdict.Pass });

    public void Forget(Guid run)
    {
        PathsOf(run).ToList().ForEach(path => Try(() => File.Delete(path)));
        Reserve();
    }

    private static RunRecord Read(string path)
    {
        try
        {
            return JsonSerializer.Deserialize<RunRecord>(File.ReadAllBytes(path), Reading) ?? throw new JsonException("It is null.");
        }
        catch (Exception exception) when (exception is JsonException or KeyNotFoundException or InvalidOperationException)
        {
            throw new StationFaultException($"{path} is not a record: {exception.Message} Move it to another folder.", exception);
        }
    }

    private static void Write(string path, string json)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        using (var file = File.OpenHandle($"{path}.part", FileMode.Create, FileAccess.Write))
        {
            RandomAccess.Write(file, Encoding.UTF8.GetBytes(json), 0);
            RandomAccess.FlushToDisk(file);
        }

        File.Move($"{path}.part", path);
    }

    private static bool Try(Action work)
    {
        try
        {
            work();
            return true;
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException or ArgumentOutOfRangeException)
        {
            // The last of these is how .NET reports a limit on the size of files.
            return false;
        }
    }

    private static JsonSerializerOptions ReadingOptions()
    {
        var options = new JsonSerializerOptions(RecordJson.Options);
        options.Converters.Insert(0, new MeasurementReader());
        return options;
    }

    private string[] PathsOf(Guid run) =>
        [Path.Combine(folder.Unwritten, $"{run}.json"), Path.Combine(Path.GetTempPath(), $"station-unwritten-{run}.json")];

    /// <summary>JSON spells NaN and the infinities as text. They never pass, so where that text failed it is read as a number.</summary>
    private sealed class MeasurementReader : JsonConverter<Measurement>
    {
        public override Measurement Read(ref Utf8JsonReader reader, Type type, JsonSerializerOptions options)
        {
            var parts = JsonElement.ParseValue(ref reader);
            var (verdict, limit) = (parts.GetProperty("verdict").Deserialize<Verdict>(options), parts.Deserialize<Limit>(options));
            var value = parts.GetProperty("value").Deserialize<Value>(options);
            return new(
                parts.GetProperty("name").GetString()!,
                verdict == Verdict.Fail && value.Text is "NaN" or "Infinity" or "-Infinity"
                    ? parts.GetProperty("value").Deserialize<double>(options)
                    : value,
                parts.GetProperty("unit").GetString(),
                limit == new Limit() ? null : limit,
                verdict);
        }

        public override void Write(Utf8JsonWriter writer, Measurement value, JsonSerializerOptions options) =>
            throw new NotSupportedException();
    }
}
