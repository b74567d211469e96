using Station.Domain;
using Station.Links;

namespace Station.Devices;

/// <param name="Colour">Null when it is too dark for the meter to tell.</param>
internal sealed record LightReading(double Lux, Chromaticity? Colour);

/// <summary>One head of a Konica Minolta CL-200A colorimeter. Every fault is a <see cref="StationFaultException"/>.</summary>
/// <param name="description">What messages call it, such as "the colorimeter on COM4".</param>
internal sealed class Cl200a(IStreamLink link, Clock clock, Cl200aSettings settings, string description)
{
    /// <summary>Every head obeys this number, and none answers it.</summary>
    public const int AllHeads = 99;

    private const int StatusLength = 4;
    private const int ValueLength = 6;
    private const char NotHeld = '4';
    private const string CheckTheCable = "Check its cable and power, and that the port is at 9600 baud, 7 data bits, even parity.";

    /// <summary>The longest that the meter is busy after a command.</summary>
    public static readonly TimeSpan CommandTime = TimeSpan.FromMilliseconds(500);

    private static readonly TimeSpan ModeTime = TimeSpan.FromMilliseconds(175);

    /// <summary>One for all the drivers of a meter.</summary>
    public Cl200aArming Arming { get; init; } = new();

    /// <summary>Whether another's set-up has undone this head's.</summary>
    private bool IsDisarmed => Arming.WasDisarmed(settings.Head);

    /// <summary>Takes control of the meter. Needed once after it is switched on, and harmless to repeat.</summary>
    public async Task SetUpAsync(CancellationToken cancellation)
    {
        using var turn = await link.TakeTurnAsync(isUrgent: false, cancellation);
        Arming.DisarmAll();
        try
        {
            await EnterPcModeAsync(cancellation);
        }
        catch (StationFaultException)
        {
            // The first request after the port opens is often lost.
            await clock.WaitAsync(CommandTime, cancellation);
            await EnterPcModeAsync(cancellation);
        }

        await HoldAsync(cancellation);
        await ArmAsync(cancellation);
    }

    /// <summary>Makes this head wait for triggers. Further heads need only this, once the first is set up.</summary>
    public async Task SetUpHeadAsync(CancellationToken cancellation)
    {
        using var turn = await link.TakeTurnAsync(isUrgent: false, cancellation);
        await ArmAsync(cancellation);
    }

    /// <summary>Measures the light as it is now.</summary>
    public async Task<LightReading> MeasureAsync(CancellationToken cancellation)
    {
        for (var repeat = 0; repeat <= settings.RangeRepeats; repeat++)
        {
            if (await SampleAsync([this], cancellation) is [{ } reading])
            {
                return reading;
            }
        }

        throw Fault($"had not settled on a range after {settings.RangeRepeats + 1} readings. Check that the light is steady.");
    }

    /// <summary>
    /// What these heads of this meter see at one moment after the call, in one turn. A trigger that a neighbour sent while this
    /// waited for its turn serves as well as its own. A head that was not ready gives null, and needs another.
    /// </summary>
    public async Task<IReadOnlyList<LightReading?>> SampleAsync(IReadOnlyList<Cl200a> heads, CancellationToken cancellation)
    {
        var asked = Arming.Triggers;
        using var turn = await link.TakeTurnAsync(isUrgent: false, cancellation);
        var disarmed = heads.Where(head => head.IsDisarmed).ToList();
        foreach (var head in disarmed)
        {
            await head.ArmAsync(cancellation);
        }

        long? own = disarmed is [] && Arming.HasMeasuredSince(asked) ? null : Arming.BeginTrigger();
        await (own is null ? Task.CompletedTask : BroadcastAsync("4021  ", cancellation));
        List<LightReading?> readings = [];
        foreach (var head in heads)
        {
            readings.Add(await head.ReadAsync(cancellation));
        }

        if (own is { } trigger)
        {
            Arming.Confirm(trigger);
        }

        return readings;
    }

