using Station.Devices;
using Station.Domain;
using Station.Links;
using Station.Simulation;

namespace Station.Hosting;

internal sealed class ScpiTool : Tool
{
    private const int SimulatedBaud = 115_200;

    private static readonly ToolOption Channel = new("--channel", "N", "Which output of a supply that has several.");
    private static readonly ToolOption Dialect =
        new("--dialect", string.Join('|', SupplyCommands.Dialects.Keys), "The supply's dialect.");
    private static readonly ToolOption Meter = new("--meter", null, "Be a multimeter on a 3.3 V rail, and not a supply into 20 Ω.");

    private static readonly Layout Limits = new(Amount("volts", "V", 0.001, 1000), Amount("amps", "A", 0.001, 1000));
    private static readonly Layout Range = new(Amount("range", null, 0, 1e9).Otherwise(0));

    public override string Name => "scpi";

    public override string Summary => "A SCPI bench supply or multimeter.";

    public override IReadOnlyList<ToolOption> Options => [Dialect, Channel];

    public override IReadOnlyList<ToolOption> SimulatorOptions => [Dialect, Meter];

    public override IReadOnlyList<ToolCommand> Commands { get; } =
    [
        OfSupply("identify", "Maker, model, serial and firmware.", async (supply, cancellation) =>
            new() { ["identity"] = await supply.IdentifyAsync(cancellation) }),
        Declared("set", "Switches the output off, then sets the voltage and the current limit.", Limits, async (session, values) =>
        {
            await Supply(session).ConfigureAsync(values.Number("volts"), values.Number("amps"), session.Cancellation);
            values["on"] = false;
            return values;
        }),
        OfSupply("on", "Switches the output on, and confirms it.", async (supply, cancellation) =>
        {
            await supply.SwitchOnAsync(cancellation);
            return new() { ["on"] = true };
        }),
        OfSupply("off", "Switches the output off, and confirms it. Lower PROJ_ON first.", async (supply, cancellation) =>
        {
            await supply.SwitchOffAsync(cancellation);
            return new() { ["on"] = false };
        }),
        OfSupply("output", "Whether the output is on.", async (supply, cancellation) =>
            new() { ["on"] = await supply.IsOnAsync(cancellation) }),
        OfSupply("measure", "The supply's own reading of its output.", async (supply, cancellation) =>
            new() { ["volts"] = await supply.MeasureVoltsAsync(cancellation), ["amps"] = await supply.MeasureAmpsAsync(cancellation) }),
        Declared("errors", "Empties the error queue, and shows what it held.", Layout.Empty, (session, _) => ReadErrorsAsync(session)),
        .. Enum.GetValues<MeterFunction>().Select(function => Declared(
            $"meter-{function.Name()}", $"A multimeter's reading in {function.Name()}. With no range, it finds its own.", Range,
            (session, values) => ReadMeterAsync(session, function, values.Number("range")))),
        new("query", "Any query, as typed.", ["  the query, such as \"SYST:VERS?\""], QueryAsync),
    ];

    public override Decoder CreateDecoder() => ScpiDecoder.Explain;

    public override IStreamLink Simulate(Clock clock, ToolSettings settings) =>
        settings.Has(Meter) ? SimulateMeter(clock) : SimulateSupply(clock, settings);

    /// <summary>These are typed and checked like a controller's values, but travel as text, so they have no place in a message.</summary>
    private static Field Amount(string name, string? unit, double least, double most) =>
        Declare.Number(name, at: default, unit, step: 0.001m, least, most);

    private static ToolCommand Declared(
        string name, string summary, Layout values, Func<ToolSession, FieldValues, Task<FieldValues>> run) =>
        new(name, summary, values.Help().Select(line => $"  {line}"), async session =>
            new(name, await run(session, values.Parse(session.Values))) { Units = ScpiDecoder.Units });

    private static ToolCommand OfSupply(string name, string summary, Func<ScpiSupply, CancellationToken, Task<FieldValues>> run) =>
        Declared(name, summary, Layout.Empty, (session, _) => run(Supply(session), session.Cancellation));

    private static string DialectIn(ToolSettings settings) => settings.Choice(Dialect, SupplyCommands.Dialects.Keys) ?? "plain";

    private static ScpiSupply Supply(ToolSession session)
    {
        var settings = new SupplySettings
        {
            Commands = SupplyCommands.Dialects[DialectIn(session.Settings)],
            Channel = session.Settings.Integer(Channel, 1, 99),
        };
        return new(SupplyLink(session), session.Clock, settings, session.Describe("supply"));
    }

    private static ScpiSession Lines(ToolSession session) => new(SupplyLink(session), session.Clock, session.Describe("instrument"));

    private static IStreamLink SupplyLink(ToolSession session) =>
        session.Stream("supply", SerialSettings.Usual, () => SimulateSupply(session.Clock, session.Settings));

    private static async Task<FieldValues> ReadErrorsAsync(ToolSession session)
    {
        var query = SupplyCommands.Dialects[DialectIn(session.Settings)].NextError;
        var errors = await Lines(session).ReadErrorsAsync(query, session.Cancellation);
        var fields = new FieldValues { ["count"] = errors.Count };
        foreach (var (index, error) in errors.Index())
        {
            fields[$"error_{index + 1}"] = error;
        }

        return fields;
    }

    private static async Task<FieldValues> ReadMeterAsync(ToolSession session, MeterFunction function, double range)
    {
        var link = session.Stream("meter", SerialSettings.Usual, () => SimulateMeter(session.Clock));
        var meter = new ScpiMultimeter(link, session.Clock, new(), session.Describe("multimeter"));
        return new() { [function.Name()] = await meter.MeasureAsync(function, range > 0 ? range : null, session.Cancellation) };
    }

    private static async Task<Explanation> QueryAsync(ToolSession session)
    {
        var query = string.Join(' ', session.Values);
        return query.Contains('?') && query.All(each => each is >= ' ' and <= '~')
            ? new("query", new() { ["query"] = query, ["reply"] = await Lines(session).QueryAsync(query, session.Cancellation) })
            : throw new BadInputException($"'{query}' is not a query. Give one line of ASCII with a question mark, such as \"*IDN?\".");
    }

    private static InstrumentLink SimulateSupply(Clock clock, ToolSettings settings) =>
        Wire(clock, new SimulatedSupply(clock, new Resistor(20), Names.Parse<SupplyDialect>(DialectIn(settings))));

    private static InstrumentLink SimulateMeter(Clock clock) => Wire(clock, new SimulatedMultimeter(() => 3.3));

    private static InstrumentLink Wire(Clock clock, ISimulatedInstrument instrument) =>
        new(clock, SimulatedBaud, bytes => instrument.Receive(bytes.Span));

    private sealed class Resistor(double ohms) : ILoad
    {
        public double Amps(double volts, TimeSpan at) => volts / ohms;

        public void SetVolts(double volts)
        {
            // A resistor has no state.
        }
    }
}
