using Station.Devices;
using Station.Domain;

namespace Station.Sequences;

/// <summary>A product built on a DLPC34xx, as its sequence file describes it.</summary>
internal sealed record LightEngine(string Name, Dlpc34xxProfile Profile, bool HasThermistor, ColourCorrection Correction) : IDevice
{
    public static readonly DeviceType Dlpc3437 = new("dlpc3437", root => Read("dlpc3437", root));

    private const int HighestCode = 1023;

    public bool Offers(Type capability) => capability == typeof(IThermometer)
        ? HasThermistor
        : capability == typeof(Dlpc34xx) || capability == typeof(EnginePower) || capability == typeof(UnitHealth)
            || capability == typeof(LightMeter) || capability == typeof(ZoneMeter) || capability == typeof(ScpiMultimeter);

    /// <summary>Red, green and blue codes, as <c>[800, 900, 900]</c>.</summary>
    public static LedCodes ReadCodes(Setting setting)
    {
        var codes = setting.List(exactly: 3).Select(code => code.Integer(1, HighestCode)).ToList();
        return new(codes[0], codes[1], codes[2]);
    }

    private static LightEngine Read(string name, Settings root)
    {
        var controller = root.Section("controller");
        var usual = new Dlpc34xxProfile();
        var profile = usual with
        {
            Address = (byte?)controller.Optional("address")?.OneOf(0x1B, 0x1D) ?? usual.Address,
            SoftwareVersionLength = controller.Optional("d2_length")?.OneOf(4, 8) ?? usual.SoftwareVersionLength,
            CommunicationStatusLength = controller.Optional("d3_length")?.OneOf(2, 6) ?? usual.CommunicationStatusLength,
            Leds = root.Optional("led") is { } led ? ReadLeds(led.Map()) : null,
        };
        return new(name, profile, controller.Optional("thermistor")?.Boolean() ?? true, ColourCorrection.Read(root.Section("colour_correction")));
    }

    private static LedBoard ReadLeds(Settings led)
    {
        var (pmic, ohms, ceiling) = (led.Required("pmic").Choice<Pmic>(), led.Required("sense_ohms").Number(0.001, 10), led.Required("max_codes"));
        var board = new LedBoard(pmic, ohms, ReadCodes(ceiling));
        if (board.Highest != board.Ceiling)
        {
            ceiling.Refuse($"a {pmic.Name()} takes no code above {board.HighestCode}.");
        }

        return board;
    }
}
