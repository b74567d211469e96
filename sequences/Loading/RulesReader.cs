using Station.Domain;
using Station.Executive;

namespace Station.Sequences;

/// <summary>Reads the <c>rules</c> of a sequence or a station file.</summary>
internal static class RulesReader
{
    /// <summary>The rules that need to know nothing of a product.</summary>
    public static LineRules OfStation(Settings rules)
    {
        rules.Advice = key => key is "requires" or "reference" ? "It belongs to a product, so put it in the sequence's rules." : null;
        return new()
        {
            Retests = rules.Optional("retests")?.Integer(0, 1000),
            FailuresInARow = rules.Optional("failures_in_a_row")?.Integer(1, 1000),
            ServiceAfter = rules.Optional("service_after")?.Integer(1, 100_000_000),
            LocksVersion = rules.Optional("lock_version")?.Boolean() ?? false,
        };
    }

    public static LineRules OfSequence(Settings rules, string operation, SequenceDraft draft)
    {
        var requires = OneOrMore(rules.Optional("requires"));
        requires.FirstOrDefault(earlier => earlier.Text() == operation)?.Refuse(
            $"'{operation}' is this sequence's own operation, so no unit could ever start. Name the ones before it.");
        return OfStation(rules) with
        {
            Requires = [.. requires.Select(earlier => earlier.Text()).Distinct()],
            Reference = rules.Optional("reference") is { } reference ? ReadReference(reference.Map(), draft) : null,
        };
    }

    private static IReadOnlyList<Setting> OneOrMore(Setting? setting) => setting switch
    {
        null => [],
        { IsList: true } when setting.List() is [_, ..] items => items,
        _ => [setting],
    };

    private static ReferenceRule ReadReference(Settings reference, SequenceDraft draft)
    {
        var serials = OneOrMore(reference.Required("serial"));
        foreach (var serial in serials.Where(serial => serial.Text() is [_, ..] text && !draft.Label.AdmitsSerial(text)))
        {
            serial.Refuse($"the reference unit could never be scanned. {draft.Label.SerialComplaint(serial.Text())}");
        }

        List<PlannedStep> steps = [.. draft.Steps];
        List<Setting> limits = [.. reference.Section("limits").All()];
        if (limits is [])
        {
            reference.Refuse("'reference' needs 'limits': the bounds within which that unit must read.");
        }

        limits.ForEach(limit => Narrow(steps, limit, draft));
        return new([.. serials.Select(serial => serial.Text())], steps);
    }

    private static void Narrow(List<PlannedStep> steps, Setting limit, SequenceDraft draft)
    {
        if (!draft.Measured.TryGetValue(limit.Key, out var place))
        {
            limit.Refuse($"no step measures '{limit.Key}'. {Spelling.Suggest(limit.Key, draft.Measured.Keys)}");
            return;
        }

        var step = steps[place.Step];
        if (step.Condition is not null)
        {
            limit.Refuse($"'{limit.Key}' is measured under an 'if', so the reference unit could pass without it. Choose another.");
        }

        var (own, measured) = step.Measures.First(each => each.Value.Name == limit.Key);
        steps[place.Step] = step with { Measures = new(step.Measures) { [own] = LimitReader.Apply(limit, measured) } };
    }
}
