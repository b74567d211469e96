using Station.Devices;
using Station.Domain;
using Station.Sequences;

namespace Station.Hosting;

/// <summary>Reads what the station file says of each instrument, apart from its link.</summary>
internal static class InstrumentSettings
{
    private const int HighestHead = Cl200a.AllHeads - 1;

    public static SupplySettings Supply(Settings supply)
    {
        var usual = new SupplySettings();
        var dialect = supply.Optional("dialect")?.Choice(SupplyCommands.Dialects.Keys) is { } name
            ? SupplyCommands.Dialects[name]
            : usual.Commands;
        var own = supply.Section("commands");
        var readOutput = Line(own, "read_output");
        return usual with
        {
            Channel = supply.Optional("channel")?.Integer(1, 16),
            ReplyTimeout = Timeout(supply) ?? usual.ReplyTimeout,
            Commands = dialect with
            {
                Identify = Line(own, "identify") ?? dialect.Identify,
                Remote = Line(own, "remote") ?? dialect.Remote,
                SelectChannel = Line(own, "select_channel", "{channel}") ?? dialect.SelectChannel,
                SetVolts = Line(own, "set_volts", "{value}") ?? dialect.SetVolts,
                SetAmps = Line(own, "set_amps", "{value}") ?? dialect.SetAmps,
                ReadVolts = Line(own, "read_volts") ?? dialect.ReadVolts,
                ReadAmps = Line(own, "read_amps") ?? dialect.ReadAmps,
                OutputOn = Line(own, "output_on") ?? dialect.OutputOn,
                OutputOff = Line(own, "output_off") ?? dialect.OutputOff,
                ReadOutput = readOutput ?? dialect.ReadOutput,
                FirstOutputBit = own.Optional("first_output_bit")?.Integer(0, 15) ?? (readOutput is null ? dialect.FirstOutputBit : null),
                MeasureVolts = Line(own, "measure_volts") ?? dialect.MeasureVolts,
                MeasureAmps = Line(own, "measure_amps") ?? dialect.MeasureAmps,
                NextError = Line(own, "next_error") ?? dialect.NextError,
            },
        };
    }

    public static MeterSettings Meter(Settings meter)
    {
        var (usual, own) = (new MeterSettings(), meter.Section("commands"));
        return usual with
        {
            ReplyTimeout = Timeout(meter) ?? usual.ReplyTimeout,
            Commands = new()
            {
                Identify = Line(own, "identify") ?? usual.Commands.Identify,
                Remote = Line(own, "remote"),
                MeasureVolts = Line(own, "measure_volts") ?? usual.Commands.MeasureVolts,
                MeasureAmps = Line(own, "measure_amps") ?? usual.Commands.MeasureAmps,
                MeasureOhms = Line(own, "measure_ohms") ?? usual.Commands.MeasureOhms,
            },
        };
    }

    public static ColorimeterSettings Colorimeter(Settings colorimeter)
    {
        var usual = new Cl200aSettings();
        var meter = usual with
        {
            Head = colorimeter.Optional("head")?.Integer(0, HighestHead) ?? usual.Head,
            ReplyTimeout = Timeout(colorimeter) ?? usual.ReplyTimeout,
            RangeRepeats = colorimeter.Optional("range_repeats")?.Integer(0, 20) ?? usual.RangeRepeats,
        };
        var zones = colorimeter.Optional("zone_heads");
        List<int> heads = [.. zones?.List().Select(head => head.Integer(0, HighestHead)) ?? []];
        if (zones is not null && (heads.Count is not (9 or 13) || heads.Distinct().Count() != heads.Count))
        {
            zones.Refuse("'zone_heads' needs 9 or 13 different heads: the nine zones row by row, then the four corners.");
        }

        return new(meter, colorimeter.Required("picture_area").Number(0.0001, 100), colorimeter.Optional("serial")?.Text() ?? "not set")
        {
            ZoneHeads = heads,
        };
    }

    // Switching off has a minute in all, and asks the supply several times.
    private static TimeSpan? Timeout(Settings instrument) =>
        instrument.Optional("timeout")?.Time(TimeSpan.FromMilliseconds(10), TimeSpan.FromSeconds(10));

    private static string? Line(Settings commands, string key, string placeholder = "") => commands.Optional(key)?.As(line =>
        !line.All(character => character is >= ' ' and <= '~') ? throw new BadInputException("a SCPI command is one line of plain ASCII.")
        : !line.Contains(placeholder, StringComparison.Ordinal) ? throw new BadInputException($"the command needs {placeholder} in it.")
        : line);
}
