using Station.Domain;
using Station.Links;

namespace Station.Devices;

/// <summary>One exchange of a trace.</summary>
/// <param name="Line">Where it starts in the file.</param>
/// <param name="Explanation">Null if its bytes make no sense.</param>
/// <param name="Problem">What was wrong with it, if anything was.</param>
internal sealed record DecodedExchange(long Line, TimeSpan Time, string Link, Explanation? Explanation, string? Problem);

/// <summary>Explains a trace of any length, each link by its own device.</summary>
/// <param name="unit">For the link <c>unit</c>. The other links always lead to the same kind of device.</param>
/// <param name="unitSpeaksUnasked">Whether a read from the unit can make sense with nothing written before it.</param>
internal sealed class TraceDecoder(Decoder unit, bool unitSpeaksUnasked = false)
{
    // A write stays open for its reply while this many other exchanges begin, and takes this many pieces.
    private const int Window = 64, MostPieces = 1024;
    private const int BytesShown = 8, Filler = 4;

    public IEnumerable<DecodedExchange> Decode(IEnumerable<TraceLine> lines)
    {
        var open = new List<List<TraceLine>>();
        foreach (var line in lines)
        {
            if (line is { IsWrite: false, Pin: null }
                && open.FindLast(each => each[0].Link == line.Link) is [{ IsWrite: true }, ..] and { Count: < MostPieces } asked)
            {
                asked.Add(line);
                continue;
            }

            open.Add([line]);
            if (open.Count > Window)
            {
                yield return Decode(open[0][0], open[0][1..]);
                open.RemoveAt(0);
            }
        }

        foreach (var exchange in open)
        {
            yield return Decode(exchange[0], exchange[1..]);
        }
    }

    /// <summary>Zeros stand in for what was cut, so that the command has a payload to be decoded with.</summary>
    private static byte[] BytesOf(TraceLine line) => line.IsShortened ? [.. line.Bytes, .. new byte[Filler]] : line.Bytes;

    /// <summary>A payload's first bytes and its length say enough.</summary>
    private static void Summarise(FieldValues fields, TraceLine? shortened)
    {
        if (fields.GetValueOrDefault("data").Text is not { } hex)
        {
            return;
        }

        var known = hex.Length / 2 - (shortened is null ? 0 : Filler);
        var length = shortened is null ? known : known + shortened.FullLength - shortened.Bytes.Length;
        var shown = Math.Clamp(known, 0, BytesShown);
        fields["data"] = hex[..(2 * shown)] + (shown == length ? "" : TraceLine.Ellipsis);
        if (length is { } bytes)
        {
            fields["bytes"] = bytes;
        }
    }

    private DecodedExchange Decode(TraceLine first, List<TraceLine> replies)
    {
        List<TraceLine> lines = [first, .. replies];
        var problem = lines.Select(line => line.IsNack ? "Not acknowledged." : line.Fault is { } fault ? $"Link fault: {fault}" : null)
            .FirstOrDefault(each => each is not null);
        var shortened = lines.Find(line => line.IsShortened);
        try
        {
            var explanation = Explain(first, [.. replies.SelectMany(BytesOf)]);
            if (shortened is not null && !explanation.Fields.ContainsKey("data"))
            {
                throw new BadInputException("Too little of it was kept to decode.");
            }

            Summarise(explanation.Fields, shortened);
            problem ??= explanation.ExpectsReply && replies is [] ? "No reply." : null;
            return new(first.Number, first.Time, first.Link, explanation, problem);
        }
        catch (BadInputException unknown)
        {
            return new(first.Number, first.Time, first.Link, null, problem ?? unknown.Message);
        }
    }

    private Explanation Explain(TraceLine first, byte[] read)
    {
        switch (first)
        {
            case { Pin: var (name, isHigh) }:
                return new(first.IsWrite ? "set-pin" : "read-pin", new() { ["pin"] = name, ["level"] = isHigh ? "high" : "low" });
            case { IsWrite: false, Link: "unit" } when unitSpeaksUnasked:
                return unit([], first.Bytes);
            case { IsWrite: false }:
                throw new BadInputException($"Nothing was asked before {TraceLine.Brief(first.Content)} was read.");
            case { Link: "flash" }:
                var command = SpiFlashDecoder.Explain(BytesOf(first), read);
                command.Fields.Insert(0, "chip", first.Chip);
                return command;
            case { Link: "supply" or "meter" }:
                return ScpiDecoder.Explain(BytesOf(first), read);
            case { Link: "colorimeter" }:
                return Cl200aDecoder.Explain(BytesOf(first), read);
            default:
                return unit(BytesOf(first), read);
        }
    }
}
