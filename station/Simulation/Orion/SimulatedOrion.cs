using System.Globalization;
using Station.Domain;

namespace Station.Simulation;

/// <summary>
/// An Orion OPM-4240. It acknowledges no write, and what it cannot take, or cannot take now, it meets with silence.
/// </summary>
internal sealed class SimulatedOrion : IMainsUnit<OrionAbuse>
{
    private const double RoomTemperature = 24;
    private const string FirmwareDate = "121229";
    private static readonly TimeSpan Never = TimeSpan.MaxValue;

    private readonly Clock clock;
    private readonly OrionVariant variant;
    private readonly Func<VideoSignal?> source;
    private readonly OrionPort port;
    private readonly HashSet<OrionAbuse> abuses = [];
    private readonly Dictionary<byte, uint> bic = [];
    private readonly byte[] foundTracking;
    private readonly double temperatureRise;
    private IReadOnlyCollection<Fault> faults = [];
    private byte[] tracking = [128, 128, 128, 128];
    private TimeSpan onAt = Never;
    private TimeSpan deafUntil;
    private TimeSpan earlierRunning;
    private bool autoPower;
    private bool wasAdjusted;

    /// <param name="source">What arrives at its inputs.</param>
    public SimulatedOrion(Clock clock, UnitOrigin origin, OrionVariant variant, Func<VideoSignal?> source)
    {
        (this.clock, this.variant, this.source) = (clock, variant, source);
        (port, Panel, Input, Serial) = (new(clock, variant), new(origin), variant.Input, origin.OwnSerial("board", digits: 8));
        var chance = origin.OfUnit("set");
        (earlierRunning, temperatureRise, foundTracking) =
            (TimeSpan.FromHours(chance.Between(1, 12)), chance.Normal(16, 2), chance.Bytes(4));
    }

    /// <summary>Eight digits: the board's own until another is written.</summary>
    public string Serial { get; private set; }

    public PlasmaPanel Panel { get; }

    public OrionInput Input { get; private set; }

    /// <summary>The internal pattern's red, green and blue. Null when the input is shown.</summary>
    public Rgb? Pattern { get; private set; }

    public IReadOnlyDictionary<byte, uint> Bic => bic;

    public IReadOnlyCollection<OrionAbuse> Abuses => abuses;

    public bool IsOn => clock.Now() >= onAt;

    /// <summary>Neither on nor on its way there.</summary>
    public bool IsOff => onAt == Never;

    /// <summary>In hours.</summary>
    public int Elapsed => (int)(earlierRunning + OnFor).TotalHours + (Has(OrionFaults.UsedPanel) ? 5000 : 0);

    public int Temperature => (int)Math.Round(RoomTemperature + temperatureRise * Warmth + (Has(OrionFaults.Hot) ? 50 : 0));

    /// <summary>In lux, at a head held against the panel.</summary>
    public Tristimulus Light => !IsOn ? default : Panel.Light(Drive * new Rgb(1, 1, Has(OrionFaults.DeadBlue) ? 0 : 1))
        * (1.03 - 0.03 * Warmth) * (Has(OrionFaults.DimPanel) ? 0.4 : 1);

    private TimeSpan OnFor => IsOn ? clock.Now() - onAt : TimeSpan.Zero;

    private double Warmth => IsOn ? 1 - Math.Exp(-(double)OnFor.Ticks / Math.Max(1, variant.WarmUpConstant.Ticks)) : 0;

    private VideoSignal? Signal => IsOn && source() is { } signal && signal.Input == Input ? signal : null;

    private bool IsThroughAdc => Input is OrionInput.Pc or OrionInput.Dtv or OrionInput.Dvd;

    private Rgb Drive => (Pattern, Signal) switch
    {
        ({ } pattern, not null) when variant.GainsActOnPatterns => Panel.Adjust(pattern, !Has(OrionFaults.GainsIgnored)),
        ({ } pattern, _) => pattern,
        (_, { Field: var levels }) => Panel.Adjust(IsThroughAdc ? Panel.Digitise(levels) : levels, !Has(OrionFaults.GainsIgnored)),
        _ => default,
    };

    public void PlugIn(IReadOnlyCollection<Fault> faults) => (this.faults, deafUntil) = (faults, TimeSpan.Zero);

    /// <summary>Makes it the set into which this serial was once written, if it is one that stores them.</summary>
    public void Restore(string serial) => Serial = Has(OrionFaults.SerialNotStored) ? Serial : serial;

    public void Unplug()
    {
        Note(OrionAbuse.UnpluggedWhileOn, when: !IsOff);
        StandBy();
    }

    public IReadOnlyList<byte[]> Receive(ReadOnlySpan<byte> bytes)
    {
        List<byte[]> replies = [];
        foreach (var (code, id, data) in port.Take(bytes))
        {
            if ((id != 0 && id != variant.Id) || clock.Now() < deafUntil || Has(OrionFaults.NoAnswer))
            {
                continue;
            }

            if (Answer(Usual(code), data) is not { } answer)
            {
                deafUntil = clock.Now() + variant.Gap;
                Note(OrionAbuse.SerialBroadcast, when: id == 0 && code == 0x76);
                Obey(code, data);
            }
            else if (!Note(OrionAbuse.QueryBroadcast, when: id == 0))
            {
                replies.Add(port.Reply(code, answer));
            }
        }

        return replies;
    }

    private static byte[] Digits(string text) => [.. text.Select(digit => (byte)(digit - '0'))];

