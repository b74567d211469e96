using Station.Domain;
using Station.Executive;

namespace Station.Sequences;

/// <summary>Reads one entry of <c>setup</c>, <c>steps</c> or <c>teardown</c>.</summary>
internal static class StepReader
{
    private const int MaxRetries = 100;

    private enum RetryOn
    {
        Error,
        Failure,
    }

    private enum OnFailure
    {
        Stop,
        Continue,
    }

    public static void Add(Settings entry, Phase phase, SequenceDraft draft, Library library)
    {
        if (entry.Required("do").Choice(library.StepNames, "step") is not { } action)
        {
            // Its other keys mean nothing without a step.
            entry.All();
            return;
        }

        if (library.StepFor(action, draft.Device) is not { } type)
        {
            entry.Refuse(draft.Device is { } device
                ? $"this {device.Name} cannot do '{action}'."
                : $"'{action}' needs hardware. Name it at the top of the file, as in 'device: {LightEngine.Dlpc3437.Name}'.");
            entry.All();
            return;
        }

        var name = entry.Optional("name")?.Text() ?? action;
        var with = entry.Section("with", $"'with' of {action}");
        var step = type.Create(new(name, with, draft));
        entry.Advice = key => with.Asked.Contains(key) ? "It belongs under 'with'." : null;
        with.Advice = key => entry.Asked.Contains(key) ? "It belongs to the step, beside 'with'." : null;

        draft.Uses.UnionWith(type.Uses);
        draft.Add(new(name, action, phase, step)
        {
            // Before the step's own measurements are added, which its condition cannot know.
            Condition = entry.Optional("if") is { } condition && draft.Expression(condition, ValueKind.Boolean) is { } test
                ? test.IsTrue
                : null,
            Measures = ReadMeasures(entry, step, draft),
            Timeout = ReadTimeout(entry.Optional("timeout")) ?? step.Timeout,
            Retries = entry.Optional("retries")?.Integer(0, MaxRetries) ?? 0,
            RetryOnFailure = entry.Optional("retry_on")?.Choice<RetryOn>() == RetryOn.Failure,
            ContinueOnFailure = entry.Optional("on_failure")?.Choice<OnFailure>() == OnFailure.Continue,
            Advice = entry.Optional("advice") is { } advice ? LocalTextReader.Read(advice) : draft.Advice,
        });
    }

    private static TimeSpan? ReadTimeout(Setting? setting)
    {
        var timeout = setting?.Time();
        if (timeout == TimeSpan.Zero)
        {
            setting!.Refuse("'timeout' must be more than zero: every wait is bounded.");
        }

        return timeout;
    }

    private static OrderedDictionary<string, Quantity> ReadMeasures(Settings entry, IStep step, SequenceDraft draft)
    {
        var prefix = entry.Optional("prefix")?.Text() ?? "";
        prefix += prefix is [.., var last] && char.IsLetterOrDigit(last) ? "_" : "";

        OrderedDictionary<string, Quantity> measures = [];
        List<string> taken = [];
        foreach (var quantity in step.Measures)
        {
            measures[quantity.Name] = quantity with { Name = prefix + quantity.Name };
            if (!draft.Measured.TryAdd(prefix + quantity.Name, (quantity.Kind, entry.Line, draft.Steps.Count)))
            {
                taken.Add(prefix + quantity.Name);
            }
        }

        if (taken is [var first, ..])
        {
            entry.Refuse($"'{first}' is already measured on line {draft.Measured[first].Line}. Give one of the two steps a 'prefix'.");
        }

        foreach (var limit in entry.Section("limits").All())
        {
            // A limit may name its measurement with the prefix or without.
            var own = limit.Key.StartsWith(prefix, StringComparison.Ordinal) && measures.ContainsKey(limit.Key[prefix.Length..])
                ? limit.Key[prefix.Length..]
                : limit.Key;
            if (measures.TryGetValue(own, out var quantity))
            {
                measures[own] = LimitReader.Apply(limit, quantity);
            }
            else
            {
                limit.Refuse($"this step does not measure '{limit.Key}'. " + (draft.Measured.TryGetValue(limit.Key, out var other)
                    ? $"Put the limit on the step on line {other.Line}, which does."
                    : Spelling.Suggest(limit.Key, measures.Values.Select(measured => measured.Name))));
            }
        }

        return measures;
    }
}
