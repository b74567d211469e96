using Station.Devices;
using Station.Domain;
using Station.Executive;

namespace Station.Sequences;

/// <summary>The unit and the colorimeter together: it lights the LEDs, lets them settle, and reads what comes out.</summary>
internal sealed class WhiteBench(StepContext step, Settling settling)
{
    public static readonly Type[] Uses = [typeof(Dlpc34xx), typeof(LightMeter), typeof(EnginePower), typeof(UnitHealth)];

    private readonly Dlpc34xx unit = step.Use<Dlpc34xx>();
    private readonly LightMeter meter = step.Use<LightMeter>();
    private readonly CancellationToken cancellation = step.Cancellation;

    /// <summary>The LEDs' temperature when they last settled, in °C. Null for a unit with no thermistor.</summary>
    public double? Temperature { get; private set; }

    public Task DarkenAsync()
    {
        step.Report("reading the dark");
        return unit.EnableLedsAsync(red: false, green: false, blue: false, cancellation);
    }

    /// <summary>The product's ceiling, or the firmware's own where that is lower, since the unit would not go past it.</summary>
    public async Task<LedCodes> ReadCeilingAsync(LedBoard leds) => unit.Profile.Has(Dlpc34xxCapability.LedLimit)
        ? Rgb.Of(await unit.ReadLedMaxCurrentAsync(cancellation)).ToCodes(leds.Highest)
        : leds.Highest;

    public async Task<IReadOnlyDictionary<int, Rgb>> ReadDutyCyclesAsync(IEnumerable<int> looks)
    {
        Dictionary<int, Rgb> duties = [];
        foreach (var look in looks)
        {
            await unit.SelectLookAsync(look, cancellation);

            // A unit that does not tell them is given one look only, and on one look they cancel out.
            duties[look] = unit.Profile.Has(Dlpc34xxCapability.DutyCycles)
                ? Rgb.Of(await unit.ReadDutyCyclesAsync(cancellation))
                : Rgb.All(1);
            if (duties[look].Values.Contains(0))
            {
                throw new StationFaultException($"Look {look} gives one colour no time, so it cannot make white. Leave it out of 'looks'.");
            }
        }

        return duties;
    }

    /// <summary>Shows white at these currents, and returns once the LEDs have settled.</summary>
    public async Task LightAsync(int look, LedCodes codes)
    {
        step.Report("letting the LEDs settle");
        await unit.SetLedMethodAsync(LedMethod.Manual, cancellation);
        await unit.SelectLookAsync(look, cancellation);
        await unit.SetLedCurrentAsync(codes, cancellation);
        await unit.SetCurtainAsync(ScreenColour.White, cancellation);
        await unit.EnableLedsAsync(red: true, green: true, blue: true, cancellation);

        await ReadTemperatureAsync();
        for (var interval = 0; interval < Settling.MostIntervals; interval++)
        {
            var before = Temperature;
            await step.WaitAsync(settling.Interval);
            await step.Use<EnginePower>().ReadAmpsAsync(cancellation);
            await ReadTemperatureAsync();
            if (Math.Round(Math.Abs(Temperature - before ?? 0), 3) <= settling.Drift)
            {
                return;
            }
        }

        throw new UnitFailureException(
            $"The LEDs had not settled after {Duration.Format(settling.Longest)}, and had reached {(Value)Temperature!.Value} °C. "
            + "Check their heat sink.");
    }

    /// <summary>Fills the screen with a colour and reads it, in lumens.</summary>
    public async Task<Tristimulus> ReadAsync(ScreenColour colour)
    {
        step.Report($"reading {colour.Name()}");
        await unit.SetCurtainAsync(colour, cancellation);
        return await meter.ReadAsync(cancellation)
            ?? throw LightMeter.TooDark($"The {colour.Name()} {(colour == ScreenColour.White ? "picture" : "LED")}");
    }

    private async Task ReadTemperatureAsync() =>
        Temperature = settling.ByTemperature ? await step.Use<IThermometer>().ReadTemperatureAsync(cancellation) : null;
}
