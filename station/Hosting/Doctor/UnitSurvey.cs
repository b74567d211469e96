using Station.Devices;
using Station.Domain;
using Station.Links;
using Station.Sequences;

namespace Station.Hosting;

/// <summary>
/// Powers a DLPC34xx and settles, by reading alone, what its sources leave open. It sends no setting, lights nothing that the
/// firmware does not, and selects flash blocks only to size and read them.
/// </summary>
internal sealed class UnitSurvey(Wiring wiring, Clock clock, Findings findings, CancellationToken cancellation)
{
    public static readonly IReadOnlyList<byte> Addresses = [0x1B, 0x1D];

    private const int Repeats = 25;
    private const byte CommunicationError = 0x02;

    private readonly II2cLink link = wiring.Unit!;
    private readonly List<string> settings = [];
    private readonly PowerRule rule = TimedSurvey.Suits(wiring) ? PowerRule.ByTime : PowerRule.ByHostIrq;
    private Dlpc34xxProfile profile = new();

    private Dlpc34xx Unit => new(link, clock, profile, new StatusLog());

    /// <returns>Lines for the sequence file. Empty if the unit did not start.</returns>
    public async Task<IReadOnlyList<string>> RunAsync(PowerSettings volts)
    {
        var supply = new ScpiSupply(wiring.Supply!.Link, clock, wiring.Supply.Settings, wiring.Supply.Description);
        var power = new EnginePower(supply, wiring.Pins!, Unit, clock, new PowerState()) { Rule = rule };
        await using var heartbeat = Heartbeat.Start(wiring);
        try
        {
            if (!await findings.TryAsync("start-up", () => StartAsync(power, volts)))
            {
                return settings;
            }

            if (!rule.NeedsHostIrq)
            {
                await findings.TryAsync("capabilities", CapabilitiesAsync);
                await findings.TryAsync("thermistor", ThermistorAsync);
                await findings.TryAsync("repeated reads", () => RepeatAsync("the picture's settings", PictureSettingsAsync));
            }
            else if (await findings.TryAsync("reply lengths", LengthsAsync))
            {
                await findings.TryAsync("identity", IdentityAsync);
                await findings.TryAsync("flash blocks", BlocksAsync);
                await findings.TryAsync("repeated reads", () => RepeatAsync("the IDs and of the start of flash", IdsAndFlashAsync));
            }

            return settings;
        }
        finally
        {
            await findings.TryAsync("switching off", () => SwitchOffAsync(power));
        }
    }

    private static async Task<string> SwitchOffAsync(EnginePower power) =>
        await power.SwitchOffAsync(CancellationToken.None) is { } mishap ? throw new StationFaultException(mishap) : "The unit is off.";

    private async Task<string> StartAsync(EnginePower power, PowerSettings volts)
    {
        await power.ApplySupplyAsync(volts, cancellation);
        var took = await power.WakeAsync(cancellation);
        var waited = rule.NeedsHostIrq
            ? $"HOST_IRQ fell after {Duration.Format(took)}"
            : $"With no HOST_IRQ pin, the unit was taken for an OPD2x and given {Duration.Format(took)}";
        profile = profile with
        {
            Address = await Unit.FindAsync(Addresses, cancellation)
                ?? throw new UnitFailureException($"{waited}, but nothing answers at 1Bh or 1Dh. Check that SDA and SCL are not swapped."),
        };
        return $"{waited}, and the controller answers at {profile.Address:X2}h.";
    }

