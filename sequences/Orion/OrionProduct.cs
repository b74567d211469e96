using Station.Devices;
using Station.Domain;

namespace Station.Sequences;

/// <summary>Where the white that is balanced comes from.</summary>
internal enum OrionWhite
{
    Pattern,

    /// <summary>The video source, for a set whose gains do not act on its own patterns.</summary>
    Input,
}

/// <summary>A product built on Orion's OPM-4240, as its sequence file describes it.</summary>
internal sealed record OrionProduct(OrionProfile Profile, ColourCorrection Correction) : MainsProduct(Correction)
{
    public static readonly DeviceType Type = new("orion", Read);

    public override string Name => Type.Name;

    public OrionWhite White { get; init; }

    /// <summary>Whether balanced gains are saved as the factory's, for a set that otherwise loses them in stand-by.</summary>
    public bool SavesGains { get; init; }

    public override IReadOnlyCollection<string> Patterns => [.. OrionCommands.Patterns.Keys.Select(Names.Name), OrionScreen.Input];

    public override CommandSet Commands => Profile.Commands;

    // Gains are only lowered from the highest, since one above the set's own may clip the white. That it is 192 is a guess.
    public override GainScale Gains =>
        new(Step: 1, OrionLevels.Highest, UsualMin: 64, UsualMax: 192, Start: OrionLevels.Highest, FixedGreen: null);

    public override TimeSpan LongestSwitchOn => Profile.StartTimeout + Profile.WarmUp;

    public override TimeSpan LongestSwitchOff => Profile.LongestSwitchOff;

    public static OrionProfile ProfileOf(StepSource source) => ((OrionProduct)source.Sequence.Device!).Profile;

    public override bool Offers(Type capability) =>
        capability == typeof(Orion) || capability == typeof(IThermometer) || base.Offers(capability);

    public override TimeSpan PauseAfter(DeviceCommand command) => Profile.PauseAfter(command);

    private static OrionProduct Read(Settings root)
    {
        var (display, usual) = (root.Section("display"), new OrionProfile());
        var profile = usual with
        {
            Id = (byte?)display.Optional("id")?.Integer(1, byte.MaxValue) ?? usual.Id,
            Checksum = display.Optional("checksum")?.Choice<OrionChecksum>() ?? usual.Checksum,
            SignalCodes = display.Optional("signal_codes")?.List().Select(code => (int)Byte(code)).ToList() ?? usual.SignalCodes,
            Resends = display.Optional("resends")?.Integer(0, 5) ?? usual.Resends,
            ReplyTimeout = Pace(display, "reply_timeout") ?? usual.ReplyTimeout,
            PollInterval = Pace(display, "poll_interval") ?? usual.PollInterval,
            Gap = Pace(display, "gap") ?? usual.Gap,
            StartTimeout = Wait(display, "start_timeout") ?? usual.StartTimeout,
            WarmUp = Wait(display, "warm_up") ?? usual.WarmUp,
            OffTimeout = Wait(display, "off_timeout") ?? usual.OffTimeout,
            CoolDown = Wait(display, "cool_down") ?? usual.CoolDown,
            AutoCalibrationTime = Wait(display, "auto_calibration_time") ?? usual.AutoCalibrationTime,
            LoadTime = Wait(display, "load_time") ?? usual.LoadTime,
        };
        if (display.Optional("codes") is { } codes)
        {
            profile = codes.Check(() => profile with { Codes = codes.Map().All().ToDictionary(code => code.Key, Byte) }) ?? profile;
        }

        if (display.Optional("input_codes") is { } inputs)
        {
            var given = inputs.Map().All().ToDictionary(input => input.Key, input => input.List().Select(Byte).ToArray());
            profile = inputs.Check(() => profile with { InputCodes = given }) ?? profile;
        }

        return new(profile, ColourCorrection.Read(root.Section("colour_correction")))
        {
            White = display.Optional("white_from")?.Choice<OrionWhite>() ?? OrionWhite.Pattern,
            SavesGains = display.Optional("save_gains")?.Boolean() ?? false,
        };
    }

    private static byte Byte(Setting code) => (byte)code.Integer(0, byte.MaxValue);
}
