using Station.Devices;
using Station.Domain;
using Station.Executive;

namespace Station.Sequences;

/// <summary>Sends Sony's firmware file, and confirms that the module then runs the version in its header.</summary>
internal sealed class UpdateFirmware : IStep
{
    public static readonly StepType Type = new("firmware.flash", source => new UpdateFirmware(source), typeof(Cxn0102));

    private readonly NamedFile? image;
    private readonly Quantity version;

    private UpdateFirmware(StepSource source)
    {
        var (with, profile) = (source.With, LaserModule.ProfileOf(source));
        var (named, wanted) = (with.Required("image"), with.Optional("version"));
        image = Firmware.ReadFile(named, with.Optional("sha256"), Cxn0102Files.MaxFirmware, source.Sequence);
        var inHeader =
            image is null ? null : named.Check(() => Cxn0102Files.FirmwareVersion(image.Bytes, profile.HeadersAreBigEndian));
        if (wanted?.Text() is [_, ..] text && inHeader is not null && text != inHeader)
        {
            wanted.Refuse($"{image!.Source.Name} is version {inHeader}, not {text}.");
        }

        version = Quantity.Text("firmware_version") with { Limit = new() { EqualTo = (Value)(inHeader ?? "") } };
        Timeout = LaserUpdate.Timeout(profile, image?.Bytes.Length ?? 0);
    }

    public IReadOnlyList<Quantity> Measures => [version];

    public TimeSpan Timeout { get; }

    public async Task RunAsync(StepContext step)
    {
        var versions = await LaserUpdate.WriteAsync(step, "the firmware", Cxn0102Update.Firmware(image!.Bytes));
        if (step.Measure(version, versions[version.Name]).Verdict == Verdict.Pass)
        {
            step.Identify("firmware_sha256", image.Source.Sha256);
        }
    }
}
