namespace Station.Simulation;

/// <summary>A projector's picture settings and patterns, and the drive of each colour that comes of them.</summary>
internal sealed class BarcoScreen(BarcoVariant variant)
{
    private const byte Contrast = 0x01, Brightness = 0x02, RedBalance = 0x43, BlueBalance = 0x44, Temperature = 0x45, Mounting = 0x24;
    private const byte Top = 0x4C, Bottom = 0x4D, Left = 0x4E, Right = 0x4F, Gamma = 0x70, Purity = 0x20;

    /// <summary>The red and blue balance of each fixed colour temperature, for a nominal projector.</summary>
    private static readonly Dictionary<int, (byte Red, byte Blue)> Presets =
        new() { [0] = (100, 100), [32] = (250, 52), [54] = (171, 99), [65] = (150, 118), [93] = (127, 154) };

    private readonly Dictionary<byte, int> items = new()
    {
        [Contrast] = 128,
        [Brightness] = 128,
        [RedBalance] = 100,
        [BlueBalance] = 100,
        [Temperature] = 0,
        [Mounting] = 0x40,
        [Gamma] = 3,
        [Top] = 0,
        [Bottom] = 0,
        [Left] = 0,
        [Right] = 0,
    };

    private Rgb firstPaletteEntry;
    private byte source = 1;

    /// <summary>The numeric settings, by their item bytes.</summary>
    public IReadOnlyDictionary<byte, int> Items => items;

    /// <summary>The first data byte of the internal pattern. Null when the source is shown.</summary>
    public byte? Pattern { get; private set; }

    public bool IsMuted { get; private set; }

    public bool IsFrozen { get; private set; }

    public bool ShowsText { get; private set; } = true;

    public bool ShutterIsOpen { get; private set; } = true;

    public bool KeepsBalance { get; set; } = true;

    /// <summary>The picture's red, green and blue, from 0 to 1. Patterns other than purity count as their mean grey.</summary>
    public Rgb Levels => (IsMuted ? null : Pattern) switch { null => default, Purity => firstPaletteEntry, _ => new(0.2, 0.2, 0.2) };

    /// <summary>The red, green and blue gains in force.</summary>
    public Rgb Balance
    {
        get
        {
            var (red, blue) = Pattern == Purity && !variant.BalanceActsOnPurity ? Presets[0]
                : BalanceOf(variant.BalanceNeedsCustom ? items[Temperature] : 1);
            return new(red / 100.0, 1, blue / 100.0);
        }
    }

    public bool IsWithinEdges(int x, int y, int width, int height) =>
        x >= items[Left] && x < width - items[Right] && y >= items[Top] && y < height - items[Bottom];

    public void Restart() => (Pattern, IsMuted, IsFrozen) = (null, false, false);

    /// <summary>The data that answers a read, or null if the request is none.</summary>
    public byte[]? Answer(byte[] request) => request switch
    {
        [0x21, >= Top and <= Right and var edge] => [(byte)(items[edge] >> 8), (byte)items[edge]],
        [0x21, var item] when items.TryGetValue(item, out var value) => [(byte)value],
        [0x21, RedBalance, var code] when IsTemperature(code) => [BalanceOf(code).Red],
        [0x21, BlueBalance, var code] when IsTemperature(code) => [BalanceOf(code).Blue],
        [0x21, 0x3E] => [IsMuted ? (byte)1 : (byte)0],
        [0x21, 0x42] => [ShutterIsOpen ? (byte)1 : (byte)0],
        [0x32] => [source],
        _ => null,
    };

    /// <summary>What a write does, or null if the request is no valid one.</summary>
    public Action? Effect(byte[] request) => request switch
    {
        [0x20, RedBalance or BlueBalance, <= 250] when !KeepsBalance => Nothing,
        [0x20, (RedBalance or BlueBalance) and var item, <= 250 and var value] => () => items[item] = value,
        [0x20, (Contrast or Brightness or Gamma) and var item, var value] => () => items[item] = value,
        [0x20, Temperature, var code] when IsTemperature(code) => () => items[Temperature] = code,
        [0x20, Mounting, (0x00 or 0x40 or 0x80 or 0xC0) and var code] => () => items[Mounting] = code,
        [0x20, >= Top and <= Right and var edge, var high, var low] => () => items[edge] = high * 256 + low,
        [0x22 or 0x23, RedBalance or BlueBalance or Gamma or (>= Top and <= Right)] => () => Step(request[1], up: request[0] == 0x22),
        [>= 0x01 and <= 0x04 and var code] => () => Step(code <= 0x02 ? Contrast : Brightness, up: code % 2 == 1),
        [0x26 or 0x27, 0x3E] => () => IsMuted = request[0] == 0x27,
        [0x26 or 0x27, 0x23] => () => IsFrozen = request[0] == 0x27,
        [0x0D or 0x0E] => () => ShowsText = request[0] == 0x0D,
        [0x22 or 0x23, 0x42, 0 or 1] => () => ShutterIsOpen = request[0] == 0x22,
        [0x31, > 0 and var number] => () => (source, Pattern) = (number, null),
        [0x42, 0x01, 0xFF] when variant.LeavingMenusEndsPattern => () => Pattern = null,
        [0x42, 0x01, 0x01 or 0xFF] or [0xF1, 0x01, 0 or 1] => Nothing,
        [0x41, .. var pattern] when IsPattern(pattern) => () => Pattern = pattern[0],
        [0x0F, 1, .. { Length: 6 } colours] => () =>
            firstPaletteEntry = Rgb.Each(colour => Math.Min(1, (colours[2 * colour] * 256 + colours[2 * colour + 1]) / 1023.0)),
        [0x0F, > 1 and var entry, .. { Length: 6 }] when entry <= variant.PaletteEntries => Nothing,
        _ => null,
    };

    /// <summary>The effect of a valid command on nothing that is simulated.</summary>
    public static void Nothing()
    {
    }

    private static bool IsTemperature(int code) => code is 1 or 2 || Presets.ContainsKey(code);

    private static bool IsPattern(byte[] data) =>
        data is [Purity] || IsInvertible(data) || (data is [.. var plain, 0 or 1] && IsInvertible(plain));

    private static bool IsInvertible(byte[] data) => data is [(>= 0x01 and <= 0x04) or (>= 0x19 and <= 0x1C) or 0x23] or [0x21, 0x20]
        or [0x22, >= 0x20 and <= 0x7E] or [0x24, >= 1 and <= 3, >= 1 and <= 6] or [0x25, >= 1 and <= 3, >= 1 and <= 6, _];

    private (byte Red, byte Blue) BalanceOf(int temperature) =>
        Presets.GetValueOrDefault(temperature, ((byte)items[RedBalance], (byte)items[BlueBalance]));

    private void Step(byte item, bool up) => items[item] = Math.Clamp(
        items[item] + (up ? 1 : -1), 0,
        item switch { RedBalance or BlueBalance => 250, >= Top and <= Right => ushort.MaxValue, _ => 255 });
}