    private async Task<string> CapabilitiesAsync()
    {
        // Firmware that does not know D0h gives zeros, ones or no answer. None of those is an idle, running application.
        var hasStatus = await UnlessRejectedAsync(() => Unit.ReadShortStatusAsync(cancellation)) is { IsRunning: true, IsErasing: false };
        var lengths = hasStatus ? await LengthsAsync() : null;
        var found = hasStatus ? await TimedSurvey.FindCapabilitiesAsync(Unit, cancellation) : [];
        profile = profile with { Capabilities = found };

        var names = string.Join(", ", found.Select(capability => capability.Name()));
        settings.Add(
            $"capabilities: [{names}]{(found.Contains(Dlpc34xxCapability.Flash) ? "   # for a bare engine, leave out flash" : "")}");
        settings.Add(hasStatus
            ? $"controller: {{ d2_length: {profile.SoftwareVersionLength}, d3_length: {profile.CommunicationStatusLength} }}"
            : "# With no status, nothing shows which other commands the firmware allows.");
        return hasStatus
            ? $"The firmware allows {names}. {lengths}"
            : "The firmware gives no status, so keep to the commands of its notes.";
    }

    private async Task<string> ThermistorAsync()
    {
        if (wiring.Meter is not var (port, description, meter))
        {
            return "Not read: the socket has no 'meter', which temperature.read and white.calibrate need.";
        }

        var volts = await new ScpiMultimeter(port, clock, meter, description).MeasureAsync(MeterFunction.Volts, null, cancellation);
        return $"{(Value)Math.Round(volts, 3)} V, which under 10 kΩ to 3.3 V is "
            + $"{(Value)Math.Round(new ThermistorDivider().Celsius(volts), 1)} °C.";
    }

    private async Task<string> LengthsAsync()
    {
        var d3 = await LengthOfAsync(StatusCommands.CommunicationStatus.Read!.Encode(), 6, 2);
        var d2 = await LengthOfAsync(StatusCommands.SoftwareVersion.Read!.Encode(), 4, 8);
        var dc = await LengthOfAsync(StatusCommands.TrainingProfile.Read!.Encode(new() { ["pair"] = "a" }), 11, 12, 7);
        profile = profile with { CommunicationStatusLength = d3 ?? 6, SoftwareVersionLength = d2 ?? 4 };
        await ReadAsync(StatusCommands.CommunicationStatus.Read.Encode(), profile.CommunicationStatusLength);
        await Unit.ReadShortStatusAsync(cancellation);
        return $"D2h has {Told(d2)}, D3h {Told(d3)}, and DCh with its profile {Told(dc)}.";

        static string Told(int? length) => length is null ? "a length that the firmware does not give away" : $"{length} bytes";
    }

    /// <summary>The controller flags a read of the wrong length in D0h, so the right one is the only one that it takes quietly.</summary>
    private async Task<int?> LengthOfAsync(byte[] request, params int[] lengths)
    {
        List<int> taken = [];
        var status = StatusCommands.ShortStatus.Read!.Encode();
        foreach (var length in lengths)
        {
            await ReadAsync(status, 1);
            await ReadAsync(request, length);
            taken.AddRange(((await ReadAsync(status, 1))[0] & CommunicationError) == 0 ? [length] : []);
        }

        return taken is [var only] ? only : null;
    }

    private async Task<string> IdentityAsync()
    {
        var (chip, dmd) = (await Unit.ReadControllerIdAsync(cancellation), await Unit.ReadDmdIdAsync(cancellation));
        var celsius = await UnlessRejectedAsync(async () => $"{(Value)await Unit.ReadTemperatureAsync(cancellation)} °C");
        var (software, image) = (
            await Unit.ReadSoftwareVersionAsync(cancellation),
            await UnlessRejectedAsync(() => Unit.ReadFlashVersionAsync(cancellation)));
        var system = await Unit.ReadSystemStatusAsync(cancellation);

        settings.Add($"controller: {{ address: 0x{profile.Address:X2}, d2_length: {profile.SoftwareVersionLength}, "
            + $"d3_length: {profile.CommunicationStatusLength}, thermistor: {(Value)(celsius is not null)} }}");
        settings.Add($"  - {{ do: identity.read, with: {{ controller_ids: [{chip.Code}], dmd_ids: ['{dmd.Bytes}'] }} }}");
        return $"Controller ID {chip.Code:X2}h, DMD ID {dmd.Bytes}, software {software}, image {image ?? "of no version"}, "
            + $"{(system.IsDualController ? "two controllers" : "one controller")}, {celsius ?? "no thermistor"}, "
            + $"{(system.Faults is [] ? "no faults" : $"faults: {string.Join(", ", system.Faults)}")}.";
    }

    private async Task<string> BlocksAsync()
    {
        List<string> present = [];
        int? scratchpad = null;
        foreach (var block in Enum.GetValues<FlashBlock>())
        {
            if (await Unit.Flash.ExistsAsync(block, cancellation))
            {
                present.Add($"{block.Name()} ({await Unit.Flash.SizeAsync(block, cancellation) as object ?? "unknown"} bytes)");
                scratchpad ??= block >= FlashBlock.Scratchpad0 ? (block - FlashBlock.Scratchpad0) / 2 : null;
            }
        }

        settings.Add(scratchpad is null
            ? "  # This firmware has no scratchpad, which calibration.store needs. Build the image with one."
            : $"  - {{ do: calibration.store, with: {{ scratchpad: {scratchpad} }} }}");
        return $"{string.Join(", ", present)}.";
    }

    private async Task<string> PictureSettingsAsync() =>
        $"{await Unit.ReadAsync(profile.Commands["input-size"], cancellation)} {await Unit.ReadLedCurrentAsync(cancellation)}";

    /// <summary>Flash reads stretch the clock the most.</summary>
    private async Task<string> IdsAndFlashAsync() =>
        Convert.ToHexString(await Unit.Flash.ReadAsync(FlashBlock.Entire, FlashCommands.MaxRead, progress: null, cancellation))
        + await Unit.ReadDmdIdAsync(cancellation) + await Unit.ReadSoftwareVersionAsync(cancellation);

    /// <summary>An FT232H has been reported to misread the first bit after a stretch.</summary>
    private static async Task<string> RepeatAsync(string what, Func<Task<string>> read)
    {
        HashSet<string> seen = [];
        for (var repeat = 0; repeat < Repeats; repeat++)
        {
            seen.Add(await read());
        }

        return seen.Count == 1 ? $"{Repeats} reads of {what} agree." : throw new StationFaultException(
            $"{Repeats} reads of the same bytes gave {seen.Count} different answers, so this bus cannot be trusted. Lower khz in the "
            + "unit's link, or add stretching=polled, and check the pull-ups and the wire from SCL to AD7.");
    }

    private static async Task<T?> UnlessRejectedAsync<T>(Func<Task<T>> read) where T : class
    {
        try
        {
            return await read();
        }
        catch (UnitFailureException)
        {
            return null;
        }
    }

    private async Task<byte[]> ReadAsync(byte[] request, int length)
    {
        await link.WriteAsync(profile.Address, request, cancellation);
        return await link.ReadAsync(profile.Address, length, cancellation);
    }
}
