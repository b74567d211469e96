using Station.Domain;
using Station.Links;

namespace Station.Devices;

/// <summary>
/// What is known of the module in one socket. It outlives the drivers, and learns from the bytes themselves, below the hold that
/// a step can lose: a Notify that was read for a step which had just been stopped is still heard.
/// </summary>
internal sealed class Cxn0102State(Cxn0102Profile profile)
{
    private readonly Lock gate = new();
    private readonly List<string> alarms = [];
    private Cxn0102Mode mode;
    private bool isTooHot, alarmWasRaised;

    // Null while the module may owe replies to another process.
    private HashSet<byte>? unanswered;
    private byte[]? awaited;

    public Cxn0102Mode Mode => Locked(() =>
        isTooHot && mode is not (Cxn0102Mode.SafetyStop or Cxn0102Mode.Jammed or Cxn0102Mode.ShutDown or Cxn0102Mode.Booting)
            ? Cxn0102Mode.TemperatureStop
            : mode);

    /// <summary>The opcode of the request whose Notify has not come yet.</summary>
    public byte? Awaited => Locked(() => awaited?[0]);

    public bool IsWritingFlash => Awaited is { } opcode && Cxn0102Commands.WritesFlash(opcode);

    /// <summary>All that the unit has said against itself. Neither a retry nor a power cycle clears it.</summary>
    public string? Alarm => Locked(() => alarms.Count == 0 ? null : string.Join(' ', alarms));

    /// <summary>The same, unless a step has already failed for it.</summary>
    public string? UnraisedAlarm => Locked(() => alarmWasRaised ? null : Alarm);

    /// <summary>Why the module is <see cref="Cxn0102Mode.Jammed"/>.</summary>
    public string? Jam { get; private set; }

    /// <summary>From the read of a Notify until COM_REQ has had its time to fall. A stop can come in between.</summary>
    public bool ComReqMayLag { get; set; }

    /// <summary>The same bus, overheard. Every driver must be given this one.</summary>
    public II2cLink Overhear(II2cLink link) => new Tap(this, link);

    public void ExpectNewUnit()
    {
        lock (gate)
        {
            alarms.Clear();
            alarmWasRaised = false;
        }
    }

    /// <exception cref="UnitFailureException">The module has raised an alarm at any time in this run.</exception>
    public void RequireNoAlarm()
    {
        if (Alarm is { } alarm)
        {
            Locked(() => alarmWasRaised = true);
            throw new UnitFailureException(alarm);
        }
    }

    public void SwitchedOn()
    {
        Enter(Cxn0102Mode.Booting);
        Locked(() => unanswered = []);
    }

    public void SwitchedOff() => Enter(Cxn0102Mode.Off);

    /// <summary>For when a lost Notify may have misled all this. Alarms stay, and so does what is known of the power.</summary>
    public void Forget() =>
        Locked(() => (mode, isTooHot, awaited) = (mode == Cxn0102Mode.Off ? mode : Cxn0102Mode.Unknown, false, null));

    /// <summary>COM_REQ was high, and yet the read was empty. What was lost may have been an emergency.</summary>
    public void NoteLostNotify()
    {
        lock (gate)
        {
            if (!ComReqMayLag && mode is not (Cxn0102Mode.Unknown or Cxn0102Mode.Off or Cxn0102Mode.Booting or Cxn0102Mode.ShutDown))
            {
                Raise("The unit announced a Notify that did not arrive. If every unit fails so, check COM_REQ and the I2C wiring.");
            }
        }
    }

    /// <summary>Stops waiting for a Notify that is overdue, unless a flash write hangs on it.</summary>
    public void GiveUp() => Locked(() => awaited = IsWritingFlash ? awaited : null);

    private void Enter(Cxn0102Mode next) => Locked(() => (mode, isTooHot, awaited, Jam) = (next, false, null, null));

    private void Hear(byte[] read)
    {
        lock (gate)
        {
            if (read.All(each => each == profile.IdleByte))
            {
                return;
            }

            ComReqMayLag = true;
            switch (Notify.Parse(read))
            {
                case { IsUnsolicited: true } news:
                    HearNews(news);
                    break;

                // An answer to nothing may be an emergency with a damaged opcode.
                case var odd when odd is null || (unanswered?.Remove(odd.Command) == false && odd.Command != awaited?[0]):
                    Raise($"The unit sent a Notify that makes no sense, starting {Convert.ToHexString([.. read.Take(4)])}.");
                    break;
                case var reply when awaited is [var opcode, ..] && opcode == reply!.Command:
                    (mode, awaited) = (reply.IsSuccess ? After(awaited, reply) : mode, null);
                    break;
            }
        }
    }