    /// <summary>What this head saw at the last trigger. Null if it was not ready.</summary>
    public async Task<LightReading?> ReadAsync(CancellationToken cancellation)
    {
        var reply = await AskAsync(settings.Head, "02", "1200", StatusLength + 3 * ValueLength, cancellation);
        var (state, error, range, battery) = (reply[0], reply[1], reply[2], reply[3]);
        RequireSoundHead(error);
        if (error == NotHeld)
        {
            await HoldAsync(cancellation);
            await ArmAsync(cancellation);
            return null;
        }

        if (state is not ('1' or '5') || range is not ((>= '0' and <= '4') or '6') || battery is not ('0' or '1'))
        {
            throw Fault($"sent the unknown status '{reply[..StatusLength]}'. Switch it off and on.");
        }

        if (battery == '1')
        {
            throw Fault("has a low battery, so its readings cannot be trusted. Change the battery or use the mains adapter.");
        }

        // ERR 7 concerns only colour temperature, which is not read here.
        return (range, error) switch
        {
            ('0' or '6', _) => null,
            (_, '5') => throw Fault("is over its measuring range (ERR 5). Move it further from the unit, or fit a filter."),
            (_, '6') => new LightReading(ValueIn(reply, 0), null),
            _ => new LightReading(ValueIn(reply, 0), ColourIn(reply)),
        };
    }

    private async Task ArmAsync(CancellationToken cancellation)
    {
        if (!await TryEnterExternalModeAsync(cancellation))
        {
            await HoldAsync(cancellation);
            if (!await TryEnterExternalModeAsync(cancellation))
            {
                throw Fault($"does not go into hold (ERR {NotHeld}). Switch it off and on.");
            }
        }

        Arming.Arm(settings.Head);
    }

    private async Task EnterPcModeAsync(CancellationToken cancellation)
    {
        await AskAsync(0, "54", "1   ", StatusLength, cancellation);
        await clock.WaitAsync(CommandTime, cancellation);
    }

    private Task HoldAsync(CancellationToken cancellation)
    {
        // A meter that has to be held again may have missed the last trigger, so no neighbour may count on it.
        Arming.BeginTrigger();
        return BroadcastAsync("551  0", cancellation);
    }

    private async Task<bool> TryEnterExternalModeAsync(CancellationToken cancellation)
    {
        var error = (await AskAsync(settings.Head, "40", "10  ", StatusLength, cancellation))[1];
        RequireSoundHead(error);
        await clock.WaitAsync(ModeTime, cancellation);
        return error != NotHeld;
    }

    private async Task BroadcastAsync(string command, CancellationToken cancellation)
    {
        await link.DiscardAsync(cancellation);
        await link.WriteAsync(Cl200aFrame.Wrap($"{AllHeads}{command}"), cancellation);
        await clock.WaitAsync(CommandTime, cancellation);
    }

    /// <summary>Returns what follows the echo of the head and the command.</summary>
    private async Task<string> AskAsync(int head, string command, string parameter, int length, CancellationToken cancellation)
    {
        var echo = $"{head:D2}{command}";
        await link.DiscardAsync(cancellation);
        await link.WriteAsync(Cl200aFrame.Wrap(echo + parameter), cancellation);
        var frame = await link.ReadToLineFeedAsync(clock, settings.ReplyTimeout, Cl200aFrame.MaxLength, cancellation);
        if (frame.Length == 0)
        {
            throw Fault($"did not answer within {(Value)settings.ReplyTimeout.TotalSeconds} s. {CheckTheCable}");
        }

        var body = Cl200aFrame.Unwrap(frame) ?? throw Fault($"sent a damaged reply to command {command}. {CheckTheCable}");
        return body.StartsWith(echo, StringComparison.Ordinal) && body.Length == echo.Length + length
            ? body[echo.Length..]
            : throw Fault($"answered '{body}' to command {command} for head {head:D2}. Check that nothing else uses its port.");
    }

    private void RequireSoundHead(char error)
    {
        var problem = error switch
        {
            ' ' or (>= '4' and <= '7') => null,
            '1' => "that its head lost power",
            '2' or '3' => "a fault in its EEPROM",
            _ => "an unknown error",
        };
        if (problem is not null)
        {
            throw Fault($"reports {problem} (ERR {error}). Switch it off and on; if that does not help, have it serviced.");
        }
    }

    private double ValueIn(string reply, int index)
    {
        var text = reply.Substring(StatusLength + index * ValueLength, ValueLength);
        return Cl200aFrame.Number(text) ?? throw Fault($"sent '{text}' in place of a number. Switch it off and on.");
    }

    private Chromaticity ColourIn(string reply) =>
        new Chromaticity(ValueIn(reply, 1), ValueIn(reply, 2)) is { X: > 0 and < 1, Y: > 0 and < 1 } colour
            ? colour
            : throw Fault($"sent a colour that cannot exist, in '{reply}'. Switch it off and on.");

    private StationFaultException Fault(string what) => InstrumentFault.Of(description, what);
}
