using Station.Devices;
using Station.Executive;

namespace Station.Sequences;

/// <summary>
/// Records the module's serial, LOT, running time and the versions that it came with, and holds its serial against the
/// label.
/// </summary>
internal sealed class ReadLaserIdentity(OwnSerial serial) : IStep
{
    public static readonly StepType Type = new("identity.read", source => new ReadLaserIdentity(new(source.With)), typeof(Cxn0102));

    private static readonly Quantity Lot = Quantity.Text("unit_lot");
    private static readonly Quantity RunningTime = new("running_time", "s");

    // The versions that the updates leave have the plain names.
    private static readonly Quantity[] Versions =
        [.. Cxn0102Commands.Versions.Reply.Named.Select(field => Quantity.Text($"initial_{field.Name}"))];

    public IReadOnlyList<Quantity> Measures => [.. OwnSerial.Measures, Lot, .. Versions, RunningTime];

    /// <summary>Reads the three versions into the unit's identity.</summary>
    public static async Task<FieldValues> IdentifyVersionsAsync(StepContext step)
    {
        var versions = await step.Use<Cxn0102>().ReadSteadilyAsync(Cxn0102Commands.Versions, step.Cancellation);
        foreach (var (name, version) in versions)
        {
            step.Identify(name, version.ToString());
        }

        return versions;
    }

    public async Task RunAsync(StepContext step)
    {
        var (unit, cancellation) = (step.Use<Cxn0102>(), step.Cancellation);

        // What the serial and LOT words mean is not published, so they are kept as hex in the order of the wire.
        var lot = Convert.ToHexString(await unit.ReadBytesSteadilyAsync(Cxn0102Commands.Lot, cancellation));
        step.Measure(Lot, lot);
        step.Identify(Lot.Name, lot);
        foreach (var (quantity, version) in Versions.Zip((await IdentifyVersionsAsync(step)).Values))
        {
            step.Measure(quantity, version);
        }

        step.Measure(RunningTime, await Steady.NumberAsync(async () =>
            (await unit.ReadAsync(Cxn0102Commands.RunningTime, cancellation)).Number(RunningTime.Name)));
        await serial.CheckAsync(step, Convert.ToHexString(await unit.ReadBytesSteadilyAsync(Cxn0102Commands.Serial, cancellation)));
    }
}
