using System.Globalization;
using Station.Domain;

namespace Lamps;

internal sealed class Lamp(UnitLink link) : CustomDevice
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(2);

    public override Task SwitchOnAsync() => SwitchAsync("ON");

    public override Task SwitchOffAsync() => SwitchAsync("OFF");

    public async Task<double> ReadFanAsync(int fan) =>
        double.Parse(await link.AskAsync($"FAN? {fan}", Patience), CultureInfo.InvariantCulture);

    private async Task SwitchAsync(string wanted)
    {
        if (await link.AskAsync($"POWER {wanted}", Patience) is var state && state != wanted)
        {
            throw new UnitFailureException($"The lamp is {state} after POWER {wanted}.");
        }
    }
}
