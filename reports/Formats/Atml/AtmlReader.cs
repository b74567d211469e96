using System.Xml;
using System.Xml.Linq;
using Station.Db;
using Station.Domain;

namespace Station.Reports;

/// <summary>Reads ATML test results, one unit's at a time. Versions 2.02, 5.00 and 6.01 differ mostly in their namespaces.</summary>
internal static class AtmlReader
{
    private const int MaxLevels = 256, MaxAttributes = 256;
    private const string RunName = "TestResults";

    // A DTD's entities could read other files or fill the memory. No ATML has one.
    private static readonly XmlReaderSettings Settings = new() { DtdProcessing = DtdProcessing.Prohibit, XmlResolver = null };

    public static IEnumerable<ImportedRun> Read(ImportFile file)
    {
        // A run starts and ends with a tag of this name. A namespace that ends in it has a quote next.
        var matched = 0;
        file.CheckRunSizes(next =>
        {
            var isTag = matched == RunName.Length && next is '>' or ' ' or '\t' or '\r' or '\n';
            matched = matched < RunName.Length && next == RunName[matched] ? matched + 1 : 0;
            return isTag;
        });
        return Runs(file);
    }

    private static IEnumerable<ImportedRun> Runs(ImportFile file)
    {
        using var text = file.OpenText();
        while (text.Peek() is ' ' or '\t' or '\r' or '\n')
        {
            text.Read();
        }

        using var reader = XmlReader.Create(text, Settings);
        while (Next(file, text, reader) is { } results)
        {
            yield return file.At(results.Line(), () => RunOf(results, file));
        }
    }

    private static XElement? Next(ImportFile file, CheckedText text, XmlReader reader)
    {
        var position = (IXmlLineInfo)reader;
        try
        {
            while (reader.Read())
            {
                text.StartRun(position.LineNumber);
                switch (reader)
                {
                    case { NodeType: XmlNodeType.Element, LocalName: RunName }:
                        return Load(file, reader);
                    case { NodeType: XmlNodeType.Element, Depth: 0, LocalName: not "TestResultsCollection" }:
                        throw file.Bad(
                            position.LineNumber,
                            $"this is not ATML: its root is {Printable.Quote(reader.Name)}. In TestStand, choose the report format ATML.");
                    case { Depth: > MaxLevels }:
                        throw TooDeep(file, position.LineNumber);
                }
            }

            return null;
        }
        catch (XmlException exception)
        {
            throw file.Bad(
                Math.Max(1, exception.LineNumber),
                exception.Message.Contains("DTD", StringComparison.Ordinal)
                    ? "it has a DOCTYPE, which is refused because its entities could read other files or fill the memory. Remove it."
                    : $"this is not well-formed XML: {exception.Message}");
        }
    }

    /// <summary>The element that the reader stands on. <c>XElement.Load</c> has no limits, and its time is square in the depth.</summary>
    private static XElement Load(ImportFile file, XmlReader reader)
    {
        var line = ((IXmlLineInfo)reader).LineNumber;
        if (reader.Depth > MaxLevels || reader.AttributeCount > MaxAttributes)
        {
            throw reader.Depth > MaxLevels ? TooDeep(file, line) : file.Bad(line, $"an element has over {MaxAttributes} attributes.");
        }

        var (element, isEmpty) = (new XElement(XName.Get(reader.LocalName, reader.NamespaceURI)), reader.IsEmptyElement);
        element.AddAnnotation(new AtmlElements.Place(line));
        while (reader.MoveToNextAttribute())
        {
            element.Add(new XAttribute(XName.Get(reader.LocalName, reader.Prefix is "" ? "" : reader.NamespaceURI), reader.Value));
        }

        while (!isEmpty && reader.Read() && reader.NodeType != XmlNodeType.EndElement)
        {
            element.Add(reader.NodeType switch
            {
                XmlNodeType.Element => Load(file, reader),
                XmlNodeType.Comment or XmlNodeType.ProcessingInstruction => null,
                _ => new XText(reader.Value),
            });
        }

        return element;
    }

    private static BadInputException TooDeep(ImportFile file, long line) =>
        file.Bad(line, $"its elements are nested deeper than the limit of {MaxLevels} levels.");

    private static ImportedRun RunOf(XElement results, ImportFile file)
    {
        if (results.OwnPart() is not null)
        {
            Unescape(results);
        }

        var own = results.Own<RunRecord>();
        var set = results.Child("ResultSet") ?? throw new FormatException("these test results have no ResultSet.");
        var started = file.At(
            set.Line(), () => WrittenTime.Read(set.Text("startDateTime") ?? throw new FormatException("the ResultSet has no start.")));
        var (serial, identification) = (results.Child("UUT", "SerialNumber")?.Value, results.Child("UUT", "Definition", "Identification"));
        var (verdict, remark) = AtmlSteps.OutcomeOf(set)
            ?? throw file.Bad(set.Line(), "the run has no Outcome. It may not have ended yet.");
        var run = new ForeignRun(serial == own?.Serial ? serial : ForeignRun.SerialOf(serial), started.Local(), started.Offset)
        {
            Own = own,
            Name = results.Text("uuid"),
            Part = identification.Child("IdentificationNumbers").Children("IdentificationNumber")
                .FirstOrDefault(number => number.Text("type") is "Part").Text("number"),
            Product = identification.Child("ModelName")?.Value.Trim() is not ("" or "UNKNOWN") and var model ? model : null,
            Program = set.Text("name")?.Split('#')[0].Split('\\', '/')[^1] is { Length: > 0 } name
                ? name.EndsWith(".seq", StringComparison.OrdinalIgnoreCase) ? name[..^4] : name
                : null,
            Station = results.Child("TestStation", "SerialNumber")?.Value.Trim() is { Length: > 0 } station ? station : null,
            Socket = results.Child("Extension").Below("TestSocketIndex").Text("value") is not "-1" and var socket ? socket : null,
            Operator = results.Child("Personnel", "SystemOperator").Text("name"),
            Seconds = AtmlSteps.SecondsOf(set),
            Message = remark,
        };

        // "Done" ends a step that judges nothing. A whole run that says no more than that has proved nothing.
        var proved = verdict is Verdict.Fail or Verdict.Error
            || (verdict == Verdict.Pass && set.Child("Outcome").Text("value") is not "Done");
        return run.Finish(file, proved ? verdict : Verdict.Aborted, new AtmlSteps(file, isOwn: own is not null).Read(set));
    }

    /// <summary>Only Station's own files spell characters this way.</summary>
    private static void Unescape(XElement results)
    {
        foreach (var attribute in results.Descendants().Attributes().Where(attribute => !attribute.IsNamespaceDeclaration))
        {
            attribute.Value = XmlText.Unescape(attribute.Value);
        }

        foreach (var text in results.DescendantNodes().OfType<XText>())
        {
            text.Value = XmlText.Unescape(text.Value);
        }
    }
}
