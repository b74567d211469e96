using System.Text.Json.Serialization;
using Station.Db;
using Station.Domain;

namespace Station.Reports;

/// <summary>Counts for one group. <paramref name="Runs"/>, errors and aborts count runs; the others count units.</summary>
/// <param name="PassedBySecond">Passed on the first run or the second.</param>
internal sealed record YieldRow(
    string Group, long Units, long FirstPass, long PassedBySecond, long EverPassed, long LastPassed, long Retested,
    long Runs, long Errors, long Aborts)
{
    /// <summary>The chance of passing every operation first time: the product of their first-pass yields.</summary>
    public double RolledYield { get; init; }

    /// <summary>While the line was working. Null for one unit, or where the records give no time.</summary>
    public double? UnitsPerHour { get; init; }

    /// <summary>The p chart's limits for this group's share of units that did not pass first time.</summary>
    public ControlLimits PChart { get; init; }

    public bool OutOfControl => PChart.Exclude(NotFirstPass);

    [JsonIgnore]
    public double NotFirstPass => (double)(Units - FirstPass) / Units;

    [JsonIgnore]
    public Link? Link { get; init; }
}

/// <summary>
/// Counts units as they go by, oldest first. A unit belongs to the group of its first run. Errors and aborts are attempts like any
/// other, so stopping a doubtful run cannot improve the figure.
/// </summary>
internal sealed class Yield(Grouping grouping)
{
    /// <summary>A line that stands for longer than this is not working, and the time does not count against units an hour.</summary>
    private static readonly TimeSpan LongestPause = TimeSpan.FromMinutes(30);

    private readonly SortedDictionary<string, Tally> tallies = new(StringComparer.Ordinal);

    /// <summary>One row for each group that has units, in order of name.</summary>
    public IReadOnlyList<YieldRow> Rows
    {
        get
        {
            var rows = tallies.Values.Select(tally => tally.Row).ToList();
            var chart = PChart.Of(rows.Select(row => (row.Units - row.FirstPass, row.Units)));
            return rows.ConvertAll(row => row with { PChart = chart.LimitsFor(row.Units) });
        }
    }

    public void Add(UnitOutcome unit)
    {
        if (unit.Verdicts.Count > 0)
        {
            var group = grouping.Of(unit);
            (tallies.TryGetValue(group.Name, out var tally) ? tally : tallies[group.Name] = new(group)).Add(unit);
        }
    }

    private sealed class Tally(Group group)
    {
        private readonly Dictionary<(string Product, string Operation), (long Units, long FirstPass)> operations = [];
        private long bySecond, ever, last, retested, runs, errors, aborts;
        private DateTimeOffset? busyUntil;
        private TimeSpan working;

        public YieldRow Row
        {
            get
            {
                // Each product has its own route, and weighs as much as its busiest operation.
                var products = operations.GroupBy(each => each.Key.Product, each => each.Value).Select(route => (
                    Units: route.Max(each => each.Units),
                    Yield: route.Aggregate(1.0, (so, each) => so * each.FirstPass / each.Units))).ToList();
                var (units, firstPass) = (operations.Values.Sum(each => each.Units), operations.Values.Sum(each => each.FirstPass));
                return new(group.Name, units, firstPass, bySecond, ever, last, retested, runs, errors, aborts)
                {
                    RolledYield = products.Sum(each => each.Units * each.Yield) / products.Sum(each => each.Units),
                    UnitsPerHour = units > 1 && working > TimeSpan.Zero ? units / working.TotalHours : null,
                    Link = group.Link,
                };
            }
        }

        public void Add(UnitOutcome unit)
        {
            var verdicts = unit.Verdicts;
            var (units, firstPass) = operations.GetValueOrDefault((unit.Product, unit.Operation));
            operations[(unit.Product, unit.Operation)] = (units + 1, firstPass + OneIf(verdicts[0] == Verdict.Pass));
            bySecond += OneIf(verdicts.Take(2).Contains(Verdict.Pass));
            ever += OneIf(verdicts.Contains(Verdict.Pass));
            last += OneIf(verdicts[^1] == Verdict.Pass);
            retested += OneIf(verdicts.Count > 1);
            runs += verdicts.Count;
            errors += verdicts.Count(verdict => verdict == Verdict.Error);
            aborts += verdicts.Count(verdict => verdict == Verdict.Aborted);

            var from = busyUntil is { } until && unit.Started - until <= LongestPause ? until : unit.Started;
            var end = unit.Started.AddSeconds(Math.Clamp(unit.Seconds, 0, Duration.Longest.TotalSeconds));
            busyUntil = end > from ? end : from;
            working += busyUntil.Value - from;

            static int OneIf(bool condition) => condition ? 1 : 0;
        }
    }
}
