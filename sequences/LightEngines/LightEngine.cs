using Station.Devices;
using Station.Domain;

namespace Station.Sequences;

/// <summary>A product built on a DLPC34xx, as its sequence file describes it.</summary>
internal sealed record LightEngine(string Name, Dlpc34xxProfile Profile, bool HasThermistor, ColourCorrection Correction) : IDevice
{
    public const int HighestCode = 1023;

    private static readonly Type[] Drivers =
    [
        typeof(Dlpc34xx), typeof(EnginePower), typeof(UnitHealth), typeof(IPatternSource),
        typeof(LightMeter), typeof(ZoneMeter), typeof(ScpiMultimeter),
    ];

    /// <summary>A DLPC3437 before a product's own settings.</summary>
    public static LightEngine Usual { get; } = new("dlpc3437", new(), HasThermistor: true, ColourCorrection.None);

    public static DeviceType Dlpc3437 { get; } = new(Usual.Name, root => Usual.With(root, root.Section("controller")));

    public PowerRule Power { get; init; } = PowerRule.ByHostIrq;

    // TI's code gives the DLPC3437 the ID 7, and its guide 9.
    public ControllerBoard Board { get; init; } = new([7, 9], ["60 00 7F", "60 00 8B"]) { IsDual = true, HasFpga = true, HasSpi = true };

    /// <summary>Set where the multimeter reads the thermistor, rather than the controller.</summary>
    public ThermistorDivider? Divider { get; init; }

    /// <summary>The nominal colours of red, green and blue, with which white is calibrated without measuring them.</summary>
    public IReadOnlyList<Chromaticity>? Primaries { get; init; }

    /// <summary>What it offers that other light engines do not.</summary>
    public IReadOnlyList<Type> OwnDrivers { get; init; } = [];

    public IReadOnlyCollection<string> Patterns => Dlpc34xxPatterns.Names;

    /// <summary>The device of a step that uses a light engine's drivers.</summary>
    public static LightEngine Of(StepSource source) => (LightEngine)source.Sequence.Device!;

    /// <summary>The same, refusing the step unless the product has switched these on.</summary>
    public static LightEngine Needing(StepSource source, params Dlpc34xxCapability[] capabilities)
    {
        var engine = Of(source);
        if (engine.WhyNot(capabilities) is { } reason)
        {
            source.With.Refuse($"this {engine.Name} cannot do '{source.Name}': {reason}");
        }

        return engine;
    }

    /// <summary>The same, for a step that watches the thermistor if there is one.</summary>
    public static LightEngine Watched(StepSource source)
    {
        var engine = Of(source);
        source.Sequence.Uses.UnionWith(engine.HasThermistor ? [typeof(IThermometer)] : []);
        return engine;
    }

    public bool Offers(Type capability) =>
        capability == typeof(IThermometer) ? HasThermistor : Drivers.Contains(capability) || OwnDrivers.Contains(capability);

    /// <summary>What stands in the way of using these, and how to mend it. Null if nothing does.</summary>
    public string? WhyNot(params Dlpc34xxCapability[] capabilities) =>
        capabilities.All(Profile.Has) ? null
        : Board.IsFixtures && capabilities.Contains(Dlpc34xxCapability.Flash) ? ControllerBoard.NothingIsStored
        : "it needs commands that the maker does not document. If the firmware allows them, put "
            + $"'capabilities: [{string.Join(", ", Profile.Capabilities.Union(capabilities).Select(each => each.Name()))}]' "
            + "at the top of the file.";

    /// <summary>This engine with the settings that every product may have.</summary>
    public LightEngine With(Settings root, Settings controller) => this with
    {
        Profile = Profile with
        {
            Address = (byte?)controller.Optional("address")?.OneOf(0x1B, 0x1D) ?? Profile.Address,
            SoftwareVersionLength = controller.Optional("d2_length")?.OneOf(4, 8) ?? Profile.SoftwareVersionLength,
            CommunicationStatusLength = controller.Optional("d3_length")?.OneOf(2, 6) ?? Profile.CommunicationStatusLength,
            Patterns = (Board.HasFpga ? controller.Optional("patterns")?.Choice<PatternGenerator>() : null) ?? Profile.Patterns,
            Leds = root.Optional("led") is { } led ? ReadLeds(led.Map()) : null,
        },
        HasThermistor = controller.Optional("thermistor")?.Boolean() ?? HasThermistor,
        Correction = ColourCorrection.Read(root.Section("colour_correction")),
        Primaries = root.Optional("primaries")?.Map() is { } colours ? [.. Rgb.Names.Select(colours.Required).Select(ReadColour)] : null,
    };

    /// <summary>Red, green and blue codes, as <c>[800, 900, 900]</c>.</summary>
    public static LedCodes ReadCodes(Setting setting)
    {
        var codes = setting.List(exactly: 3).Select(code => code.Integer(1, HighestCode)).ToList();
        return new(codes[0], codes[1], codes[2]);
    }

    private static Chromaticity ReadColour(Setting setting)
    {
        var xy = setting.List(exactly: 2).Select(number => number.Number(0.001, 0.9)).ToList();
        if (xy.Sum() > 1)
        {
            setting.Refuse("x and y add up to more than 1, which is no colour. They are CIE 1931, as in [0.690, 0.308].");
        }

        return new(xy[0], xy[1]);
    }

    private static LedBoard ReadLeds(Settings led)
    {
        var (pmic, ohms, ceiling) =
            (led.Required("pmic").Choice<Pmic>(), led.Required("sense_ohms").Number(0.001, 10), led.Required("max_codes"));
        var board = new LedBoard(pmic, ohms, ReadCodes(ceiling));
        if (board.Highest != board.Ceiling)
        {
            ceiling.Refuse($"a {pmic.Name()} takes no code above {board.HighestCode}.");
        }

        return board;
    }
}
