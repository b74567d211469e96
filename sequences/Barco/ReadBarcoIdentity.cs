using Station.Devices;
using Station.Executive;

namespace Station.Sequences;

/// <summary>Records what the projector says it is, holds its serial against the label, and checks the size of its panel.</summary>
internal sealed class ReadBarcoIdentity(StepSource source) : IStep
{
    public static readonly StepType Type = new("identity.read", source => new ReadBarcoIdentity(source), typeof(Barco));

    private static readonly Quantity Model = Quantity.Text("projector_type");
    private static readonly Quantity Version = Quantity.Text("software_version");
    private static readonly Quantity Software = Quantity.Text("software_type");
    private static readonly Quantity Language = Quantity.Text("software_language");

    private readonly OwnSerial serial = new(source.With);

    private readonly Quantity panel = Quantity.Text("panel") with
    {
        Limit = BarcoProduct.ProfileOf(source).Panel is { } size ? new() { EqualTo = size.ToString() } : null,
    };

    public IReadOnlyList<Quantity> Measures => [Model, Version, Software, Language, panel, .. OwnSerial.Measures];

    /// <summary>Measures a text and makes it part of the unit's identity, unless this model does not tell it.</summary>
    public static void Record(StepContext step, Quantity quantity, string? told)
    {
        if (told is null)
        {
            step.Omit(quantity);
            return;
        }

        step.Measure(quantity, told);
        step.Identify(quantity.Name, told);
    }

    public async Task RunAsync(StepContext step)
    {
        var projector = step.Use<Barco>();
        var identity = await projector.ReadIdentityAsync(step.Cancellation);
        Record(step, Model, identity.Type);
        Record(step, Version, identity.SoftwareVersion);
        Record(step, Software, identity.SoftwareType);
        Record(step, Language, identity.Language);

        var size = await projector.ReadIfSupportedAsync(BarcoCommands.PanelSize, step.Cancellation);
        Record(step, panel, size is null ? null : new PanelSize(size.Integer("width"), size.Integer("height")).ToString());
        await serial.CheckAsync(step, identity.Serial);
    }
}
