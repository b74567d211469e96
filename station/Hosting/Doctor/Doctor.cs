using Station.Devices;
using Station.Domain;
using Station.Links;
using Station.Sequences;

namespace Station.Hosting;

/// <summary>Tries each link and instrument of a socket, having first made sure that any unit in it is off.</summary>
internal sealed class Doctor(Wiring wiring, Clock clock, Findings findings, CancellationToken cancellation)
{
    private bool HasLaser => wiring is { Unit: not null, Supply: not null } && wiring.PinNames.Contains(LaserPower.Enable);

    /// <returns>The names of the links that failed.</returns>
    public async Task<IReadOnlyList<string>> ExamineAsync()
    {
        (string Name, object? Link, Func<Task<string>> Check)[] checks =
        [
            ("laser", HasLaser ? wiring.Pins : null, LaserAsync),
            ("pins", wiring.Pins, PinsAsync),
            ("supply", wiring.Supply, SupplyAsync),
            ("unit", wiring.Unit ?? wiring.UnitPort as object, wiring.Unit is null ? PortAsync : BusAsync),
            ("flash", wiring.Flash, FlashAsync),
            ("meter", wiring.Meter, MeterAsync),
            ("colorimeter", wiring.Colorimeter, ColorimeterAsync),
        ];
        List<string> failed = [];
        foreach (var (name, _, check) in checks.Where(each => each.Link is not null))
        {
            failed.AddRange(await findings.TryAsync(name, check) ? [] : [name]);
        }

        return failed;
    }

    // Switching off is not cancelled: it is what an interrupted doctor must leave done.
    private async Task<string> LaserAsync()
    {
        // A killed process may have left a module writing its flash, so it is shut down as a run would do it.
        var profile = new Cxn0102Profile(wiring.PinNames.Contains(Cxn0102Profile.ComReq));
        var state = new Cxn0102State(profile);
        var module = new Cxn0102(state.Overhear(wiring.Unit!), wiring.Pins!, clock, profile, state);
        LaserPower? power = null;
        power = new(Supply(), wiring.Pins!, module, clock, state, new(state, () => power!));
        return await power.SwitchOffAsync(CancellationToken.None) is { } mishap
            ? throw new StationFaultException(mishap)
            : "EN is low, and any module that was running has been shut down.";
    }

    private async Task<string> PinsAsync()
    {
        List<string> seen = [];
        if (wiring.PinNames.Contains(EnginePower.ProjOn))
        {
            await wiring.Pins!.SetAsync(EnginePower.ProjOn, false, CancellationToken.None);
            await clock.WaitAsync(PowerRule.ByHostIrq.Parking, CancellationToken.None);
        }

        foreach (var pin in wiring.PinNames)
        {
            seen.Add($"{pin} is {(await wiring.Pins!.IsHighAsync(pin, CancellationToken.None) ? "high" : "low")}");
        }

        return $"{string.Join(", ", seen)}.";
    }

    private async Task<string> SupplyAsync()
    {
        var supply = Supply();
        await supply.SwitchOffAsync(CancellationToken.None);
        var (identity, volts) = (await supply.IdentifyAsync(cancellation), await supply.MeasureVoltsAsync(cancellation));
        await supply.MeasureAmpsAsync(cancellation);
        return $"{identity}. Its output is off, and reads {(Value)volts} V.";
    }

    private ScpiSupply Supply() => new(wiring.Supply!.Link, clock, wiring.Supply.Settings, wiring.Supply.Description);

    private async Task<string> BusAsync()
    {
        foreach (var address in UnitSurvey.Addresses)
        {
            try
            {
                await wiring.Unit!.WriteAsync(address, StatusCommands.ShortStatus.Read!.Encode(), cancellation);
                await wiring.Unit.ReadAsync(address, 1, cancellation);
                throw new StationFaultException(
                    $"A controller answers at {address:X2}h although the unit should be off. "
                    + "Check the PROJ_ON wire and the supply's channel.");
            }
            catch (NoAcknowledgeException)
            {
                // As it should be.
            }
        }

        return "The I2C bus clocks, and nothing answers while the unit is off.";
    }

    private async Task<string> PortAsync()
    {
        await wiring.UnitPort!.DiscardAsync(cancellation);
        return $"{wiring.Urls["unit"]} opens. To hear from a unit on it, use `station device`.";
    }

    /// <summary>No transfer is made, since that would drive the pins of an unpowered chip.</summary>
    private async Task<string> FlashAsync()
    {
        await wiring.Flash!.ReleaseAsync(cancellation);
        return $"The SPI adapter answers, with {wiring.Flash.Chips} chip select(s), and its pins float.";
    }

    private async Task<string> MeterAsync()
    {
        var (link, description, settings) = wiring.Meter!;
        var meter = new ScpiMultimeter(link, clock, settings, description);
        var identity = await meter.IdentifyAsync(cancellation);
        return $"{identity}. It reads {(Value)await meter.MeasureAsync(MeterFunction.Volts, null, cancellation)} V.";
    }

    private async Task<string> ColorimeterAsync()
    {
        var (link, description, settings) = wiring.Colorimeter!;
        List<string> seen = [];
        foreach (var head in settings.ZoneHeads.Prepend(settings.Meter.Head).Distinct())
        {
            var meter = new Cl200a(link, clock, settings.Meter with { Head = head }, $"head {head} of {description}");
            await (seen is [] ? meter.SetUpAsync(cancellation) : meter.SetUpHeadAsync(cancellation));
            seen.Add($"head {head} reads {(Value)(await meter.MeasureAsync(cancellation)).Lux} lx");
        }

        return $"With the unit off, {string.Join(", ", seen)}.";
    }
}
