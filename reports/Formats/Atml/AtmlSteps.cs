using System.Text.RegularExpressions;
using System.Xml.Linq;
using Station.Domain;

namespace Station.Reports;

/// <summary>Flattens ATML's tree of groups, tests and actions to steps, each named by its path: <c>CPU Test/Cache Test</c>.</summary>
internal sealed partial class AtmlSteps(ImportFile file, bool isOwn)
{
    private const int LongestPath = 1000;

    private readonly List<(StepRecord Step, bool IsRepeated)> attempts = [];
    private readonly UniqueNames names = new();

    /// <returns>The verdict, with the tester's own word where Station has none for it. Null if there is no outcome.</returns>
    public static (Verdict Verdict, string? Remark)? OutcomeOf(XElement element)
    {
        var outcome = element.Child("Outcome") ?? element.Child("ActionOutcome");
        var (value, qualifier) = (outcome.Text("value"), outcome.Text("qualifier"));
        var (plain, finer) = (value is "Done" ? Verdict.Pass : Words.VerdictOf(value), Words.VerdictOf(qualifier));
        return value is null ? null
            : plain is Verdict.Pass or Verdict.Fail or Verdict.Error ? (plain.Value, null)
            : finer is { } known and not Verdict.Pass ? (known, null)
            : plain is Verdict.NotRun ? (Verdict.Skipped, null)
            : (plain ?? Verdict.Aborted, plain is null || qualifier is not null ? $"The tester's outcome was {qualifier ?? value}." : null);
    }

    public static double SecondsOf(XElement element) => (element.Text("startDateTime"), element.Text("endDateTime")) is ({ } from, { } to)
        && (WrittenTime.Read(from), WrittenTime.Read(to)) is var (start, end)
            ? Math.Max(0, (end.Local() - start.Local() - (end.Offset - start.Offset ?? TimeSpan.Zero)).TotalSeconds)
            : 0;

    public List<StepRecord> Read(XElement resultSet)
    {
        // Version 2.02 wraps the main sequence in a group with the same ID.
        var top = StepsIn(resultSet).ToList() is [{ Name.LocalName: "TestGroup" } only] && only.Text("ID") == resultSet.Text("ID")
            ? only
            : resultSet;
        AddAll(top, "");
        if (top.Children("TestResult").Any())
        {
            attempts.Add((file.At(top.Line(), () => StepOf(top, NameOf(top), names.Next(NameOf(top)))), false));
        }

        return Attempts.Fold(attempts);
    }

    private static IEnumerable<XElement> StepsIn(XElement group) =>
        group.Elements().Where(child => child.Name.LocalName is "Test" or "SessionAction" or "TestGroup");

    /// <summary>A group's own name is a file's path and a sequence. The step that called it has the name that people know.</summary>
    private static string NameOf(XElement element) => element.Text("callerName")
        ?? (CallerName().Match(element.Text("userDefinedType") ?? "") is { Success: true } caller ? caller.Groups[1].Value : null)
        ?? (element.Name.LocalName is "Test" or "SessionAction" ? element.Text("name") : element.Text("name")?.Split('#')[^1])
        ?? element.Text("ID")
        ?? element.Name.LocalName;

    private void AddAll(XElement group, string path)
    {
        foreach (var element in StepsIn(group))
        {
            var name = isOwn ? NameOf(element) : NameOf(element).Trim();
            var (full, first) = (isOwn ? name : names.Next(path + name), attempts.Count);
            AddAll(element, full.Length > LongestPath ? $"…{full[^LongestPath..]}/" : $"{full}/");

            // A group that only repeats the verdict of a step inside it would count that failure twice.
            var step = file.At(element.Line(), () => StepOf(element, name, full));
            if (first == attempts.Count || step.Measurements is not []
                || (step.Verdict != Verdict.Pass && !attempts.Skip(first).Any(inner => inner.Step.Verdict == step.Verdict)))
            {
                attempts.Add((step, element.OwnPart().Text("repeated") is "true"));
            }
        }
    }

    private StepRecord StepOf(XElement element, string name, string path)
    {
        var properties = element.Child("Extension", "TSStepProperties");
        var outcome = OutcomeOf(element);

        // TestStand's own bookkeeping travels as results too.
        var results = element.Children("TestResult").ToLookup(
            result => !isOwn && ResultName(result) is "ButtonHit" or "ReportText" or "SeqFileVersion"
                && result.Child("TestLimits") is null);
        var judgedByStep = outcome?.Verdict is Verdict.Pass or Verdict.Fail
            && results[false].Count(each => each.Child("TestLimits") is not null) == 1;
        List<Measurement> measurements =
            [.. results[false].Select(
                result => file.At(result.Line(), () => MeasurementOf(result, name, judgedByStep ? outcome?.Verdict : null)))];
        var step = element.Own<StepRecord>() ?? new(
            path,
            properties.Child("StepType")?.Value ?? name,
            properties.Child("StepGroup")?.Value switch { "Setup" => Phase.Setup, "Cleanup" => Phase.Teardown, _ => Phase.Steps })
        {
            Seconds = Numbers.Read(properties.Child("TotalTime").Text("value")) ?? SecondsOf(element),
            Message = outcome?.Remark ?? element.Child("Events").Below("Message")?.Value,
            Notes = [.. results[true].Select(result => $"{ResultName(result)}: {AtmlValues.ValueOf(result.Child("TestData"))}")],
        };
        return step with
        {
            Name = path,
            Verdict = outcome?.Verdict ?? measurements.Select(each => each.Verdict).Aggregate(Verdict.NotRun, Severity.Worst),
            Measurements = measurements,
        };
    }

    private static string? ResultName(XElement result) => result.Text("name") ?? result.Text("ID");

    /// <summary>TestStand calls a step's only value Numeric or String, which says nothing, so it takes the step's name.</summary>
    private Measurement MeasurementOf(XElement result, string step, Verdict? ofStep)
    {
        var value = AtmlValues.ValueOf(result.Child("TestData"));
        var limit = result.Own<MeasurementExtras>() is { } own ? own.Limit : AtmlValues.LimitOf(result);
        var name = ResultName(result) is { } given && (isOwn || given is not ("Numeric" or "String")) ? given : step;
        var datum = result.Child("TestData")?.Elements().FirstOrDefault() ?? result.OwnPart();
        var verdict = OutcomeOf(result)?.Verdict ?? (limit is null ? null : ofStep) ?? CellValues.Judge(value, limit);
        return new(name, value, datum.Text("nonStandardUnit") ?? datum.Text("standardUnit"), limit, verdict);
    }

    [GeneratedRegex("^SequenceCallStepName = '(.+)'$")]
    private static partial Regex CallerName();
}
