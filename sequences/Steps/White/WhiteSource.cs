using Station.Devices;
using Station.Domain;
using Station.Executive;

namespace Station.Sequences;

/// <summary>How a step that only measures light gets the unit dark, and then white and steady.</summary>
internal abstract class WhiteSource
{
    /// <summary>The longest that the light may take to settle.</summary>
    public abstract TimeSpan Longest { get; }

    /// <summary>The step for LED engines and for any other unit that can show white.</summary>
    public static StepType[] Types(string name, Func<Settings, WhiteSource, IStep> create, Type meter) =>
    [
        new(name, source => create(source.With, new Leds(source)), [.. WhiteBench.Uses.Union([meter])]),
        new(name, source => create(source.With, new Field(source.With)),
            [.. new[] { typeof(IWhiteField), typeof(LightMeter) }.Union([meter])]),
    ];

    /// <summary>Refuses stray light, and returns it if it is little enough.</summary>
    /// <param name="where">Such as "The colorimeter".</param>
    public static double RequireDark(double lux, double most, string where) => lux <= most ? lux : throw new StationFaultException(
        $"{where} sees {(Value)Math.Round(lux, 2)} lx with the unit dark, and {(Value)Math.Round(most, 2)} lx is the most allowed. "
        + "Close the fixture and look for a light leak.");

    public abstract Task<(TDark Dark, TWhite White)> ReadAsync<TDark, TWhite>(
        StepContext step, Func<Task<TDark>> dark, Func<Task<TWhite>> white);

    private sealed class Field(Settings with) : WhiteSource
    {
        public override TimeSpan Longest { get; } = with.Optional("settle")?.Time() ?? TimeSpan.FromSeconds(5);

        public override async Task<(TDark, TWhite)> ReadAsync<TDark, TWhite>(
            StepContext step, Func<Task<TDark>> dark, Func<Task<TWhite>> white)
        {
            var unit = step.Use<IWhiteField>();
            step.Report("reading the dark");
            await unit.DarkenAsync(step.Cancellation);
            var stray = await dark();

            step.Report("reading white");
            await unit.ShowWhiteAsync(step.Cancellation);
            await step.WaitAsync(Longest);
            return (stray, await white());
        }
    }

    private sealed class Leds : WhiteSource
    {
        private readonly WhiteTarget? target;
        private readonly Settling settling;

        public Leds(StepSource source)
        {
            var (with, engine) = (source.With, LightEngine.Watched(source));
            var currents = with.Optional("currents")?.Choice<Currents>();
            var last = source.Sequence.Latest<CalibrateWhite>()?.Step as CalibrateWhite;
            target = currents == Currents.Present ? null : last?.Target;
            settling = last?.Target.Settling ?? Settling.Usual(engine.HasThermistor);
            if (currents == Currents.Calibrated && last is null)
            {
                with.Refuse("'currents: calibrated' needs a white.calibrate step before this one.");
            }

            if (engine.Profile.Leds is null)
            {
                with.Refuse("this step lights the LEDs, so it needs their ceiling. Add 'led' at the top of the file.");
            }
        }

        private enum Currents
        {
            /// <summary>Those of the nearest white.calibrate before this step. The default, if there is one.</summary>
            Calibrated,
            Present,
        }

        public override TimeSpan Longest => settling.Longest;

        public override async Task<(TDark, TWhite)> ReadAsync<TDark, TWhite>(
            StepContext step, Func<Task<TDark>> dark, Func<Task<TWhite>> white)
        {
            var (unit, bench) = (step.Use<Dlpc34xx>(), new WhiteBench(step, settling));
            var (look, codes) = await ChooseCurrentsAsync(step, unit);
            await bench.DarkenAsync();
            var stray = await dark();

            await bench.LightAsync(look, codes);
            step.Report("reading white");
            var light = await white();
            await step.Use<UnitHealth>().RequireAsync("on full white", step.Cancellation);
            return (stray, light);
        }

        private async Task<(int Look, LedCodes Codes)> ChooseCurrentsAsync(StepContext step, Dlpc34xx unit) =>
            target is null ? (await unit.ReadLookAsync(step.Cancellation), await unit.ReadLedCurrentAsync(step.Cancellation))
            : step.Received<CalibratedWhite>().FirstOrDefault(each => ReferenceEquals(each.Target, target)) is { } calibrated
                ? (calibrated.Look, calibrated.Codes)
            : throw new StationFaultException(
                "The white before this step was not calibrated in this run, so there are no currents to use.");
    }
}
