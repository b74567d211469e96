using Station.Devices;
using Station.Domain;

namespace Station.Sequences;

/// <summary>A Barco projector's picture, as the shared steps work it.</summary>
internal sealed class BarcoLight(BarcoPicture picture) : IPatternSource, IWhiteField, IWhiteGains
{
    /// <summary>The name of no pattern.</summary>
    public const string Input = "input";

    public Task ShowPatternAsync(string pattern, CancellationToken cancellation) =>
        pattern == Input ? picture.LeavePatternAsync(cancellation)
        : Names.All<ScreenColour>().Contains(pattern) ? ShowAsync(Names.Parse<ScreenColour>(pattern), cancellation)
        : picture.ShowAsync(new FieldValues { ["pattern"] = pattern }, cancellation);

    /// <summary>The lamp stays lit, since putting it out would cost a cool-down and a strike.</summary>
    public Task DarkenAsync(CancellationToken cancellation) => ShowAsync(ScreenColour.Black, cancellation);

    public Task ShowWhiteAsync(CancellationToken cancellation) => ShowAsync(ScreenColour.White, cancellation);

    public async Task<double> WhileDarkAsync(Func<Task<double>> read, CancellationToken cancellation)
    {
        await DarkenAsync(cancellation);
        return await read();
    }

    public Task ShowAsync(ScreenColour colour, CancellationToken cancellation) => picture.ShowAsync(colour, cancellation);

    public Task SetGainsAsync(Rgb gains, CancellationToken cancellation) =>
        picture.SetBalanceAsync(new(gains.Red, gains.Blue), cancellation);

    public Task<string> KeepGainsAsync(CancellationToken cancellation) =>
        Task.FromResult("The colour balance was read back. That it outlasts a stand-by was not verified.");
}
