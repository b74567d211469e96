using Station.Devices;
using Station.Domain;

namespace Station.Sequences;

/// <summary>A Barco projector, as its sequence file describes it.</summary>
internal sealed record BarcoProduct(BarcoProfile Profile, ColourCorrection Correction) : MainsProduct(Correction)
{
    private const int StandByKey = 14;

    public static readonly DeviceType Type = new("barco", Read);

    private const string None = "none";

    public override string Name => Type.Name;

    public override IReadOnlyCollection<string> Patterns =>
        [.. Names.All<ScreenColour>(), .. BarcoPictureCommands.PlainPatterns.Select(pattern => pattern.Name), BarcoLight.Input];

    public override CommandSet Commands => BarcoCommands.Set;

    public override GainScale Gains =>
        new(ColourBalance.Step, ColourBalance.Highest, UsualMin: 0.3, UsualMax: ColourBalance.Highest, Start: 1, FixedGreen: 1);

    // A cool-down that is under way is finished first.
    public override TimeSpan LongestSwitchOn => Profile.CoolDown + Profile.StartTimeout + Profile.WarmUp;

    public override TimeSpan LongestSwitchOff => Profile.LongestSwitchOff;

    public static BarcoProfile ProfileOf(StepSource source) => ((BarcoProduct)source.Sequence.Device!).Profile;

    public override bool Offers(Type capability) =>
        capability == typeof(Barco) || capability == typeof(IWhiteField) || capability == typeof(ZoneMeter)
            || base.Offers(capability);

    public override CommandCall Parse(DeviceCommand command, IReadOnlyList<string> words)
    {
        var call = base.Parse(command, words);
        if (!call.IsRead)
        {
            Profile.Encode(command, call.Values);
        }

        return call;
    }

    public override TimeSpan PauseAfter(DeviceCommand command) =>
        command == BarcoCommands.PowerOn ? Profile.CoolDown : TimeSpan.Zero;

    public override bool SwitchesOff(CommandCall call) =>
        base.SwitchesOff(call) || (call.Command.Name == "key" && call.Values.Integer("key") == StandByKey);

    private static BarcoProduct Read(Settings root)
    {
        var projector = root.Required("projector").Map();
        var usual = new BarcoProfile { Address = (byte)projector.Required("address").Integer(0, byte.MaxValue) };
        var temperature = projector.Optional("balance_temperature")?.Choice(["custom-from-white", "custom-from-preset", None]);
        var profile = usual with
        {
            Panel = projector.Optional("panel")?.List(exactly: 2) is [var width, var height]
                ? new(width.Integer(1, ushort.MaxValue), height.Integer(1, ushort.MaxValue))
                : null,
            Blanking = new()
            {
                MostShapes = projector.Optional("max_shapes")?.Integer(1, 255) ?? usual.Blanking.MostShapes,
                HasLinesAndTriangles = projector.Optional("lines_and_triangles")?.Boolean() ?? usual.Blanking.HasLinesAndTriangles,
                EndsAreExclusive = projector.Optional("exclusive_ends")?.Boolean() ?? usual.Blanking.EndsAreExclusive,
            },
            PaletteEntries = projector.Optional("palette_entries")?.Integer(1, usual.PaletteEntries) ?? usual.PaletteEntries,
            BalanceTemperature = temperature == None ? null : temperature ?? usual.BalanceTemperature,
            SourceAfterPattern = projector.Optional("source_after_pattern")?.Integer(1, byte.MaxValue),
            Resends = projector.Optional("resends")?.Integer(0, 5) ?? usual.Resends,
            ReplyTimeout = Pace(projector, "reply_timeout") ?? usual.ReplyTimeout,
            PollInterval = Pace(projector, "poll_interval") ?? usual.PollInterval,
            PictureTime = Pace(projector, "picture_time") ?? usual.PictureTime,
            StartTimeout = Wait(projector, "start_timeout") ?? usual.StartTimeout,
            WarmUp = Wait(projector, "warm_up") ?? usual.WarmUp,
            OffTimeout = Wait(projector, "off_timeout") ?? usual.OffTimeout,
            CoolDown = Wait(projector, "cool_down") ?? usual.CoolDown,
        };
        return new(profile, ColourCorrection.Read(root.Section("colour_correction")));
    }
}
