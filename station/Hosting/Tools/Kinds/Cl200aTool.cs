using System.Globalization;
using System.Text;
using Station.Devices;
using Station.Domain;
using Station.Links;
using Station.Simulation;
using Decoder = Station.Devices.Decoder;

namespace Station.Hosting;

internal sealed class Cl200aTool : Tool
{
    private const int SimulatedHeads = 13;

    private static readonly Tristimulus D65 = new Chromaticity(0.3127, 0.3290).At(1000);
    private static readonly ToolOption Head = new("--head", "N", "The number on the head's rotary switch. By default 0.");

    public override string Name => "cl200a";

    public override string Summary => "A Konica Minolta CL-200A colorimeter.";

    public override IReadOnlyList<ToolOption> Options => [Head];

    public override IReadOnlyList<ToolCommand> Commands { get; } =
    [
        .. from report in Cl200aDecoder.Reports
           let name = IsUsual(report) ? "measure" : $"measure-{report.Name}"
           select new ToolCommand(
               name, report.Summary, [$"  gives {string.Join(", ", report.Values)}"], session => MeasureAsync(name, report, session)),
    ];

    public override Decoder CreateDecoder() => Cl200aDecoder.Explain;

    public override IStreamLink Simulate(Clock clock, ToolSettings settings) => SteadyWhite(clock);

    private static bool IsUsual(Cl200aReport report) => report.Name == "xy";

    private static InstrumentLink SteadyWhite(Clock clock)
    {
        var heads = Enumerable.Range(0, SimulatedHeads).Select(head => new ColorimeterHead(() => D65, new Chance(head, "noise")));
        var meter = new SimulatedColorimeter(clock, [.. heads], () => InstrumentServer.PortDelay);
        return new(clock, SerialSettings.SevenEven.Baud, bytes => meter.Receive(bytes.Span));
    }

    private static async Task<Explanation> MeasureAsync(string name, Cl200aReport report, ToolSession session)
    {
        Layout.Empty.Parse(session.Values);
        var settings = new Cl200aSettings { Head = session.Settings.Integer(Head, 0, Cl200a.AllHeads - 1) ?? 0 };
        var link = session.Stream("colorimeter", SerialSettings.SevenEven, () => SteadyWhite(session.Clock));
        var meter = new Cl200a(link, session.Clock, settings, session.Describe("colorimeter"));
        await meter.SetUpAsync(session.Cancellation);

        // The driver sees to ranges and errors. Until the next trigger, every other report is of this same light.
        var light = await meter.MeasureAsync(session.Cancellation);
        var fields = light.Colour is not { } colour ? new FieldValues { ["lux"] = light.Lux }
            : IsUsual(report) ? new() { ["lux"] = light.Lux, ["x"] = colour.X, ["y"] = colour.Y }
            : await ReadAsync(link, report, settings, session);
        if (report.Values.Except(fields.Keys).ToList() is [_, ..] unknown)
        {
            session.Remark($"The light is too dark, or too far from white, for the meter to give {string.Join(" and ", unknown)}.");
            unknown.ForEach(field => fields[field] = Value.Missing);
        }

        return new(name, fields) { Units = Cl200aDecoder.Units };
    }

    private static async Task<FieldValues> ReadAsync(IStreamLink link, Cl200aReport report, Cl200aSettings settings, ToolSession session)
    {
        var request = Cl200aFrame.Wrap(string.Create(CultureInfo.InvariantCulture, $"{settings.Head:D2}{report.Code}1200"));
        await link.DiscardAsync(session.Cancellation);
        await link.WriteAsync(request, session.Cancellation);
        var reply = await link.ReadToLineFeedAsync(session.Clock, settings.ReplyTimeout, Cl200aFrame.MaxLength, session.Cancellation);

        FieldValues said;
        try
        {
            said = reply is not ""
                ? Cl200aDecoder.Explain(request, Encoding.Latin1.GetBytes(reply)).Fields
                : throw Fault("did not answer");
        }
        catch (BadInputException damage)
        {
            throw Fault("sent a damaged reply to", $" {damage.Message}");
        }

        var usable = said.Flag("valid") ? report.Values
            : said.Text("error") == "no-colour-temperature" ? ["lux"]
            : throw Fault("gave no valid reading for", $" It sent {said}.");
        var fields = new FieldValues();
        Array.ForEach(usable, field => fields[field] = said[field]);
        return fields;

        StationFaultException Fault(string what, string detail = "") =>
            InstrumentFault.Of(
                session.Describe("colorimeter"), $"{what} command {report.Code}.{detail} Check its cable, and measure again.");
    }
}
