using System.Text;
using Station.Domain;

namespace Station.Simulation;

/// <summary>
/// A Barco LCD projector. A sound frame gets an ACK or a NACK, and any other gets nothing. All figures are assumptions.
/// </summary>
internal sealed class SimulatedBarco : IMainsUnit<BarcoAbuse>
{
    private const int LampLifeHours = 1000;
    private const int OverreachThatResets = 1024;
    private const double BlackLevel = 0.0005;
    private static readonly TimeSpan DropOutTime = TimeSpan.FromSeconds(20);

    // 1000 lm of the lamp's own white, which is short of red. A cold lamp is dimmer and bluer.
    private static readonly Primaries Nominal = new(
        new Chromaticity(0.650, 0.340).At(160), new Chromaticity(0.310, 0.640).At(775), new Chromaticity(0.145, 0.055).At(65));

    private static readonly Rgb ColdShares = new(0.2, 0.3, 0.45);

    private readonly BarcoVariant variant;
    private readonly BarcoPort port = new();
    private readonly HashSet<BarcoAbuse> abuses = [];
    private readonly Primaries primaries;
    private readonly Rgb exponents;
    private readonly TimeSpan burnIn;
    private IReadOnlyCollection<Fault> faults = [];
    private TimeSpan lampTimeOffset;
    private bool lampIsHigh = true;

    public SimulatedBarco(Clock clock, UnitOrigin origin, BarcoVariant variant)
    {
        var chance = origin.OfUnit("projector");
        (this.variant, Address, Lamp, Screen) = (variant, variant.Address, new(clock, variant), new(variant));
        (Serial, LampSerial) = (origin.OwnSerial("projector", digits: 7), origin.OwnSerial("lamp", digits: 7));
        (primaries, exponents) = (Nominal.Vary(origin), Rgb.Each(_ => chance.Normal(1, 0.04)));
        lampTimeOffset = burnIn = TimeSpan.FromMinutes(chance.Between(60, 480));
        Shares = Vignetting.Draw(origin.OfUnit("vignetting"), darkCorner: false);
        Mask = OpenMask();
    }

    public string Serial { get; }

    public string LampSerial { get; private set; }

    public byte Address { get; private set; }

    public ArcLamp Lamp { get; }

    public BarcoScreen Screen { get; }

    public BlankingMask Mask { get; private set; }

    /// <summary>Each head's share of the light at the centre.</summary>
    public IReadOnlyList<double> Shares { get; }

    public IReadOnlyCollection<BarcoAbuse> Abuses => abuses;

    public int RunSeconds => (int)(burnIn + Lamp.Burnt).TotalSeconds;

    public int LampHours => (int)(lampTimeOffset + Lamp.Burnt).TotalHours + (Has(BarcoFaults.WornLamp) ? 950 : 0);

    /// <summary>The lumens that it would give if its whole picture were like this pixel.</summary>
    public Tristimulus LightAt(int x, int y)
    {
        if (!Lamp.IsLit || !Screen.ShutterIsOpen)
        {
            return default;
        }

        var levels = Mask.IsOpen(x, y) && Screen.IsWithinEdges(x, y, Mask.Width, Mask.Height) ? Screen.Levels : default;
        var balance = Has(BarcoFaults.BalanceIgnored) ? new(1, 1, 1) : Screen.Balance;
        var shares = Rgb.Each(colour => Math.Max(BlackLevel, levels[colour] * Math.Pow(balance[colour], exponents[colour]))
            * double.Lerp(ColdShares[colour], 1, Lamp.Warmth));
        return primaries.Mix(shares * new Rgb(1, 1, Has(BarcoFaults.DeadBlue) ? 0 : 1))
            * (lampIsHigh ? 1 : 0.8) * (Has(BarcoFaults.DimLamp) ? 0.4 : 1);
    }

    public void PlugIn(IReadOnlyCollection<Fault> faults)
    {
        this.faults = faults;
        Screen.KeepsBalance = !Has(BarcoFaults.BalanceNotStored);
        Mask = variant.KeepsMaskInStandBy && Mask.Width == OpenMask().Width ? Mask : OpenMask();
    }

    public void Unplug()
    {
        if (!Lamp.IsCold)
        {
            abuses.Add(BarcoAbuse.UnpluggedWhileHot);
        }

        Lamp.Unplug();
    }

