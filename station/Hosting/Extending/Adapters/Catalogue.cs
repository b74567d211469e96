using System.Collections.Immutable;
using System.Text.RegularExpressions;
using Station.Hosting;
using Station.Sequences;

namespace Station.Extending;

/// <summary>The steps and devices that a program knows: ours, and those that a team has added.</summary>
internal sealed partial record Catalogue(Library Library, ImmutableList<Family> Families)
{
    public static Catalogue Standard { get; } = new(Library.Standard, [.. Family.All]);

    /// <summary>This program's. It is set once, before any command runs.</summary>
    public static Catalogue InUse { get; set; } = Standard;

    /// <exception cref="ArgumentException">The name is taken.</exception>
    public Catalogue With(StepType step)
    {
        // Ours share names, but a team's never does: which of two steps judged a unit must not depend on their order.
        RequireFree("step", step.Do, Library.StepNames.Contains(step.Do));
        return this with { Library = Library.With(step) };
    }

    /// <exception cref="ArgumentException">The name is taken.</exception>
    public Catalogue With(CustomFamily family)
    {
        RequireFree("device", family.Name, Library.Devices.ContainsKey(family.Name));
        return new(Library.With(family.Type).With([.. CustomProduct.PowerSteps.Except(Library.Steps)]), Families.Add(family));
    }

    private static void RequireFree(string kind, string name, bool isTaken)
    {
        if (isTaken || !PlainName().IsMatch(name))
        {
            throw new ArgumentException(isTaken
                ? $"There is a {kind} '{name}' already. Choose another name."
                : $"'{name}' cannot name a {kind}. Use lower-case letters and digits, with dots, dashes or underscores between.");
        }
    }

    [GeneratedRegex(@"^[a-z0-9]+([._-][a-z0-9]+)*\z")]
    private static partial Regex PlainName();
}
