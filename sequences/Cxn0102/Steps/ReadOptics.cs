using Station.Devices;
using Station.Executive;

namespace Station.Sequences;

/// <summary>Reads the beam alignment or the biphase that the module is using, which after a boot is what it has stored.</summary>
internal sealed class ReadOptics(DeviceCommand setting) : IStep
{
    public static readonly StepType[] Types =
    [
        new("alignment.read", _ => new ReadOptics(Cxn0102Commands.Alignment), typeof(Cxn0102)),
        new("biphase.read", _ => new ReadOptics(Cxn0102Commands.Biphase), typeof(Cxn0102)),
    ];

    // How far the farthest laser is moved from R0, so that one limit serves for all of them.
    private readonly Dictionary<string, Quantity> worst = setting != Cxn0102Commands.Alignment ? [] : new()
    {
        ["horizontal"] = new("worst_horizontal", "px/8"),
        ["vertical"] = new("worst_vertical", "px/2"),
    };

    private readonly List<Quantity> fields = [.. setting.Reply.Named.Select(StatedCommand.QuantityOf)];

    public IReadOnlyList<Quantity> Measures => [.. fields, .. worst.Values];

    public async Task RunAsync(StepContext step)
    {
        var values = await step.Use<Cxn0102>().ReadSteadilyAsync(setting, step.Cancellation);
        fields.ForEach(field => step.Measure(field, values[field.Name]));
        foreach (var (axis, quantity) in worst)
        {
            var offsets = Cxn0102Commands.Lasers.Select(laser => values.Number($"{laser}_{axis}")).ToList();
            step.Measure(quantity, offsets.Max(offset => Math.Abs(offset - offsets[0])));
        }
    }
}
