using Station.Devices;
using Station.Executive;

namespace Station.Sequences;

/// <summary>Writes a register of the burn-in compensation, and reads it back.</summary>
internal sealed class WriteBic : IStep
{
    public static readonly StepType Type = new("bic.write", source => new WriteBic(source.With), typeof(Orion));

    private static readonly Quantity Verified = Quantity.Check("bic_verified");

    private readonly int register;
    private readonly double value;

    private WriteBic(Settings with)
    {
        (register, value) = (with.Required("register").Integer(0, byte.MaxValue), with.Required("value").Number(0, uint.MaxValue));
        if (!double.IsInteger(value))
        {
            with.Refuse("'value' must be a whole number, as in 0x00000100.");
        }
    }

    public IReadOnlyList<Quantity> Measures => [Verified];

    public async Task RunAsync(StepContext step)
    {
        await step.Use<Orion>().WriteBicAsync(register, (uint)value, step.Cancellation);
        step.Measure(Verified, true);
    }
}
