using Station.Simulation;

namespace Station.Tests.Faults;

/// <summary>Chooses the trials of one subject.</summary>
internal sealed class Campaign(Subject subject, Trial undisturbed, int seed)
{
    private readonly Random chance = new(seed);
    private readonly Dictionary<Fault, Trial> surveys = [];

    /// <summary>Each mishap at each kind of transfer in each step, on a good unit and in a seeded order.</summary>
    public IReadOnlyList<(Trial Calm, Strike Strike)> Sweep() =>
        [.. Targets(undisturbed).Select(target => (undisturbed, At(target))).OrderBy(_ => chance.Next())];

    /// <summary>
    /// The likeliest ways to a false pass. Mostly that is a defect, and a damaged reply in a step that catches it. Otherwise it is a
    /// defect and any mishap, or a good unit and any damaged reply, which may go on to be written into it.
    /// </summary>
    public async Task<(Trial Calm, Strike Strike)> AmbushAsync()
    {
        var way = chance.Next(4);
        var calm = way == 0 ? undisturbed : await SurveyAsync(Pick(subject.Defects));
        var catching = calm.Run.Record.Steps.Where(step => step.Verdict is Verdict.Fail or Verdict.Error).Select(step => step.Name);
        var all = Targets(calm).ToList();
        var aimed = all.FindAll(target =>
            target.Mishap is Mishap.Short or Mishap.Garbled or Mishap.Silence && (way == 0 || catching.Contains(target.Site.Step)));
        return (calm, At(Pick(way == 1 || aimed is [] ? all : aimed)));
    }

    private static IEnumerable<Target> Targets(Trial calm) =>
        calm.Saboteur.Sites.SelectMany(site => site.Value.Mishaps.Select(mishap => new Target(site.Key, site.Value.Count, mishap)));

    private async Task<Trial> SurveyAsync(Fault defect) =>
        surveys[defect] = surveys.GetValueOrDefault(defect) ?? await Trial.RunAsync(subject, defect, null);

    /// <summary>The first and the last of many like transfers are where mistakes hide, so each has a quarter of the chances.</summary>
    private Strike At(Target target) => new(
        target.Site, chance.Next(4) switch { 0 => 0, 1 => target.Count - 1, _ => chance.Next(target.Count) }, target.Mishap, chance.Next());

    private T Pick<T>(IReadOnlyList<T> items) => items[chance.Next(items.Count)];

    private sealed record Target(Site Site, int Count, Mishap Mishap);
}
