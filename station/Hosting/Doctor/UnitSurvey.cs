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
    private Dlpc34xxProfile profile = new();

    private Dlpc34xx Unit => new(link, clock, profile, new StatusLog());

    /// <returns>Lines for the sequence file. Empty if the unit did not start.</returns>
    public async Task<IReadOnlyList<string>> RunAsync(PowerSettings volts)
    {
        var supply = new ScpiSupply(wiring.Supply!.Link, clock, wiring.Supply.Settings, wiring.Supply.Description);
        var power = new EnginePower(supply, wiring.Pins!, Unit, clock, new PowerState());
        await using var heartbeat = Heartbeat.Start(wiring);
        try
        {
            if (await findings.TryAsync("start-up", () => StartAsync(power, volts)) && await findings.TryAsync("reply lengths", LengthsAsync))
            {
                await findings.TryAsync("identity", IdentityAsync);
                await findings.TryAsync("flash blocks", BlocksAsync);
                await findings.TryAsync("repeated reads", RepeatsAsync);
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
        foreach (var address in Addresses)
        {
            try
            {
                profile = profile with { Address = address };
                await ReadAsync(StatusCommands.ShortStatus.Read!.Encode(), 1);
                return $"HOST_IRQ fell after {Duration.Format(took)}, and the controller answers at {address:X2}h.";
            }
            catch (NoAcknowledgeException)
            {
                // Try the other one.
            }
        }

        throw new UnitFailureException("HOST_IRQ fell, but nothing answers at 1Bh or 1Dh. Check that SDA and SCL are not swapped.");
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
        var (software, image) = (await Unit.ReadSoftwareVersionAsync(cancellation), await UnlessRejectedAsync(() => Unit.ReadFlashVersionAsync(cancellation)));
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

    /// <summary>An FT232H has been reported to misread the first bit after a stretch. Flash reads stretch the most.</summary>
    private async Task<string> RepeatsAsync()
    {
        HashSet<string> seen = [];
        for (var repeat = 0; repeat < Repeats; repeat++)
        {
            var head = await Unit.Flash.ReadAsync(FlashBlock.Entire, FlashCommands.MaxRead, progress: null, cancellation);
            seen.Add(Convert.ToHexString(head) + await Unit.ReadDmdIdAsync(cancellation) + await Unit.ReadSoftwareVersionAsync(cancellation));
        }

        return seen.Count == 1 ? $"{Repeats} reads of the IDs and of the start of flash agree." : throw new StationFaultException(
            $"{Repeats} reads of the same bytes gave {seen.Count} different answers, so this bus cannot be trusted. Lower khz in the "
            + "unit's link, or add stretching=polled, and check the pull-ups and the wire from SCL to AD7.");
    }

    private static async Task<string?> UnlessRejectedAsync(Func<Task<string>> read)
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