    public IReadOnlyList<byte[]> Receive(ReadOnlySpan<byte> bytes)
    {
        List<byte[]> replies = [];
        foreach (var (address, request) in port.Take(bytes).Where(frame => frame.Address == Address && !Has(BarcoFaults.NoAnswer)))
        {
            var takesPicture = Lamp.IsLit || !variant.RefusesPictureCommandsInStandBy;
            var answer = Answer(request) ?? (takesPicture ? Screen.Answer(request) : null);
            var effect = Effect(request) ?? (takesPicture ? PictureEffect(request) : null);
            effect?.Invoke();
            replies.Add(BarcoPort.Frame(address, 0x00, answer is null && effect is null ? (byte)0x15 : (byte)0x06));
            if (answer is not null)
            {
                replies.Add(BarcoPort.Frame(address, [.. request.Take(2), .. answer]));
            }
        }

        return replies;
    }

    private static byte[] Counted(string text) => [(byte)text.Length, .. Encoding.ASCII.GetBytes(text)];

    private static byte[] Number(int value, int bytes) =>
        [.. Enumerable.Range(1, bytes).Select(at => (byte)(value >> (8 * (bytes - at))))];

    private static bool AreDigits(byte[] text) => text.Length > 0 && text.All(each => char.IsAsciiDigit((char)each));

    private byte[]? Answer(byte[] request) => request switch
    {
        [0x67] => [(byte)((Lamp.IsLit ? 1 : 0) + (Screen.ShowsText ? 2 : 0) + (Screen.IsMuted ? 4 : 0) + (Screen.IsFrozen ? 8 : 0))],
        [0x61] => Counted(Serial),
        [0x6B] => Counted("SIMULATED"),
        [0x60] => Counted(Has(BarcoFaults.OldSoftware) ? "0.98" : "1.02"),
        [0x6A] => Counted("STANDARD"),
        [0x69] => Counted("ENGLISH"),
        [0x62] => Number(RunSeconds, bytes: 4),
        [0x64] => Number(LampHours, bytes: 4),
        [0x63] => Counted(LampSerial),
        [0x6C] => [lampIsHigh ? (byte)1 : (byte)0],
        [0x76, 0x89] => Number(LampLifeHours * 3600, bytes: 4),
        [0x76, 0x8E] when variant.LampHasChip => Number(1 + Lamp.Strikes, bytes: 4),
        [0x76, 0x86] when variant.LampHasChip => [.. Encoding.ASCII.GetBytes(LampSerial), 0],
        [0xF0, 0x01] when variant.TellsPanelSize => [.. Number(Mask.Width, bytes: 2), .. Number(Mask.Height, bytes: 2)],
        _ => null,
    };

    private Action? Effect(byte[] request) => request switch
    {
        [0x65] => SwitchOn,
        [0x66] or [0x30, 0x0E] => Lamp.PutOut,
        [0x6D, var address] => () => Address = address,
        [0xC6, var power] => () => lampIsHigh = power % 2 == 1,
        [0x68, 7, .. { Length: 7 } digits] when AreDigits(digits) && !variant.LampHasChip =>
            () => (LampSerial, lampTimeOffset) = (Encoding.ASCII.GetString(digits), -Lamp.Burnt),
        [0x75, .. var rate, 0] when AreDigits(rate) => BarcoScreen.Nothing,
        [0x30, _] => BarcoScreen.Nothing,
        _ => null,
    };

    private Action? PictureEffect(byte[] request) => request is not [0xE1, .. var shapes] ? Screen.Effect(request)
        : !Has(BarcoFaults.NoBlanking) && Mask.Redrawn(shapes, variant) is { } mask ? () => Blank(mask)
        : null;

    private void SwitchOn()
    {
        if (Lamp.IsCooling)
        {
            abuses.Add(BarcoAbuse.StruckWhileHot);
        }
        else if (Lamp.IsCold && !Has(BarcoFaults.NoStrike))
        {
            Lamp.Strike(Has(BarcoFaults.LampDropsOut) ? DropOutTime : null);
            Screen.Restart();
            Mask = variant.KeepsMaskInStandBy ? Mask : OpenMask();
        }
    }

    private void Blank(BlankingMask mask)
    {
        Mask = mask;
        if (mask.Overreach > 0)
        {
            abuses.Add(BarcoAbuse.BadShape);
        }

        if (mask.Overreach >= OverreachThatResets)
        {
            Lamp.PutOut();
            Mask = OpenMask();
        }
    }

    private BlankingMask OpenMask() => Has(BarcoFaults.WrongPanel) ? new(800, 600) : new(variant.Panel.Width, variant.Panel.Height);

    private bool Has(Fault fault) => faults.Contains(fault);
}
