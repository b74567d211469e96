using Station.Domain;

namespace Station.Devices;

/// <param name="Pitch">In degrees.</param>
/// <param name="ThrowRatio">Distance / width.</param>
/// <param name="Offset">1 for 100 %.</param>
internal sealed record Keystone(double Pitch, double ThrowRatio = 1.66, double Offset = 1);

/// <summary>What an OPD2x does with a picture. Each setting is read back, and a difference fails the unit.</summary>
internal sealed class Opd2xDisplay(Dlpc34xx unit)
{
    public Task OrientAsync(bool horizontalFlip, bool verticalFlip, bool rotate, CancellationToken cancellation) =>
        unit.SetEachAsync([("orientation", $"{horizontalFlip} {verticalFlip} {rotate}")], cancellation);

    /// <param name="keystone">Null switches the correction off.</param>
    public Task SetKeystoneAsync(Keystone? keystone, CancellationToken cancellation)
    {
        var (pitch, throwRatio, offset) = keystone ?? new(Pitch: 0);
        var optics = ("keystone", $"{keystone is not null} {(Value)throwRatio} {(Value)offset}");

        // The pitch is taken only while the correction is enabled.
        return unit.SetEachAsync(keystone is null ? [optics] : [optics, ("keystone-pitch", $"{(Value)pitch}")], cancellation);
    }

    /// <summary>Fills the DMD with the whole of the incoming picture, in the order that the notes give.</summary>
    public Task ShowExternalVideoAsync(int width, int height, string format, CancellationToken cancellation) => unit.SetEachAsync(
        [
            ("curtain", "on black"),
            ("freeze", "on"),
            ("crop", $"0 0 {width} {height}"),
            ("display-size", $"0 0 {Opd2xCommands.Width} {Opd2xCommands.Height}"),
            ("input-size", $"{width} {height}"),
            ("video-format", format),
            ("source", "external"),
            ("freeze", "off"),
            ("curtain", "off"),
        ],
        cancellation);

    /// <param name="dominantEye"><c>left</c> or <c>right</c> for an external reference. Null is the state at start-up.</param>
    public Task Set3dAsync(string? dominantEye, CancellationToken cancellation) =>
        unit.SetEachAsync([("3d-control", dominantEye is null ? "internal left" : $"external {dominantEye}")], cancellation);
}
