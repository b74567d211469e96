using Station.Domain;
using Station.Executive;

namespace Station.Sequences;

/// <summary>The label of a part that is built into the unit. It is asked for until a right one is scanned.</summary>
/// <param name="UnitRules">What the product's own labels look like.</param>
internal sealed record ComponentLabel(string Role, Pattern? Pattern, LabelRules UnitRules)
{
    /// <summary>Null for a prompt that asks for no component.</summary>
    public static ComponentLabel? Read(StepSource source)
    {
        var (component, pattern) = (source.With.Optional("component"), source.With.Optional("pattern"));
        if (component is null)
        {
            pattern?.Refuse("'pattern' is for the label of a 'component'. To judge another answer, give it a limit with 'matches'.");
            return null;
        }

        var (role, roles) = (component.Text(), source.Sequence.Components);
        if (!roles.TryAdd(role, component.Line))
        {
            component.Refuse($"the component '{role}' is already asked for on line {roles[role]}. Give each part a role of its own.");
        }

        return new(role, pattern?.Pattern(), source.Sequence.Label);
    }

    /// <returns>The part's serial, which is now in the record.</returns>
    public async Task<Value> AskAsync(StepContext step, Prompt prompt)
    {
        while (true)
        {
            var scan = (await step.AskAsync(prompt)).ToString();
            try
            {
                var serial = await CheckAsync(step, scan);
                step.Fit(Role, serial);
                return serial;
            }
            catch (BadInputException refusal)
            {
                prompt = prompt with { Complaint = refusal.Message };
            }
        }
    }

    private async Task<string> CheckAsync(StepContext step, string scan)
    {
        if (Label.SerialOrNull(scan, UnitRules) == step.Serial)
        {
            throw new BadInputException($"That is the unit's own label. Scan the label of its {Role}.");
        }

        var serial = Label.Read(scan, new() { Serial = Pattern, Separator = UnitRules.Separator }).Serial!;
        if (step.Components.FirstOrDefault(part => part.Value == serial && part.Key != Role).Key is { } role)
        {
            throw new BadInputException($"{serial} was already scanned as this unit's {role}. Scan the label of its {Role}.");
        }

        return await step.FindOtherUnitWithAsync(serial) is { } other
            ? throw new BadInputException(
                $"{serial} is already in unit {other}. Check the label. If the part was moved, give {other} a repair note that names it.")
            : serial;
    }
}
