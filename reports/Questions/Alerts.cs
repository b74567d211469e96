using static Station.Reports.Wording;

namespace Station.Reports;

/// <summary>Puts the sockets and lots that differ into words.</summary>
internal static class Alerts
{
    public static Remark None =>
        new(Say("No socket or lot differs from the others by more than chance.", "没有哪个测试座或批次的差异超出随机范围。"));

    /// <summary>One for each socket or lot and way of differing. Measurements that move together are named with the strongest.</summary>
    /// <remarks>The surest of each sort comes first, so that many of one sort cannot crowd another out of a summary.</remarks>
    public static List<Passage> Of(IEnumerable<Difference> differences) =>
    [
        .. from sort in differences.OrderBy(each => each.P).GroupBy(each => (each.Kind, each.Factor))
           from same in sort.GroupBy(each => (each.Group, each.Example.Product, each.Example.Operation)).Index()
           orderby same.Index, sort.Key.Factor, sort.Key.Kind
           select Describe([.. same.Item.OrderByDescending(each => each.Sigmas ?? double.PositiveInfinity)]),
    ];

    public static object Json(IEnumerable<Difference> differences) => differences.Select(each => new
    {
        each.Kind,
        By = each.Factor,
        each.Group,
        each.Example.Product,
        Measurement = each.Series?.Name,
        each.Units,
        each.Own,
        each.Others,
        each.Sigmas,
        each.P,
    });

    private static Alert Describe(List<Difference> same)
    {
        var (main, run) = (same[0], same[0].Example);
        var who = main.Factor == Factor.Lot
            ? Say($"Lot {run.Lot}", $"批次 {run.Lot} ")
            : Say($"Socket {run.Socket} of {run.Station}", $"{run.Station} 的测试座 {run.Socket} ");
        var (own, others) = main.Series is null ? (Percent(main.Own), Percent(main.Others)) : (Spell(main.Own), Spell(main.Others));
        var (name, units, also) = (main.Series?.Name, Count(main.Units), string.Join(", ", same.Skip(1).Select(each => each.Series!.Name)));
        var text = main.Kind switch
        {
            DifferenceKind.Failures => Say(
                $"{who} fails more units than the others: {own} of {units}, against {others}",
                $"{who}的不合格率高于其他：{units} 台中为 {own}，其他为 {others}"),
            DifferenceKind.Errors => Say(
                $"{who} has more station errors than the others: {own} of {units} runs, against {others}",
                $"{who}的工位故障多于其他：{units} 次中为 {own}，其他为 {others}"),
            DifferenceKind.Drift => Say(
                $"{who} is drifting: {name} went from {others} in its first third to {own} in its last",
                $"{who}正在漂移：{name} 由前三分之一的 {others} 变为后三分之一的 {own}"),
            _ => Say($"{who} differs: its {name} is {own}, against {others} in the others", $"{who}与其他不同：{name} 为 {own}，其他为 {others}"),
        };
        return new(
            text + Say($" ({run.Product}).", $"（{run.Product}）。") + (also is "" ? "" : Say($" Likewise {also}.", $"{also} 亦然。")),
            main.Series is { } series
                ? CapabilityAnswer.LinkTo(series, main.Kind == DifferenceKind.Drift ? Topic.Capability : Topic.Tester)
                : new(Topic.Failures, [("product", run.Product), .. TesterAnswer.Place(run, main.Factor)]));

        string Spell(double value) => $"{Number(value, Math.Abs(main.Own - main.Others))} {main.Series!.Samples[^1].Of.Unit}".TrimEnd();
    }
}
