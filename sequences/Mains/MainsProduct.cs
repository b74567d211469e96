using Station.Devices;

namespace Station.Sequences;

/// <summary>A product that has its own mains and is worked through a serial line, as its sequence file describes it.</summary>
internal abstract record MainsProduct(ColourCorrection Correction) : IDevice
{
    public abstract string Name { get; }

    public abstract IReadOnlyCollection<string> Patterns { get; }

    public abstract CommandSet Commands { get; }

    public abstract GainScale Gains { get; }

    /// <summary>A bound on switching on, with its warm-up.</summary>
    public abstract TimeSpan LongestSwitchOn { get; }

    /// <summary>A bound on switching off, with its cool-down.</summary>
    public abstract TimeSpan LongestSwitchOff { get; }

    /// <summary>What a step allows for the link's own delays and its few quick exchanges.</summary>
    public static TimeSpan Margin => TimeSpan.FromSeconds(60);

    public static MainsProduct Of(StepSource source) => (MainsProduct)source.Sequence.Device!;

    public virtual bool Offers(Type capability) => capability == typeof(IMainsDevice) || capability == typeof(IWhiteGains)
        || capability == typeof(IPatternSource) || capability == typeof(LightMeter) || capability == typeof(ScpiMultimeter);

    /// <summary>A command with its values, checked as far as they can be without asking the unit.</summary>
    /// <param name="words">Values in order, or as <c>name=value</c>.</param>
    /// <exception cref="Domain.BadInputException">A value is missing, unknown or out of range.</exception>
    public virtual CommandCall Parse(DeviceCommand command, IReadOnlyList<string> words)
    {
        // A read may take values too, such as which register. Only more than those make it a write.
        var request = CommandCall.RequestOf(command, words.Count > (command.Read?.Parameters.Named.Count() ?? 0));
        return new(command, request == command.Read, request.Parameters.Parse(words));
    }

    /// <summary>The longest that the unit is left alone after this command is written.</summary>
    public abstract TimeSpan PauseAfter(DeviceCommand command);

    /// <summary>Whether this sends the unit to stand-by.</summary>
    public virtual bool SwitchesOff(CommandCall call) => call.Command.Name == "power-off";

    protected static TimeSpan? Wait(Settings unit, string key) => unit.Optional(key)?.Time(TimeSpan.Zero, TimeSpan.FromHours(1));

    /// <summary>A time that paces or bounds exchanges, and so cannot be zero.</summary>
    protected static TimeSpan? Pace(Settings unit, string key) =>
        unit.Optional(key)?.Time(TimeSpan.FromMilliseconds(10), TimeSpan.FromSeconds(10));
}
