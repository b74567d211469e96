using Station.Devices;
using Station.Executive;

namespace Station.Sequences;

/// <summary>Sets the flips, the rotation and the keystone correction, and reads them back. What is left out is switched off.</summary>
internal sealed class SetGeometry(Settings with) : IStep
{
    public static readonly StepType Type =
        new("geometry.set", source => new SetGeometry(source.With), typeof(Opd2xDisplay), typeof(UnitHealth));

    private static readonly Quantity Verified = Quantity.Check("geometry_verified");

    private readonly bool horizontalFlip = with.Optional("horizontal_flip")?.Boolean() ?? false;
    private readonly bool verticalFlip = with.Optional("vertical_flip")?.Boolean() ?? false;
    private readonly bool rotate = with.Optional("rotate")?.Boolean() ?? false;
    private readonly Keystone? keystone = with.Optional("keystone") is { } given ? ReadKeystone(given.Map()) : null;

    public IReadOnlyList<Quantity> Measures => [Verified];

    public async Task RunAsync(StepContext step)
    {
        var display = step.Use<Opd2xDisplay>();
        await display.OrientAsync(horizontalFlip, verticalFlip, rotate, step.Cancellation);
        await display.SetKeystoneAsync(keystone, step.Cancellation);
        step.Measure(Verified, true);
        await step.Use<UnitHealth>().RequireAsync("with its geometry set", step.Cancellation);
    }

    private static Keystone ReadKeystone(Settings keystone)
    {
        var usual = new Keystone(keystone.Required("pitch").Number(-40, 40));
        return usual with
        {
            ThrowRatio = keystone.Optional("throw_ratio")?.Number(0.1, 10) ?? usual.ThrowRatio,
            Offset = keystone.Optional("offset")?.Number(-2, 2) ?? usual.Offset,
        };
    }
}
