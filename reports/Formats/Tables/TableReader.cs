using System.Runtime.InteropServices;
using System.Text.RegularExpressions;
using Station.Db;
using Station.Domain;

namespace Station.Reports;

/// <summary>
/// Turns a table's rows into runs. A first reading learns how the file writes dates and numbers, and where each run's last row is. After
/// it, a run can be handed on as soon as it is whole, although its rows may lie anywhere.
/// </summary>
internal sealed partial class TableReader(ImportFile file, IEnumerable<TableRow> rows)
{
    private readonly CellValues values = new(file);
    private readonly HashSet<DateOrder> orders = [.. file.Options.DateOrder is { } told ? [told] : Enum.GetValues<DateOrder>()];
    private Dictionary<Bucket, Extent>? extents;
    private (string Text, WrittenTime Time)? lastStart;

    public IEnumerable<ImportedRun> Read()
    {
        extents ??= Survey();
        Dictionary<Bucket, OrderedDictionary<ForeignRun, TableRun>> open = [];
        Dictionary<ForeignRun, int> unnamed = [];
        var number = 0L;
        foreach (var data in new DataRows(file).Read(rows))
        {
            var bucket = At(data, () =>
            {
                var key = KeyOf(data);
                if (key is { Serial: null, Id: null, Name: null } && !data.Columns.HasRowPerMeasurement)
                {
                    key = key with { Occurrence = $"{CollectionsMarshal.GetValueRefOrAddDefault(unnamed, key, out _)++}" };
                }

                var bucket = BucketOf(data);
                var runs = CollectionsMarshal.GetValueRefOrAddDefault(open, bucket, out _) ??= [];
                (runs.TryGetValue(key, out var run) ? run : runs[key] = new(file, key, data, values, orders)).Add(data);
                return bucket;
            });
            if (extents.GetValueOrDefault(bucket).LastRow == ++number && open.Remove(bucket, out var whole))
            {
                foreach (var run in whole.Values)
                {
                    yield return At(run.First, run.Finish);
                }
            }
        }

        if (open.Count > 0)
        {
            throw file.Bad("it was changed while it was being read. Import it again.");
        }
    }

    private static string? SerialOf(DataRow data) => data.Text(Role.Serial) switch
    {
        var exact when data[Role.Serial].IsText || data.Columns.IsOwn => exact,
        { } text when Shortened().IsMatch(text) => throw new FormatException(
            $"the serial {Printable.Quote(text)} has lost digits to a spreadsheet. "
            + "Go back to the tester's own file, or store serials as text."),
        var text => ForeignRun.SerialOf(text),
    };

    private Dictionary<Bucket, Extent> Survey()
    {
        var (found, number) = (new Dictionary<Bucket, Extent>(), 0L);
        foreach (var data in new DataRows(file).Read(rows))
        {
            var bucket = At(data, () => BucketOf(data));
            found[bucket] = Grown(found.GetValueOrDefault(bucket), data) with { LastRow = ++number };
            if (StartOf(data) is { HasOrder: true } start && start.Dates.Any(date => orders.Contains(date.Order)))
            {
                orders.IntersectWith(start.Dates.Select(date => date.Order));
            }

            foreach (var cell in data.Wide?.NumberCells(data.Row) ?? [data[Role.Value], data[Role.Min], data[Role.Max]])
            {
                values.Observe(cell);
            }
        }

        return found;
    }

    /// <summary>Refuses a run that is too large before any of it is held in memory.</summary>
    private Extent Grown(Extent extent, DataRow data)
    {
        var run = HashCode.Combine(
            StartOf(data).Text, data.Text(Role.Run), data.Text(Role.Product), data.Text(Role.Operation), data.Text(Role.Station),
            data.Text(Role.Socket));
        var continues = extent.Run == run && (data.Wide is null || SerialOf(data) is not null);
        var (line, size) = continues ? (extent.FirstLine, extent.Size) : (data.Row.Line, 0);
        return size + data.Row.Size is <= ImportFile.MaxRunBytes and var grown
            ? new(run, line, (int)grown)
            : throw file.Bad(line, ImportFile.RunTooLarge);
    }

    /// <summary>What every row of a run repeats. Without a serial, only its socket tells one run from another at the same time.</summary>
    private ForeignRun KeyOf(DataRow data)
    {
        var (serial, start, name) = (SerialOf(data), StartOf(data), data.Text(Role.Run));
        Guid? id = Guid.TryParse(name, out var parsed) ? parsed : null;
        return new(serial, start.Local(orders), start.Offset ?? (data.Columns.IsUtc ? TimeSpan.Zero : null))
        {
            Id = id,
            Name = id is null ? name : null,
            Product = Loosely(Role.Product),
            Operation = Loosely(Role.Operation),
            Station = serial is null ? Loosely(Role.Station) : null,
            Socket = serial is null ? Loosely(Role.Socket) : null,
        };

        string? Loosely(Role role) => name is null && data.Text(role) is { } text ? Words.Key(text) : null;
    }

    private Bucket BucketOf(DataRow data) => new(SerialOf(data), StartOf(data).Clock.Ticks % TimeSpan.TicksPerHour);

    private WrittenTime StartOf(DataRow data)
    {
        var (date, time) = (data[Role.Started].Text.Trim(), data[Role.Time].Text.Trim());

        // A tester may put the whole start under "Start time", beside a date of its own.
        var text = time is "" ? date : time.Count(char.IsDigit) > 11 ? time : $"{date} {time}";
        if (lastStart?.Text != text)
        {
            lastStart = (text, WrittenTime.Read(text));
        }

        return lastStart!.Value.Time;
    }

    private T At<T>(DataRow data, Func<T> read) => file.At(data.Row.Line, read, data.Row.Sheet);

    [GeneratedRegex(@"^[0-9]([.,][0-9]+)?E\+[0-9]+$")]
    private static partial Regex Shortened();

    /// <summary>As much of a run's key as is known before the order of the dates is: its serial, and its start within the hour.</summary>
    private readonly record struct Bucket(string? Serial, long Ticks);

    /// <summary>Where a bucket's latest run starts, and its characters so far.</summary>
    /// <param name="Run">A hash of what tells that run from the bucket's others.</param>
    private readonly record struct Extent(int Run, long FirstLine, int Size)
    {
        /// <summary>Of the whole bucket, counting only rows of results.</summary>
        public long LastRow { get; init; }
    }
}
