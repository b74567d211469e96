using Station.Devices;
using Station.Domain;

namespace Station.Sequences;

/// <summary>An OPM-4240's picture, as the shared steps work it.</summary>
internal sealed class OrionScreen(Orion set, MainsPower power, OrionProduct product) : IPatternSource, IWhiteGains
{
    /// <summary>The name of no pattern.</summary>
    public const string Input = "input";

    public Task ShowPatternAsync(string pattern, CancellationToken cancellation) =>
        set.ShowAsync(pattern == Input ? null : Names.Parse<ScreenColour>(pattern), cancellation);

    /// <summary>It has no black pattern, so it goes to stand-by.</summary>
    public async Task<double> WhileDarkAsync(Func<Task<double>> read, CancellationToken cancellation)
    {
        await StandByAsync(cancellation);
        var dark = await read();
        await power.SwitchOnAsync(set, cancellation);
        return dark;
    }

    /// <summary>A signal that is lost would spoil the reading, and is no fault of the set's.</summary>
    public async Task ShowAsync(ScreenColour colour, CancellationToken cancellation)
    {
        await set.RequireSignalAsync(cancellation);
        await set.ShowAsync(colour == ScreenColour.White && product.White == OrionWhite.Input ? null : colour, cancellation);
    }

    public Task SetGainsAsync(Rgb gains, CancellationToken cancellation) =>
        set.SetGainsAsync(new((int)gains.Red, (int)gains.Green, (int)gains.Blue), cancellation);

    public async Task<string> KeepGainsAsync(CancellationToken cancellation)
    {
        if (product.SavesGains)
        {
            await set.WriteAsync(product.Commands["factory-save"], [], cancellation);
        }

        await StandByAsync(cancellation);
        await power.SwitchOnAsync(set, cancellation);
        return "The gains cannot be read back. The white was read again after a stand-by, but not after a loss of mains.";
    }

    private async Task StandByAsync(CancellationToken cancellation)
    {
        await power.RequireStayedOnAsync(set, cancellation);
        await set.SwitchOffAsync(cancellation);
    }
}