    private static byte Bit(bool isSet) => isSet ? (byte)1 : (byte)0;

    /// <summary>The usual code of the command that this set knows by the given one. Null if that one was moved away.</summary>
    private byte? Usual(byte code) => variant.Codes.Where(moved => moved.Value == code).Select(moved => (byte?)moved.Key)
        .FirstOrDefault(variant.Codes.ContainsKey(code) ? null : code);

    private byte[]? Answer(byte? code, byte[] data)
    {
        var elapsed = Digits(Elapsed.ToString("D6", CultureInfo.InvariantCulture));
        var temperature = Has(OrionFaults.SensorFault) ? (byte)0xFF : (byte)Temperature;
        return (code, data) switch
        {
            (0x78, []) => elapsed,
            (0x75, []) => Digits(Serial),
            (0x4B, []) => tracking,
            (0x7F, []) => [temperature],
            (0x88, []) => [.. Panel.Controls.OrderBy(control => control.Key).Select(control => control.Value)],
            (0x6A, [4, 1, var register]) => [4, variant.BicReplyMark, register, .. BicBytes(register)],
            (0x87, []) =>
            [
                (byte)Input, Signal?.Resolution ?? variant.NoSignalCode, Bit(IsOn), 0, 0, Bit(Panel.IsStudio), Bit(autoPower),
                .. Digits(FirmwareDate), 5, .. Digits(Serial), .. elapsed, temperature, (byte)(0x30 + Bit(Has(OrionFaults.FanStopped))),
            ],
            _ => null,
        };
    }

    private IEnumerable<byte> BicBytes(byte register)
    {
        var value = Has(OrionFaults.BicStuck) ? uint.MaxValue : bic.GetValueOrDefault(register);
        return [(byte)(value >> 24), (byte)(value >> 16), (byte)(value >> 8), (byte)value];
    }

    private void Obey(byte code, byte[] data)
    {
        switch (Usual(code), data)
        {
            case (0x40, []) when IsOff && !Has(OrionFaults.NoPower):
                onAt = clock.Now() + variant.StartTime;
                break;
            case (0x76, { Length: 8 }):
                var isRefused = Note(OrionAbuse.ValueOutOfRange, when: data.Any(digit => digit > 9))
                    || Has(OrionFaults.SerialNotStored);
                Serial = isRefused ? Serial : string.Concat(data);
                break;
            case (0x6A, [(1 or 2 or 4) and var width, 0, var register, .. var value]) when value.Length == width:
                bic[register] = value.Aggregate(0u, (high, low) => (high << 8) | low);
                break;
            case (0x62 or 0x63, []):
                autoPower = Usual(code) == 0x62;
                break;
            case var _ when !IsOn:
                break;
            case var _ when variant.InputCodes.FirstOrDefault(each => each.Value.SequenceEqual([code, .. data]))
                is { Value: not null } input:
                Input = input.Key;
                break;
            case ({ } usual, []):
                ObeyWhileOn(usual);
                break;
            case ( >= 0x4C and <= 0x4F and var usual, [var value]) when Signal is { Input: OrionInput.Pc }:
                tracking[usual - 0x4C] = value;
                break;
            case ({ } usual, [var value]) when PlasmaPanel.Highest(usual) is { } highest:
                SetControl(usual, value, highest);
                break;
        }
    }

    private void ObeyWhileOn(byte code)
    {
        switch (code)
        {
            case 0x41:
                StandBy();
                break;
            case >= 0x57 and <= 0x5B:
                Pattern =
                    code switch { 0x57 => new(1, 0, 0), 0x58 => new(0, 1, 0), 0x59 => new(0, 0, 1), 0x5A => new(1, 1, 1), _ => null };
                break;
            case 0xB3 or 0xB4:
                Panel.IsStudio = code == 0xB4;
                break;
            case 0x4A when Signal is { Input: OrionInput.Pc }:
                tracking = [.. foundTracking];
                break;
            case 0x80 when IsThroughAdc && Signal is { } signal:
                Note(OrionAbuse.CalibrationOnWrongPicture, when: !signal.HasColourBars);
                wasAdjusted = true;
                Busy(() => Panel.Calibrate(signal.HasColourBars));
                break;
            case 0x81:
                Note(OrionAbuse.DefaultLoadAfterCalibration, when: wasAdjusted);
                Busy(Panel.LoadDefaults);
                break;
            case 0x82 or 0x83:
                Busy(code == 0x82 ? Panel.SaveFactory : Panel.LoadFactory);
                break;
        }
    }

    private void SetControl(byte code, byte value, byte highest)
    {
        var isForThisInput = code is not (0x8D or 0x8E) || Input is not (OrionInput.Pc or OrionInput.Dvi);
        if (!Note(OrionAbuse.ValueOutOfRange, when: value > highest) && Signal is not null && isForThisInput)
        {
            Panel.Set(code, value);
            wasAdjusted |= code >= 0xAC;
        }
    }

    private void Busy(Action work)
    {
        work();
        deafUntil = clock.Now() + variant.BusyTime;
    }

    private void StandBy()
    {
        (earlierRunning, onAt, Pattern, wasAdjusted) = (earlierRunning + OnFor, Never, null, false);
        if (!variant.KeepsGainsUnsaved)
        {
            Panel.LoadFactory();
        }
    }

    private bool Note(OrionAbuse abuse, bool when)
    {
        if (when)
        {
            abuses.Add(abuse);
        }

        return when;
    }

    private bool Has(Fault fault) => faults.Contains(fault);
}
