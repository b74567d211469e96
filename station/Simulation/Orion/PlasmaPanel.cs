using Station.Domain;

namespace Station.Simulation;

/// <summary>One set's picture controls, its ADC and the light that comes of them. All figures are assumptions.</summary>
internal sealed class PlasmaPanel
{
    private const byte RedGain = 0xAC, RedOffset = 0xB0, Brightness = 0x8A, Contrast = 0x8B;
    private const double DefaultGain = 192;

    // 600 lx at about 9300 K, at the default gains.
    private static readonly Primaries Nominal = new(
        new Chromaticity(0.650, 0.340).At(128), new Chromaticity(0.270, 0.650).At(408), new Chromaticity(0.150, 0.070).At(64));

    private static readonly Rgb StudioTint = new(1.3, 0.68, 0.29);

    /// <summary>The default and the highest value of each control, by its command code.</summary>
    private static readonly Dictionary<byte, (byte Default, byte Highest)> Ranges = new()
    {
        [0x8A] = (50, 100),
        [0x8B] = (50, 100),
        [0x8C] = (14, 28),
        [0x8D] = (50, 100),
        [0x8E] = (45, 90),
        [0xAC] = (192, 255),
        [0xAD] = (192, 255),
        [0xAE] = (192, 255),
        [0xB0] = (128, 255),
        [0xB1] = (128, 255),
        [0xB2] = (128, 255),
    };

    private readonly Primaries primaries;
    private readonly Rgb exponents;
    private readonly Rgb untrimmedAdc;
    private Dictionary<byte, byte> controls = Defaults();
    private Dictionary<byte, byte> factory = Defaults();
    private Rgb adc;

    public PlasmaPanel(UnitOrigin origin)
    {
        var chance = origin.OfUnit("panel");
        primaries = Nominal.Vary(origin);
        exponents = Rgb.Each(_ => chance.Normal(1.2, 0.04));
        adc = untrimmedAdc = Rgb.Each(_ => chance.Normal(0.95, 0.025));
    }

    /// <summary>By command code.</summary>
    public IReadOnlyDictionary<byte, byte> Controls => controls;

    public Rgb Gains => Three(RedGain);

    public Rgb Offsets => Three(RedOffset);

    public bool IsStudio { get; set; }

    public bool IsCalibrated => adc == new Rgb(1, 1, 1);

    /// <summary>Null for a code that is no control.</summary>
    public static byte? Highest(byte code) => Ranges.TryGetValue(code, out var range) ? range.Highest : null;

    public void Set(byte code, byte value) => controls[code] = value;

    public void LoadDefaults() => (controls, adc, IsStudio) = (Defaults(), untrimmedAdc, false);

    public void SaveFactory() => factory = new(controls);

    public void LoadFactory() => controls = new(factory);

    public void Calibrate(bool onColourBars) => adc = onColourBars ? new(1, 1, 1) : untrimmedAdc * untrimmedAdc * 0.8;

    /// <summary>What the picture's levels become through an analogue input.</summary>
    public Rgb Digitise(Rgb field) => field * adc;

    /// <summary>The drive of each colour after the picture controls.</summary>
    public Rgb Adjust(Rgb field, bool gainsWork) => Rgb.Each(colour => Math.Max(0,
        field[colour] * (0.5 + controls[Contrast] / 100.0) * (gainsWork ? Math.Pow(Gains[colour] / DefaultGain, exponents[colour]) : 1)
        + (Offsets[colour] - 128) / 2000 + (controls[Brightness] - 50) / 500.0));

    /// <summary>In lux.</summary>
    public Tristimulus Light(Rgb drive) => primaries.Mix(IsStudio ? drive * StudioTint : drive);

    private static Dictionary<byte, byte> Defaults() => Ranges.ToDictionary(range => range.Key, range => range.Value.Default);

    private Rgb Three(byte red) => Rgb.Each(colour => controls[(byte)(red + colour)]);
}
