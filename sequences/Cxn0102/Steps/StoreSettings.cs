using Station.Devices;
using Station.Domain;
using Station.Executive;

namespace Station.Sequences;

/// <summary>Sets the geometry, the picture quality or both, saves them, and reads them back after a reboot.</summary>
internal sealed class StoreSettings : IStep
{
    public static readonly StepType Type = new("settings.store", source => new StoreSettings(source), typeof(Cxn0102));

    private readonly List<(DeviceCommand Setting, FieldValues Values)> wanted = [];
    private readonly OrderedDictionary<string, Quantity> readBack = [];
    private readonly FieldValues toSave;

    private StoreSettings(StepSource source)
    {
        var (geometry, quality) = (source.With.Optional("geometry"), source.With.Optional("picture_quality"));
        toSave = new() { ["geometry"] = geometry is null ? "no" : "all", ["picture_quality"] = quality is not null };
        Timeout = TimeSpan.FromMinutes(1) + LaserModule.ProfileOf(source).SaveTimeout + LaserModule.ProfileOf(source).BootTimeout;
        Add(Cxn0102Commands.Geometry, geometry);
        Add(Cxn0102Commands.PictureQuality, quality);
        if ((geometry ?? quality) is null)
        {
            source.With.Refuse("settings.store needs 'geometry', 'picture_quality' or both.");
        }
    }

    public IReadOnlyList<Quantity> Measures => [.. readBack.Values];

    public TimeSpan Timeout { get; }

    public async Task RunAsync(StepContext step)
    {
        var (unit, cancellation) = (step.Use<Cxn0102>(), step.Cancellation);
        foreach (var (setting, values) in wanted)
        {
            await unit.SetAsync(setting, values, cancellation);
        }

        await step.UncutAsync("the save", unit.SaveBound, () => unit.WriteAsync(Cxn0102Commands.Save, toSave, cancellation));
        step.Report("restarting the module");
        await unit.RebootAsync(cancellation);
        foreach (var (setting, _) in wanted)
        {
            foreach (var (name, value) in await unit.ReadSteadilyAsync(setting, cancellation))
            {
                step.Measure(readBack[name], value);
            }
        }
    }

    /// <summary>A value that is left out is neutral, so that every unit ends up the same.</summary>
    private void Add(DeviceCommand setting, Setting? given)
    {
        if (given?.Map() is not { } map)
        {
            return;
        }

        var values = new FieldValues();
        foreach (var field in setting.Write!.Parameters.Named)
        {
            values[field.Name] = (field, map.Optional(field.Name)) switch
            {
                (NumberField number, var value) => value?.Integer((int)number.Min, (int)number.Max) ?? 0,
                (ChoiceField { Choices: var choices }, var value) =>
                    value?.Choice(choices.Select(choice => choice.Name)) ?? choices[0].Name,
                _ => Value.Missing,
            };
            readBack[field.Name] = StatedCommand.QuantityOf(field) with { Limit = new() { EqualTo = values[field.Name] } };
        }

        wanted.Add((setting, values));
    }
}
