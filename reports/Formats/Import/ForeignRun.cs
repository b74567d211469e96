using System.Buffers.Binary;
using System.Security.Cryptography;
using System.Text;
using Station.Db;
using Station.Domain;

namespace Station.Reports;

/// <summary>What a file says about one run. Every reader fills one in, so that all formats become records by the same rules.</summary>
/// <param name="Local">The start, as the file's clock showed it.</param>
/// <param name="Offset">Null where the file names no zone.</param>
internal sealed record ForeignRun(string? Serial, DateTime Local, TimeSpan? Offset)
{
    private const double LongestSeconds = 1e9;

    /// <summary>The id of a run that Station made.</summary>
    public Guid? Id { get; init; }

    /// <summary>The other tester's name for the run.</summary>
    public string? Name { get; init; }

    /// <summary>Tells apart runs that have no serial, and the same start and socket.</summary>
    public string? Occurrence { get; init; }

    public string? Lot { get; init; }

    public string? Part { get; init; }

    public string? Product { get; init; }

    /// <summary>The name of the test program, which stands for the product where nothing else does.</summary>
    public string? Program { get; init; }

    public string? Version { get; init; }

    public string? Operation { get; init; }

    public string? Station { get; init; }

    public string? Socket { get; init; }

    public string? Operator { get; init; }

    public bool Simulated { get; init; }

    public double Seconds { get; init; }

    public string? Message { get; init; }

    /// <summary>The whole of a record that Station exported, but for its steps.</summary>
    public RunRecord? Own { get; init; }

    /// <summary>Null for a blank, and for the words that testers store when no serial was entered.</summary>
    public static string? SerialOf(string? text) => text is null || Words.IsNoSerial(text.Trim()) ? null : text.Trim();

    /// <summary>Throws unless it is a verdict that a finished run can have.</summary>
    public static Verdict RunVerdict(Verdict? verdict, string? word) => verdict switch
    {
        Verdict.Pass or Verdict.Fail or Verdict.Error or Verdict.Aborted => verdict.Value,
        _ when word is null => throw new FormatException("the run has no verdict. It may not have ended yet."),
        _ => throw new FormatException($"{Printable.Quote(word)} is not the verdict of a run."),
    };

    /// <exception cref="FormatException">Something in it cannot be stored.</exception>
    public ImportedRun Finish(ImportFile file, Verdict verdict, IReadOnlyList<StepRecord> steps, Func<RunRecord, RunRecord>? amend = null)
    {
        var started = Start(file);
        var run = Own is null ? New(file, started) : Own with { Serial = Serial, Started = started.ToOffset(Own.Started.Offset) };
        run = run with
        {
            Simulated = run.Simulated || Simulated,
            Verdict = verdict,
            Ended = run.Ended
                ?? verdict switch { Verdict.Error => Ending.Fault, Verdict.Aborted => Ending.Operator, _ => Ending.Completed },
            Steps = steps,
        };
        run = amend?.Invoke(run) ?? run;
        Check(run);
        return new(
            run with { Notes = [.. run.Notes, $"Imported from {Path.GetFileName(file.Path)}."] }, (Own ?? Id ?? (object?)Name) is not null);
    }

    private static void Check(RunRecord run)
    {
        if (run.Serial is { } serial && (serial.EnumerateRunes().Count() > Label.MaxSerialLength || serial.Any(char.IsControl)))
        {
            throw new FormatException($"the serial {Printable.Quote(serial)} is not within the limit of 64 printable characters.");
        }

        if (run.Steps.Select(step => step.Seconds).Append(run.Seconds).Any(seconds => seconds is not (>= 0 and < LongestSeconds))
            || run.Identity.Values.Concat(run.Components.Values).Concat(run.Instruments.Values).Concat(run.Notes).Any(text => text is null))
        {
            throw new FormatException("the run has a duration, a note or an identity that cannot be right.");
        }
    }

    private RunRecord New(ImportFile file, DateTimeOffset started)
    {
        var (options, station) = (file.Options, Station ?? file.Options.Station ?? ImportedRun.Unknown);
        var product = Product ?? options.Product ?? Part ?? Program;
        if (product is null)
        {
            file.Note($"It names no product, so its runs are of '{ImportedRun.Unknown}'. --product names one.");
        }

        return new()
        {
            Id = Id ?? DerivedId(station),
            Serial = Serial,
            Lot = Lot ?? options.Lot,
            Part = Part,
            Product = product ?? ImportedRun.Unknown,
            Operation = Operation ?? options.Operation ?? ImportedRun.UsualOperation,
            Station = station,
            Socket = Socket ?? ImportedRun.Unknown,
            Operator = Operator,
            Simulated = Simulated,
            Started = started,
            Seconds = Seconds is >= 0 and < LongestSeconds ? Math.Round(Seconds, 6) : 0,
            Message = Message,
            Software = $"imported from {file.Format.Name()}",
            Sequence = new(Version ?? ImportedRun.Unknown, "", "", []),
        };
    }

    private DateTimeOffset Start(ImportFile file)
    {
        if (Offset is { } offset)
        {
            return new(Local, offset);
        }

        var zone = file.Options.Zone;
        file.Note($"Its times name no zone, and were taken in {zone.Id}. --zone names another.");
        if (zone.IsAmbiguousTime(Local))
        {
            file.Note($"The clocks of {zone.Id} showed some of its times twice. The first was taken.");
        }

        return zone.IsInvalidTime(Local)
            ? throw new FormatException(FormattableString.Invariant(
                $"the clocks of {zone.Id} skipped {Local:yyyy-MM-dd HH:mm}. Name the tester's zone with --zone, such as UTC or Etc/GMT-1."))
            : WallTime.FirstReached(Local, zone);
    }

    /// <summary>A version 7 UUID whose random bits are a hash of what the file says, so that other options give the same id.</summary>
    private Guid DerivedId(string station)
    {
        var time = (long)(Local - (Offset ?? TimeSpan.Zero) - DateTime.UnixEpoch).TotalMilliseconds;
        string?[] place = Serial is null ? [station, Socket, Occurrence] : [];
        var hash = SHA256.HashData(Encoding.UTF8.GetBytes(RecordJson.Write<string?[]>([Name, Serial, Product, Operation, .. place])));
        BinaryPrimitives.WriteInt64BigEndian(hash, (time << 16) | 0x7000 | (long)(hash[31] << 4));
        hash[8] = (byte)(0x80 | (hash[8] & 0x3F));
        return new(hash.AsSpan(0, 16), bigEndian: true);
    }
}