    private void HearNews(Notify news)
    {
        switch (news)
        {
            case { IsBoot: true, Result: Notify.Success }:
                if (mode is not (Cxn0102Mode.Booting or Cxn0102Mode.Unknown))
                {
                    Raise("The unit restarted by itself.");
                    awaited = null;
                }

                (mode, isTooHot) = (Cxn0102Mode.Ready, false);
                break;
            case { IsBoot: true }:
                mode = Cxn0102Mode.SafetyStop;
                Raise(news.Result == Notify.Locked
                    ? "The unit has locked itself after a laser fault (boot result 80h). Set it aside: no sequence unlocks it."
                    : $"The unit failed to boot: {news.Reason}.");
                break;
            case { Command: Notify.Emergency }:
                mode = news.Result == Notify.Underflow ? mode : Cxn0102Mode.SafetyStop;
                Raise($"The unit reported an emergency: {news.Reason}.");
                break;
            case { Command: Notify.Temperature }:
                isTooHot = news.Result == 0x81 || (isTooHot && news.Result != 0x01);
                Raise($"The unit overheated: {news.Reason}.");
                break;
            case { Command: Notify.Dropped }:
                (mode, Jam) = (Cxn0102Mode.Jammed, news.Reason);

                // This takes the place of the dropped request's Notify. A flash write that came before it goes on.
                var isOther = news is { Result: Notify.TooManyCommands, Data: [not Cxn0102Update.Block and var opcode] }
                    && opcode != awaited?[0];
                awaited = isOther && IsWritingFlash ? awaited : null;
                break;
        }
    }

    private Cxn0102Mode After(byte[] request, Notify reply) => request switch
    {
        [0x0B, _, 0x00] => Cxn0102Mode.ShutDown,
        [0x0B, ..] => Cxn0102Mode.Booting,
        _ when mode == Cxn0102Mode.SafetyStop => mode,
        [0x01, ..] => Cxn0102Mode.Active,
        [0x32, ..] when !reply.IsFinished => Cxn0102Mode.EasyAlignment,
        [0x36, ..] when !reply.IsFinished => Cxn0102Mode.EasyBiphase,
        [0x02 or 0x0C or 0x32 or 0x35 or 0x36 or 0x39, ..] => Cxn0102Mode.Ready,
        _ => mode,
    };

    private void Raise(string alarm)
    {
        if (!alarms.Contains(alarm))
        {
            alarms.Add(alarm);
        }
    }

    private T Locked<T>(Func<T> work)
    {
        lock (gate)
        {
            return work();
        }
    }

    private sealed class Tap(Cxn0102State state, II2cLink link) : II2cLink
    {
        public async Task WriteAsync(byte address, ReadOnlyMemory<byte> bytes, CancellationToken cancellation)
        {
            cancellation.ThrowIfCancellationRequested();
            var opcode = bytes.Span[0];
            var isAnswered = !Cxn0102Commands.IsSilent(opcode) && opcode != Cxn0102Update.Block;

            // Noted first, since a write that is cut short may have arrived all the same.
            state.Locked(() => state.awaited = isAnswered ? bytes[..Math.Min(3, bytes.Length)].ToArray() : state.awaited);
            state.Locked(() => state.unanswered?.Add(opcode));
            try
            {
                await link.WriteAsync(address, bytes, cancellation);
            }
            catch (NoAcknowledgeException) when (isAnswered)
            {
                state.Locked(() => state.awaited = null);
                throw;
            }
        }

        public Task<byte[]> ReadAsync(byte address, int count, CancellationToken cancellation)
        {
            cancellation.ThrowIfCancellationRequested();
            return ReadToTheEndAsync(address, count).WaitAsync(cancellation);
        }

        // A read takes its Notify out of the module, so one that has begun is never called off.
        private async Task<byte[]> ReadToTheEndAsync(byte address, int count)
        {
            var read = await link.ReadAsync(address, count, CancellationToken.None);
            state.Hear(read);
            return read;
        }
    }
}
