using Station.Devices;
using Station.Domain;
using Station.Executive;
using static Station.Sequences.WhiteReading;

namespace Station.Sequences;

/// <summary>A white that passed, handed on to be stored.</summary>
internal sealed record CalibratedWhite(WhiteTarget Target, int Look, LedCodes Codes);

/// <summary>Finds the look and the LED currents that give one white point at one brightness.</summary>
internal sealed class CalibrateWhite : IStep
{
    public static readonly StepType Type = new("white.calibrate", source => new CalibrateWhite(source), WhiteBench.Uses);

    // Stray light of this share of the white shifts it by a tenth of the usual tolerance at most.
    private const double UsualDarkShare = 0.001;

    private static readonly Quantity Readings = new("white_readings");
    private static readonly Quantity Method = Quantity.Text("white_method");
    private static readonly Quantity Look = new("look");
    private static readonly Quantity[] Codes = [.. Rgb.Names.Select(colour => new Quantity($"{colour}_code"))];
    private static readonly Quantity[] Currents = [.. Rgb.Names.Select(colour => new Quantity($"{colour}_current", "mA"))];
    private static readonly Quantity Temperature = new("led_temperature", "°C");
    private static readonly Quantity Watts = new("watts", "W");

    private readonly string name;
    private readonly IReadOnlyList<int> looks;
    private readonly LedCodes? startCodes;
    private readonly IReadOnlyList<Chromaticity>? primaries;
    private readonly bool learns;
    private readonly double? maxDark;
    private readonly LedBoard? leds;
    private readonly bool boardIsFixtures;

    // Still growing while this step is read, and whole by the time it runs.
    private readonly IReadOnlyList<PlannedStep> sequence;

    private CalibrateWhite(StepSource source)
    {
        var (with, engine) = (source.With, LightEngine.Watched(source));
        (name, leds, boardIsFixtures, sequence) = (source.Name, engine.Profile.Leds, engine.Board.IsFixtures, source.Sequence.Steps);
        Target = WhiteTarget.Read(with, engine.HasThermistor);
        looks = [.. with.Optional("looks")?.List().Select(look => look.Integer(0, byte.MaxValue)).Distinct() ?? [0]];
        (primaries, learns) = (engine.Primaries, with.Optional("learn")?.Boolean() ?? true);
        startCodes = with.Optional("start_codes") is { } codes ? LightEngine.ReadCodes(codes) : null;
        maxDark = with.Optional("max_dark_lux")?.Number(0, 1000);

        if (leds is null)
        {
            with.Refuse("white.calibrate needs the LED ceiling, which has no default. Add a line such as "
                + "'led: { pmic: dlpa3000, sense_ohms: 0.025, max_codes: [R, G, B] }' with your board's values.");
        }
        else if (startCodes is { } first && (Rgb.Of(first) / Rgb.Of(leds.Highest)).Max > 1)
        {
            with.Refuse($"'start_codes' are above the LED ceiling of {leds.Highest}.");
        }

        if (looks is [])
        {
            with.Refuse("'looks' needs at least one look.");
        }
        else if (looks.Count > 1 && engine.WhyNot(Dlpc34xxCapability.DutyCycles) is { } reason)
        {
            with.Refuse($"this {engine.Name} cannot choose among 'looks': {reason}");
        }
    }

    public WhiteTarget Target { get; }

    public IReadOnlyList<Quantity> Measures =>
    [
        Dark, Correction, Method, Readings, Look, .. Codes, .. Currents, X, Y, Target.ColourError, Lumens, Target.LumensError,
        .. Target.Settling.ByTemperature ? [Temperature] : Array.Empty<Quantity>(), Watts,
    ];

    public TimeSpan Timeout =>
        TimeSpan.FromMinutes(2) + (WhiteSearch.MostOnWhiteAlone + 1 + WhiteSearch.MostWhiteReadings) * Target.Settling.Longest;

    public async Task RunAsync(StepContext step)
    {
        var (bench, meter) = (new WhiteBench(step, Target.Settling), step.Use<LightMeter>());
        step.Measure(Correction, meter.Correction.Description);

        await bench.DarkenAsync();
        var darkest = maxDark ?? UsualDarkShare * Target.Lumens / meter.PictureArea;
        step.Measure(Dark, WhiteSource.RequireDark(await meter.ReadLuxAsync(step.Cancellation), darkest, "The colorimeter"));

        var ceiling = await bench.ReadCeilingAsync(leds!);
        var start = await LearnAsync(step) ?? new(
            looks[0],
            Rgb.Of((startCodes is { } given ? Rgb.Of(given) : Rgb.Of(ceiling) * Rgb.All(0.5)).ToCodes(ceiling)).Values,
            Rgb.All(LedModel.UsualExponent).Values,
            LearnedFrom: 0);
        var search = new WhiteSearch(bench, Target, await bench.ReadDutyCyclesAsync(looks), ceiling, start);
        var found = await search.RunAsync(primaries);
        step.Measure(Method, found.Method.Name());
        step.Measure(Readings, search.Readings);
        step.Measure(Look, found.Look);
        foreach (var (colour, code) in Rgb.Of(found.Codes).Values.Index())
        {
            step.Measure(Codes[colour], code);
            step.Measure(Currents[colour], Math.Round(leds!.Milliamps((int)code)));
        }

        WhiteReading.Record(step, found.Light, Lumens);
        var reached = Target.Judge(step, found.Light, Target.ColourError, Target.LumensError);
        step.Draw(new WhitePointFigure(name, Target.Colour, found.Light.Chromaticity, Target.Tolerance));
        step.Draw(WhiteLessons.Of(name, Target, start, found));
        if (bench.Temperature is { } celsius)
        {
            step.Measure(Temperature, celsius);
        }

        var (volts, amps) = await step.Use<EnginePower>().MeasureAsync(step.Cancellation);
        step.Measure(Watts, Math.Round(volts * amps, 3));
        if (!reached && found.Obstacle is { } obstacle)
        {
            throw new UnitFailureException(obstacle);
        }

        await step.Use<UnitHealth>().RequireAsync("at its calibrated currents", step.Cancellation);
        if (reached && boardIsFixtures)
        {
            step.Note(
                "Nothing is stored on a bare engine. The currents in mA are for the controller board "
                + $"that {step.Serial} is later mated to, with the duty cycles of the fixture's look {found.Look}. "
                + "The codes hold only for the fixture's board.");
        }
        else if (reached && !sequence.SkipWhile(planned => planned.Step != this).Any(planned => planned.Step is StoreCalibration))
        {
            step.Note("No calibration.store follows, so the unit loses these currents with its power. They are only in this record.");
        }

        step.HandOn(new CalibratedWhite(Target, found.Look, found.Codes));
    }

    private async Task<WhiteStart?> LearnAsync(StepContext step) => !learns ? null : await step.Use<Recollections>().AskAsync(
        "white-start",
        async () => WhiteLessons.StartFrom(await step.RecallFiguresAsync<WhiteSearchFigure>(WhiteLessons.Runs), Target, looks));
}
