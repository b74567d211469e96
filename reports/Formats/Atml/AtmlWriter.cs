using System.Globalization;
using System.Text;
using System.Xml;
using System.Xml.Linq;
using Station.Domain;

namespace Station.Reports;

/// <summary>A run as IEEE 1636.1-2013 test results, laid out like TestStand's ATML 6.01. Each attempt at a step is a test.</summary>
internal static class AtmlWriter
{
    /// <summary>The element that holds <see cref="Extras"/>.</summary>
    public static readonly XName ExtrasName = XName.Get("Record", "urn:station:record:1");

    private static readonly XNamespace Trc = "urn:IEEE-1636.1:2013:TestResultsCollection", Tr = "urn:IEEE-1636.1:2013:TestResults";
    private static readonly XNamespace C = "urn:IEEE-1671:2010:Common", Xsi = "http://www.w3.org/2001/XMLSchema-instance";

    private static readonly XmlWriterSettings Settings = new()
    {
        Encoding = new UTF8Encoding(false),
        Indent = true,
        NewLineChars = "\n",
        NewLineHandling = NewLineHandling.Entitize,
    };

    public static void Write(RunRecord run, Stream stream)
    {
        var results = new XElement(
            Trc + "TestResults",
            Attribute("uuid", run.Id.ToString()),
            new XElement(
                Tr + "Personnel",
                new XElement(Tr + "SystemOperator", Attribute("ID", run.Operator ?? ""), Attribute("name", run.Operator))),
            new XElement(
                Tr + "ResultSet",
                Attribute("ID", "run"),
                Attribute("name", run.Simulated ? $"{run.Product} (SIMULATED)" : run.Product),
                Period(run, 0, run.Seconds),
                Outcome(run.Verdict),
                Attempts.Of(run).Select((attempt, number) => new XElement(
                    Tr + "Test",
                    Attribute("ID", $"t{number}"),
                    Attribute("name", attempt.Step.Name),
                    Period(run, attempt.From, attempt.Step.Seconds),
                    Extension(Extras.Of(attempt.Step), attempt.IsRepeated),
                    Outcome(attempt.Step.Verdict),
                    attempt.Step.Measurements.Select((measurement, ordinal) => Result($"t{number}r{ordinal}", measurement))))),
            new XElement(Tr + "TestStation", Text(C + "SerialNumber", run.Station)),
            Unit(run),
            Extension(Extras.Of(run)));
        (string Prefix, XNamespace Space)[] spaces = [("trc", Trc), ("tr", Tr), ("c", C), ("xsi", Xsi), ("station", ExtrasName.Namespace)];
        var prefixes = spaces.Select(each => new XAttribute(XNamespace.Xmlns + each.Prefix, each.Space));
        using var writer = XmlWriter.Create(stream, Settings);
        new XElement(Trc + "TestResultsCollection", prefixes, results).Save(writer);
    }

    private static XElement Unit(RunRecord run) => new(
        Tr + "UUT",
        new XElement(C + "Definition", new XElement(
            C + "Identification",
            Text(C + "ModelName", run.Product),
            run.Part is null ? null : new XElement(
                C + "IdentificationNumbers",
                new XElement(C + "IdentificationNumber", Attribute("number", run.Part), Attribute("type", "Part"))))),
        Text(C + "SerialNumber", run.Serial ?? "NONE"));

    private static XElement Result(string id, Measurement measurement) => new(
        Tr + "TestResult",
        Attribute("ID", id),
        Attribute("name", measurement.Name),
        measurement.Value.IsMissing ? null : new XElement(Tr + "TestData", Datum(measurement.Value, measurement.Unit)),
        (measurement.Limit is { } limit ? Comparisons(limit, measurement.Unit).ToList() : []) is { Count: > 0 } comparisons
            ? new XElement(Tr + "TestLimits", comparisons.Select(each => new XElement(Tr + "Limits", each)))
            : null,
        Outcome(measurement.Verdict),
        Extension(Extras.Of(measurement), unit: measurement.Value.IsMissing ? measurement.Unit : null));

    /// <summary>The parts of a limit that the standard can express.</summary>
    private static IEnumerable<XElement> Comparisons(Limit limit, string? unit)
    {
        XElement?[] parts =
        [
            Bounds("AND", (limit.MinExclusive ? "GT" : "GE", limit.Min), (limit.MaxExclusive ? "LT" : "LE", limit.Max)),
            limit.Not is { } band
                ? Bounds("OR", (band.MinExclusive ? "LE" : "LT", band.Min), (band.MaxExclusive ? "GE" : "GT", band.Max))
                : null,
            limit.EqualTo is { } expected ? Comparison("Expected", limit.IgnoresCase ? "CIEQ" : "EQ", expected) : null,
            limit.Not is { EqualTo: { } barred } not ? Comparison("Expected", not.IgnoresCase ? "CINE" : "NE", barred) : null,
        ];
        return parts.OfType<XElement>();

        XElement? Bounds(string join, (string Comparator, double? Bound) low, (string Comparator, double? Bound) high) => (low, high) switch
        {
            ((_, { } min), (_, { } max)) => new(
                C + "LimitPair",
                Attribute("operator", join),
                Comparison("Limit", low.Comparator, min),
                Comparison("Limit", high.Comparator, max)),
            ((_, { } min), _) => Comparison("SingleLimit", low.Comparator, min),
            (_, (_, { } max)) => Comparison("SingleLimit", high.Comparator, max),
            _ => null,
        };

        XElement Comparison(string name, string comparator, Value value) =>
            new(C + name, Attribute("comparator", comparator), Datum(value, unit));
    }

    private static XElement Datum(Value value, string? unit) => new(
        C + "Datum",
        new XAttribute(Xsi + "type", value.Text is not null ? "c:string" : value.Boolean is not null ? "c:boolean" : "c:double"),
        Attribute("nonStandardUnit", unit),
        value.Text is { } text ? Text(C + "Value", text) : new XAttribute("value", value.Number ?? (object)(value.Boolean == true)));

    private static XElement Outcome(Verdict verdict)
    {
        var (value, qualifier) = verdict switch
        {
            Verdict.Pass => ("Passed", null),
            Verdict.Fail => ("Failed", null),
            Verdict.Error => ("Aborted", "Error"),
            Verdict.Aborted => ("Aborted", null),
            Verdict.Skipped => ("NotStarted", "Skipped"),
            _ => ("NotStarted", "NotRun"),
        };
        return new(Tr + "Outcome", Attribute("value", value), Attribute("qualifier", qualifier));
    }

    private static XAttribute?[] Period(RunRecord run, double from, double seconds) =>
    [
        Attribute("startDateTime", run.Started.AddSeconds(from).ToString(RecordJson.TimeFormat, CultureInfo.InvariantCulture)),
        Attribute("endDateTime", run.Started.AddSeconds(from + seconds).ToString(RecordJson.TimeFormat, CultureInfo.InvariantCulture)),
    ];

    private static XElement Extension(string json, bool isRepeated = false, string? unit = null) => new(
        Tr + "Extension",
        new XElement(
            ExtrasName, Attribute("repeated", isRepeated ? "true" : null), Attribute("nonStandardUnit", unit), XmlText.Escape(json)));

    private static XAttribute? Attribute(string name, string? text) => text is null ? null : new(name, XmlText.Escape(text));

    private static XElement Text(XName name, string text) => new(name, XmlText.Escape(text));
}
