namespace Station.Devices;

/// <summary>The words in which commands are declared. Import them with <c>using static</c>.</summary>
internal static class Declare
{
    /// <summary>Something that is written with one opcode and read back with another.</summary>
    public static DeviceCommand Setting(string name, byte write, byte read, string summary, params Field[] fields) =>
        Setting(name, write, read, summary, new Layout(fields));

    public static DeviceCommand Setting(string name, byte write, byte read, string summary, Layout layout) =>
        new(name, summary, new Request(write, layout), new Request(read, Layout.Empty), layout with { Rules = [] });

    /// <summary>Something that is only read.</summary>
    public static DeviceCommand Query(string name, byte read, string summary, params Field[] reply) =>
        Query(name, read, summary, new Layout(reply));

    public static DeviceCommand Query(string name, byte read, string summary, Layout reply) =>
        new(name, summary, null, new Request(read, Layout.Empty), reply);

    /// <summary>Something that is only written.</summary>
    public static DeviceCommand Order(string name, byte write, string summary, params Field[] fields) =>
        Order(name, write, summary, new Layout(fields));

    public static DeviceCommand Order(string name, byte write, string summary, Layout layout) =>
        new(name, summary, new Request(write, layout), null, Layout.Empty);

    /// <summary>Bytes are counted from 1, as datasheets do, and the opcode is not counted.</summary>
    public static Position Bytes(int first, int last) => new((first - 1) * 8, (last - first + 1) * 8);

    public static Position U8(int at) => Bytes(at, at);

    public static Position U16(int at) => Bytes(at, at + 1);

    public static Position U32(int at) => Bytes(at, at + 3);

    public static Position BigEndian(Position bytes) => bytes with { IsBigEndian = true };

    /// <summary>False unless it is given.</summary>
    public static Field Flag(string name, Position at) => new FlagField(name, at, IsFault: false) { Default = false };

    public static Field Fault(string name, Position at) => new FlagField(name, at, IsFault: true);

    /// <summary>Names for the codes 0, 1, 2 and so on.</summary>
    public static Field Choice(string name, Position at, params string[] names) => new ChoiceField(name, at, [.. names.Index()]);

    public static Field Choice(string name, Position at, params (int Code, string Name)[] choices) =>
        new ChoiceField(name, at, choices);

    public static Field Number(
        string name, Position at, string? unit = null, decimal step = 1, double? min = null, double? max = null,
        Sign sign = Sign.None, double[]? oneOf = null)
    {
        var highest = sign == Sign.None ? at.Largest : at.Largest / 2;
        var lowest = sign switch { Sign.TwosComplement => -highest - 1, Sign.AndMagnitude => -highest, _ => 0 };
        return new NumberField(name, at, min ?? (double)(lowest * step), max ?? (double)(highest * step), step, sign, unit, oneOf);
    }

    public static Field Constant(Position at, long raw) => new ConstantField(at, raw);

    public static Field Text(string name, Position at, string form, Func<long, string> spell) => new TextField(name, at, form, spell);

    public static Field Data(string name, int maxLength) => new DataField(name, maxLength);
}
