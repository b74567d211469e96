using Station.Devices;
using Station.Executive;
using Station.Sequences;

namespace Station.Extending;

/// <summary>A product on a team's own device, as its sequence file describes it.</summary>
/// <param name="Driver">The type of its <see cref="CustomDevice"/>.</param>
/// <param name="LongestSwitch">A bound on switching on or off.</param>
internal sealed record CustomProduct(string Name, Type Driver, TimeSpan LongestSwitch, ColourCorrection Correction) : IDevice
{
    public static readonly StepType[] PowerSteps =
    [
        new("power.on", source => new Switch(source, unit => unit.SwitchOnAsync()), typeof(CustomDevice)),
        new("power.off", source => new Switch(source, unit => unit.SwitchOffAsync()), typeof(CustomDevice)),
    ];

    public bool Offers(Type capability) => capability.IsAssignableFrom(Driver)
        || capability == typeof(LightMeter) || capability == typeof(ZoneMeter) || capability == typeof(ScpiMultimeter);

    private sealed class Switch(StepSource source, Func<CustomDevice, Task> work) : IStep
    {
        public TimeSpan Timeout { get; } = ((CustomProduct)source.Sequence.Device!).LongestSwitch;

        public Task RunAsync(Executive.StepContext step) => work(step.Use<CustomDevice>());
    }
}
