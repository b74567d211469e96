using System.Globalization;
using Station.Devices;
using Station.Domain;
using Station.Executive;

namespace Station.Sequences;

/// <summary>Makes the module's opening picture from an ordinary picture file, as large as 20 KiB allows, and writes it.</summary>
internal sealed class UpdateSplash : IStep
{
    public static readonly StepType Type = new("splash.flash", source => new UpdateSplash(source), typeof(Cxn0102));

    private const int UsualColours = 16;

    private static readonly Quantity Width = new("splash_width", "px"), Height = new("splash_height", "px");
    private static readonly Quantity Size = new("splash_bytes");

    // Not the day of the run, so that every unit gets the same bytes.
    private static readonly DateOnly UsualDate = new(2000, 1, 1);

    private readonly Quantity version = Quantity.Text("splash_version");
    private readonly SplashBitmap? bitmap;
    private readonly byte[] file = [];

    private UpdateSplash(StepSource source)
    {
        var (with, profile) = (source.With, LaserModule.ProfileOf(source));
        var (named, width) = (with.Required("picture"), with.Optional("width")?.Integer(1, SplashBitmap.MaxWidth));
        var colours = with.Optional("colours")?.Integer(2, SplashBitmap.MaxColours) ?? UsualColours;
        var fill = with.Optional("fill")?.List(exactly: 3).Select(level => (byte)level.Integer(0, 255)).ToList();
        var (given, date) = (with.Optional("version")?.As(ReadVersion), ReadDate(with.Optional("date")));
        Timeout = LaserUpdate.Timeout(profile, Cxn0102Files.MaxSplash);
        if (named.File(PictureFile.MaxBytes) is not { } read
            || named.Check(() => PictureFile.Decode(read.Bytes, read.Source.Name)) is not { } picture)
        {
            return;
        }

        bitmap = SplashBitmap.Of(picture, width ?? Math.Min(picture.Width, SplashBitmap.MaxWidth), colours);
        var label = new SplashLabel(
            given ?? VersionOf(bitmap), date, fill is [var red, var green, var blue] ? (red, green, blue) : bitmap.Corner);
        file = Cxn0102Files.Splash(bitmap.Bmp, label, profile.HeadersAreBigEndian);
        version = version with { Limit = profile.ReportsSplashVersion ? new() { EqualTo = label.Version } : null };
    }

    public IReadOnlyList<Quantity> Measures => [Width, Height, Size, version];

    public TimeSpan Timeout { get; }

    public async Task RunAsync(StepContext step)
    {
        step.Measure(Width, bitmap!.Width);
        step.Measure(Height, bitmap.Height);
        step.Measure(Size, file.Length);
        var versions = await LaserUpdate.WriteAsync(step, "the splash picture", Cxn0102Update.Splash(file));
        step.Measure(version, versions[version.Name]);
        if (version.Limit is null)
        {
            step.Note("The splash picture's version was not confirmed: the sequence says that this module does not report it.");
        }
    }

    /// <summary>In the form of Sony's own, and most likely another for another picture. Those below 100 are left to Sony.</summary>
    private static string VersionOf(SplashBitmap bitmap) => $"G{(Value)(100 + Cxn0102Files.Sum(bitmap.Bmp) % 900)}";

    private static string ReadVersion(string text) => text.Length == 4 && text.All(character => character is > ' ' and <= '~')
        ? text
        : throw new BadInputException($"'{text}' is not four ASCII characters, such as G002.");

    private static DateOnly ReadDate(Setting? setting)
    {
        var date = UsualDate;
        if (setting?.Text() is [_, ..] text
            && !DateOnly.TryParseExact(text, "yyyy-MM-dd", CultureInfo.InvariantCulture, default, out date))
        {
            setting.Refuse($"'date' must be a day such as 2026-11-02, but is '{text}'.");
        }

        return date;
    }
}
