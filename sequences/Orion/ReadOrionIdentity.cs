using Station.Devices;
using Station.Executive;

namespace Station.Sequences;

/// <summary>Records the date of the set's firmware.</summary>
internal sealed class ReadOrionIdentity : IStep
{
    public static readonly StepType Type = new("identity.read", _ => new ReadOrionIdentity(), typeof(Orion));

    private static readonly Quantity Firmware = Quantity.Text("firmware_version");

    public IReadOnlyList<Quantity> Measures => [Firmware];

    public async Task RunAsync(StepContext step)
    {
        var status = await step.Use<Orion>().ReadStatusAsync(step.Cancellation);
        step.Measure(Firmware, status.Firmware);
        step.Identify(Firmware.Name, status.Firmware);
    }
}
