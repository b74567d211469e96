using Station.Devices;

namespace Station.Sequences;

/// <summary>A product built on a Sony CXN0102, as its sequence file describes it.</summary>
internal sealed record LaserModule(Cxn0102Profile Profile, ColourCorrection Correction) : IDevice
{
    public static readonly DeviceType Type = new("cxn0102", Read);

    private const string Whole = "whole";

    private static readonly Type[] Capabilities =
    [
        typeof(Cxn0102), typeof(LaserPower), typeof(IThermometer), typeof(IPatternSource), typeof(IWhiteField),
        typeof(LightMeter), typeof(ZoneMeter), typeof(ScpiMultimeter),
    ];

    private enum ComReq
    {
        Wired,
        NotWired,
    }

    private enum HeaderOrder
    {
        LittleEndian,
        BigEndian,
    }

    private enum Reserved
    {
        Keep,
        Zero,
    }

    /// <summary>The steps that only this family has, or has its own version of.</summary>
    public static StepType[] Steps =>
    [
        PowerLaser.Type, ShutDownLaser.Type, ReadLaserIdentity.Type, ReadLaserStatus.Type, UpdateFirmware.Type, UpdateSplash.Type,
        .. ReadOptics.Types, .. GuideAdjustment.Types, StoreSettings.Type, SendLaserCommand.Type,
    ];

    public string Name => Type.Name;

    public IReadOnlyCollection<string> Patterns => [.. Cxn0102Patterns.Named.Keys];

    public static Cxn0102Profile ProfileOf(StepSource source) => ((LaserModule)source.Sequence.Device!).Profile;

    public bool Offers(Type capability) => Capabilities.Contains(capability);

    private static LaserModule Read(Settings root)
    {
        var module = root.Section("module");
        var usual = new Cxn0102Profile(HasComReq: module.Required("com_req").Choice<ComReq>() == ComReq.Wired);
        var blocks = Cxn0102Update.BlockSizes.ToDictionary(size => $"{size}", size => (int?)size);
        blocks[Whole] = null;
        var profile = usual with
        {
            ReplyTimeout = Time("reply_timeout") ?? usual.ReplyTimeout,
            BootTimeout = Time("boot_timeout") ?? usual.BootTimeout,
            SaveTimeout = Time("save_timeout") ?? usual.SaveTimeout,
            UpdateTimeout = Time("update_timeout") ?? usual.UpdateTimeout,
            PollInterval = module.Optional("poll_interval")?.Time(TimeSpan.FromMilliseconds(1), TimeSpan.FromMilliseconds(400))
                ?? usual.PollInterval,
            IdleByte = (byte?)module.Optional("idle_byte")?.OneOf(0xFF, 0x00) ?? usual.IdleByte,
            BlockSize = module.Optional("block_size")?.Choice(blocks.Keys) is { } size ? blocks[size] : usual.BlockSize,
            HeadersAreBigEndian = module.Optional("header_order")?.Choice<HeaderOrder>() == HeaderOrder.BigEndian,
            ReportsSplashVersion = module.Optional("reports_splash_version")?.Boolean() ?? usual.ReportsSplashVersion,
            KeepsReservedBytes = module.Optional("reserved_bytes")?.Choice<Reserved>() != Reserved.Zero,
        };
        return new(profile, ColourCorrection.Read(root.Section("colour_correction")));

        TimeSpan? Time(string key) => module.Optional(key)?.Time(TimeSpan.FromMilliseconds(10), TimeSpan.FromMinutes(10));
    }
}
