using Station.Devices;
using Station.Executive;

namespace Station.Sequences;

/// <summary>
/// Checks that the module has not locked itself. Like every request, this also fails the unit for any alarm so far.
/// </summary>
internal sealed class ReadLaserStatus : IStep
{
    public static readonly StepType Type = new("status.read", _ => new ReadLaserStatus(), typeof(Cxn0102));

    private static readonly Quantity NotLocked = Quantity.Check("not_locked");

    public IReadOnlyList<Quantity> Measures => [NotLocked];

    public async Task RunAsync(StepContext step) =>
        step.Measure(NotLocked, !(await step.Use<Cxn0102>().ReadSteadilyAsync(Cxn0102Commands.Lock, step.Cancellation)).Flag("locked"));
}
