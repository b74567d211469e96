using Station.Db;
using Station.Reports;
using Station.Simulation;

namespace Station.Tests.Reports;

public sealed class DifferenceTests
{
    private static readonly Measurand Volts = new("volts", "V", null);

    [Fact]
    public void Fishers_test_matches_the_lady_tasting_tea()
    {
        Assert.Equal(1 / 70.0, Significance.OfExcess(bad: 4, units: 4, allBad: 4, allUnits: 8), 12);
        Assert.Equal(17 / 70.0, Significance.OfExcess(bad: 3, units: 4, allBad: 4, allUnits: 8), 12);
    }

    [Fact]
    public void A_socket_that_reads_high_is_flagged_and_the_good_ones_are_not()
    {
        var found = Assert.Single(Differences.InValues([Line(seed: 1, (run, _) => run.Socket == "C" ? 6 : 0)]));

        Assert.Equal((DifferenceKind.Shift, "EOL-1 C"), (found.Kind, found.Group));
        Assert.InRange(found.Sigmas!.Value, 5, 7);
    }

    [Fact]
    public void A_drifting_lot_is_flagged_even_among_wild_values()
    {
        var series = Line(seed: 2, (run, n) => (n % 37 == 0 ? 500 : 0) + (run.Lot == "L2" ? n % 80 / 20.0 : 0));

        Assert.Equal([(DifferenceKind.Drift, "L2")], Differences.InValues([series]).Select(each => (each.Kind, each.Group)));
    }

    [Fact]
    public void Failures_and_errors_are_laid_at_the_socket_or_lot_that_has_them()
    {
        var runs = Runs().Select((run, n) => run with
        {
            Verdict = run.Socket == "B" && n % 3 == 0 ? Verdict.Error : run.Lot == "L4" && n % 5 < 2 ? Verdict.Fail : Verdict.Pass,
        });

        Assert.Equal(
            [(DifferenceKind.Errors, "EOL-1 B"), (DifferenceKind.Failures, "L4")],
            Differences.InVerdicts(runs).Select(each => (each.Kind, each.Group)));
    }

    [Fact]
    public void A_socket_that_is_given_the_retests_is_not_blamed_for_them() => Assert.Empty(Differences.InVerdicts(
        [.. Runs(), .. Runs().Take(60).Select(run => run with { Socket = "D", Verdict = Verdict.Fail, IsFirst = false })]));

    [Fact]
    public void Lines_with_nothing_wrong_seldom_raise_an_alarm()
    {
        // Each of the two searches runs a risk of 1 in 100, so about 4 of 200 lines may. More than 9 would be a fault.
        var alarms = Enumerable.Range(0, 200).Count(seed =>
        {
            var chance = new Chance(seed, "verdicts");
            var runs = Runs().Select(run => run with { Verdict = chance.Between(0, 99) < 6 ? Verdict.Fail : Verdict.Pass }).ToList();
            return Differences.InValues([Line(seed, (_, _) => 0)]).Concat(Differences.InVerdicts(runs)).Any();
        });
        Assert.InRange(alarms, 0, 9);
    }

    private static IEnumerable<RunBrief> Runs() => Enumerable.Range(0, 400).Select(n => new RunBrief(
        Guid.Empty, $"U{n}", "P", "test", $"L{n / 80}", "EOL-1", $"{"ABCD"[n % 4]}", null, History.Start.AddMinutes(n), Verdict.Pass,
        true));

    private static Series Line(int seed, Func<RunBrief, int, double> offset)
    {
        var chance = new Chance(seed, "values");
        return new("P", "test", "rail", "volts", [.. Runs().Select((run, n) => new Sample(run, chance.Normal(offset(run, n), 1), Volts))]);
    }
}
