using System.Collections.Concurrent;
using Xunit.Abstractions;

namespace Station.Tests.Faults;

public sealed class CampaignTests(ITestOutputHelper output)
{
    private const int Slice = 168;

    public static TheoryData<string> Subjects => [.. Subject.Names];

    /// <summary>The long run makes the whole sweep, and at least a third as many ambushes again.</summary>
    [Theory]
    [Trait(Soak.Trait, "faults")]
    [MemberData(nameof(Subjects))]
    public async Task One_mishap_never_passes_a_bad_unit_loses_a_result_or_leaves_a_unit_on(string name)
    {
        var subject = Subject.Named(name);
        var undisturbed = await Trial.RunAsync(subject, null, null);
        undisturbed.Run.Record.Expect(Verdict.Pass);
        var (campaign, promise) = (new Campaign(subject, undisturbed, Soak.Seed), new Promise(undisturbed.Run.Contents));
        var share = (int)Math.Ceiling((double)(Soak.Count ?? Slice) / Subject.Names.Count);
        var sweep = campaign.Sweep();
        var plan = sweep.Take(Soak.Count >= 10_000 ? sweep.Count : share / 2).ToList();
        for (var wanted = Math.Max(share, plan.Count * 4 / 3); plan.Count < wanted;)
        {
            plan.Add(await campaign.AmbushAsync());
        }

        ConcurrentBag<string> breaches = [], tally = [];
        await Parallel.ForEachAsync(plan, async (planned, _) =>
        {
            var trial = await Trial.RunAsync(subject, planned.Calm.Defect, planned.Strike);
            Array.ForEach([.. Notes(trial)], tally.Add);
            if (promise.BreachIn(trial, planned.Calm) is { } breach)
            {
                breaches.Add($"{breach}. {trial}");
            }
        });

        output.WriteLine($"{name}: {plan.Count} runs; {undisturbed.Saboteur.Sites.Count} sites, with {sweep.Count} mishaps.");
        output.WriteLine(string.Join(", ", tally.CountBy(each => each).Select(each => $"{each.Key} {each.Value}").Order()));
        Assert.True(breaches.IsEmpty, string.Join('\n', breaches.Order()));
    }

    private static IEnumerable<string> Notes(Trial trial) => new[]
    {
        $"{(trial.Defect is null ? "good" : "defective")} {trial.Run.Record.Verdict.Name()}",
        trial.WasOff ? null : "on and locked",
        trial.Harm is [] ? null : "harmed",
        trial.Retest is null ? null : "retested",
    }.OfType<string>();
}
