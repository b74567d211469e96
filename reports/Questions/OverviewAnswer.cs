using Station.Domain;
using static Station.Reports.Wording;

namespace Station.Reports;

/// <summary>The period at a glance, with whatever needs attention first. It fits on one page of a PDF.</summary>
internal static class OverviewAnswer
{
    private const int MostAlerts = 4, MostCauses = 6, LeastCapable = 4;

    public static async Task<Answer> OfAsync(Inquiry inquiry)
    {
        var title = Say("Quality", "质量");
        var by = inquiry.Terms.Choice<YieldGrouping>("by") ?? YieldGrouping.Day;
        var tallies = await YieldAnswer.TallyAsync(inquiry, null, by);
        if (tallies[0] is not [var all])
        {
            return new(title, new { }, [YieldAnswer.NoUnits, .. await YieldAnswer.UnnamedAsync(inquiry)]);
        }

        var (differences, studies) = (await inquiry.DifferencesAsync(), await CapabilityAnswer.StudiesAsync(inquiry));
        var alerts = Alerts.Of(differences);
        var more = alerts.Count - (MostAlerts - 1);
        return new(title, new { Yield = all, Differences = Alerts.Json(differences) },
        [
            YieldAnswer.Headlines(all),
            .. alerts.Count > MostAlerts
                ? [.. alerts[..(MostAlerts - 1)], new Alert(Say($"And {more} more of this kind.", $"另有 {more} 项类似问题。"), new(Topic.Tester))]
                : alerts.DefaultIfEmpty(Alerts.None),
            .. YieldAnswer.Charts(by, tallies[1]),
            FailureAnswer.Chart(Pareto.Of(await inquiry.FailuresAsync(), Verdict.Fail), MostCauses),
            .. studies is []
                ? []
                : (Passage[])[new Section(Say("Least capable", "能力最低的测量项"), [CapabilityAnswer.Table([.. studies.Take(LeastCapable)])])],
        ]);
    }
}
