using Station.Domain;
using Station.Links;

namespace Station.Devices;

/// <summary>
/// A DLPC34xx display controller. Every command is checked for range before it is sent and for acceptance afterwards.
/// A unit that rejects one, or does not answer, throws <see cref="UnitFailureException"/>.
/// </summary>
internal sealed class Dlpc34xx(II2cLink link, Clock clock, Dlpc34xxProfile profile, StatusLog log) : IThermometer
{
    private readonly Dlpc34xxBus bus = new(link, profile, log);

    public Dlpc34xxProfile Profile => profile;

    public Dlpc34xxFlash Flash => new(this, bus, clock);

    /// <summary>Tries each address in turn, and keeps to the first that answers. Null if none does.</summary>
    public async Task<byte?> FindAsync(IEnumerable<byte> addresses, CancellationToken cancellation)
    {
        foreach (var address in addresses)
        {
            try
            {
                bus.Address = address;
                await bus.ReadAsync(LedCommands.Method.Read!.Encode(), LedCommands.Method.Reply.Length, cancellation);
                return address;
            }
            catch (UnitFailureException)
            {
                // Nothing answers there.
            }
        }

        return null;
    }

    /// <summary>
    /// Writes any command. With no status to confirm it, a setting is read back: all but the LED maximum, which CAIC tables may lower.
    /// </summary>
    /// <exception cref="BadInputException">A value is out of range or above the LED ceiling. Nothing was sent.</exception>
    public Task WriteAsync(DeviceCommand command, FieldValues values, CancellationToken cancellation) =>
        profile.Has(Dlpc34xxCapability.Status) || command.Read is null || command == LedCommands.MaxCurrent
            ? SendAsync(command, values, cancellation)
            : SetAndReadBackAsync(command, values, cancellation);

    /// <summary>Writes settings in order, each by its name and its values as they would be typed, and reads each back.</summary>
    public async Task SetEachAsync(IEnumerable<(string Command, string Values)> settings, CancellationToken cancellation)
    {
        foreach (var (name, values) in settings)
        {
            var setting = profile.Commands[name];
            await SetAndReadBackAsync(setting, setting.Write!.Parameters.Parse(values.Split(' ')), cancellation);
        }
    }

    /// <summary>Reads any command that takes no parameters.</summary>
    public Task<FieldValues> ReadAsync(DeviceCommand command, CancellationToken cancellation) => ReadAsync(command, [], cancellation);

    /// <summary>Reads any command. A read of flash takes 256 bytes, so <c>flash-length</c> must be set to that.</summary>
    public async Task<FieldValues> ReadAsync(DeviceCommand command, FieldValues parameters, CancellationToken cancellation)
    {
        var read = profile.Commands[command.Name].Read ?? throw new BadInputException($"{command.Name} can only be written.");
        var request = read.Encode(parameters);
        if (command.Reply.Fields.Any(field => field is FlagField { IsFault: true }))
        {
            return await bus.ReadStatusAsync(command, cancellation);
        }

        if (command == StatusCommands.TrainingProfile)
        {
            return await ReadProfileAsync(parameters, cancellation);
        }

        // Sources disagree on the length of the version, so a complaint about it is no fault of the unit's.
        var isVersion = command == StatusCommands.SoftwareVersion;
        var length = isVersion ? profile.SoftwareVersionLength
            : command.Reply.Fields is [DataField data] ? data.MaxLength
            : command.Reply.Length;
        var reply = await bus.ReadAsync(request, length, cancellation);
        await bus.ConfirmUnlessAsync(read.Opcode, isVersion ? [Dlpc34xxBus.WrongReadLength] : [], cancellation);
        return command.Reply.Decode(reply)!;
    }

    public Task<ShortStatus> ReadShortStatusAsync(CancellationToken cancellation) => bus.ReadShortStatusAsync(cancellation);

    public async Task<SystemStatus> ReadSystemStatusAsync(CancellationToken cancellation)
    {
        var bits = await ReadAsync(StatusCommands.SystemStatus, cancellation);
        return new SystemStatus(bits, [.. StatusCommands.SystemStatus.Reply.FaultsIn(bits)]);
    }

    public async Task<ControllerId> ReadControllerIdAsync(CancellationToken cancellation)
    {
        var reply = await ReadAsync(StatusCommands.ControllerId, cancellation);
        return new ControllerId(reply.Integer("id"), reply.Text("controller"));
    }

    public async Task<DmdId> ReadDmdIdAsync(CancellationToken cancellation)
    {
        var reply = await ReadAsync(StatusCommands.DmdId, cancellation);
        return new DmdId(reply.Text("id"), reply.Text("bytes"));
    }

    /// <summary>As <c>major.minor.patch</c>.</summary>
    public async Task<string> ReadSoftwareVersionAsync(CancellationToken cancellation) =>
        (await ReadAsync(StatusCommands.SoftwareVersion, cancellation)).Text("version");

    /// <summary>As <c>major.minor.patch</c>.</summary>
    public async Task<string> ReadFlashVersionAsync(CancellationToken cancellation) =>
        (await ReadAsync(StatusCommands.FlashVersion, cancellation)).Text("version");

    public async Task<FpgaVersion> ReadFpgaVersionAsync(CancellationToken cancellation)
    {
        var reply = await ReadAsync(FpgaCommands.Version, cancellation);
        return new FpgaVersion($"{reply["major"]}.{reply["minor"]}.{reply["build"]}", reply.Text("bytes"));
    }

    /// <summary>In °C. Firmware without a thermistor answers zero but flags the command, which throws like any rejection.</summary>
    public async Task<double> ReadTemperatureAsync(CancellationToken cancellation) =>
        (await ReadAsync(StatusCommands.Temperature, cancellation)).Number("temperature");

    /// <summary>The last training of all eight pin pairs. It does not train again.</summary>
    public async Task<IReadOnlyList<PairTraining>> ReadTrainingAsync(CancellationToken cancellation)
    {
        var pairs = new List<PairTraining>();
        foreach (var pair in StatusCommands.Pairs)
        {
            var reply = await ReadAsync(StatusCommands.TrainingProfile, new() { ["pair"] = pair }, cancellation);
            pairs.Add(new PairTraining(
                char.ToUpperInvariant(pair[0]), reply.Flag("selected"), reply.Flag("error"),
                reply.Integer("chosen"), reply.Integer("low"), reply.Integer("high"), reply.Text("profile")));
        }

        return pairs;
    }

    public async Task<int> ReadLookAsync(CancellationToken cancellation) =>
        (await ReadAsync(DisplayCommands.Look, cancellation)).Integer("look");

    public Task SelectLookAsync(int look, CancellationToken cancellation) =>
        SetAndReadBackAsync(DisplayCommands.Look, new() { ["look"] = look }, cancellation);

    /// <summary>Of the selected look.</summary>
    public async Task<DutyCycles> ReadDutyCyclesAsync(CancellationToken cancellation)
    {
        var reply = await ReadAsync(DisplayCommands.SequenceHeader, cancellation);
        foreach (var (name, ofLook) in reply)
        {
            if (reply.TryGetValue($"sequence_{name}", out var ofSequence) && ofSequence != ofLook)
            {
                throw new UnitFailureException(
                    $"The unit's look has {name} {ofLook}, but its sequence has {ofSequence}. Check how the image was built.");
            }
        }

        var duty = new DutyCycles(reply.Number("red_duty"), reply.Number("green_duty"), reply.Number("blue_duty"));
        var sum = duty.Red + duty.Green + duty.Blue;
        return Math.Abs(sum - 100) <= 1 ? duty : throw new UnitFailureException(
            $"The duty cycles of the unit's look add up to {(Value)sum} %, not 100 %. Check how the image was built.");
    }

    public Task SetLedMethodAsync(LedMethod method, CancellationToken cancellation) =>
        SetAndReadBackAsync(LedCommands.Method, new() { ["method"] = method.Name() }, cancellation);

    public Task EnableLedsAsync(bool red, bool green, bool blue, CancellationToken cancellation) =>
        SetAndReadBackAsync(LedCommands.Enable, new() { ["red"] = red, ["green"] = green, ["blue"] = blue }, cancellation);

    public Task SetLedCurrentAsync(LedCodes codes, CancellationToken cancellation) =>
        SetAndReadBackAsync(LedCommands.Current, codes.ToFields(), cancellation);

    public async Task<LedCodes> ReadLedCurrentAsync(CancellationToken cancellation) =>
        LedCodes.From(await ReadAsync(LedCommands.Current, cancellation));

    public async Task<LedCodes> ReadLedMaxCurrentAsync(CancellationToken cancellation) =>
        LedCodes.From(await ReadAsync(LedCommands.MaxCurrent, cancellation));

    /// <summary>Fills the screen with a colour, or with null shows the picture again.</summary>
    public Task SetCurtainAsync(ScreenColour? colour, CancellationToken cancellation) => WriteAsync(
        DisplayCommands.Curtain, colour is { } shown ? new() { ["enabled"] = true, ["colour"] = shown.Name() } : [], cancellation);

    public async Task<SplashHeader> ReadSplashHeaderAsync(int index, CancellationToken cancellation) =>
        SplashHeader.From(await ReadAsync(DisplayCommands.SplashHeader, new() { ["index"] = index }, cancellation));

    /// <summary>Loads a stored picture and lifts the curtain. The LEDs stay as they were.</summary>
    public async Task ShowSplashAsync(int index, CancellationToken cancellation)
    {
        await WriteAsync(DisplayCommands.SplashSelect, new() { ["index"] = index }, cancellation);
        await WriteAsync(DisplayCommands.Source, new() { ["source"] = "splash" }, cancellation);
        await WriteAsync(DisplayCommands.SplashExecute, [], cancellation);
        await SetCurtainAsync(null, cancellation);
    }

    /// <returns>The bytes that were sent.</returns>
    private async Task<byte[]> SendAsync(DeviceCommand command, FieldValues values, CancellationToken cancellation)
    {
        var write = profile.Commands[command.Name].Write ?? throw new BadInputException($"{command.Name} can only be read.");
        var request = write.Encode(values);
        profile.RequireWithinCeiling(write, values);
        await bus.WriteAsync(request, cancellation);
        await clock.WaitAsync(command.Pause, cancellation);
        await bus.ConfirmUnlessAsync(write.Opcode, [], cancellation);
        return request;
    }

    private async Task SetAndReadBackAsync(DeviceCommand setting, FieldValues values, CancellationToken cancellation)
    {
        // As they went on the wire, since a fraction is sent as its nearest step. A reply may not have every field.
        var sent = setting.Write!.Decode(await SendAsync(setting, values, cancellation))!;
        var kept = await ReadAsync(setting, cancellation);
        if (sent.Any(field => kept.TryGetValue(field.Key, out var value) && value != field.Value))
        {
            throw new UnitFailureException($"The unit was sent {setting.Name} {sent}, but reads back {kept}.");
        }
    }

    /// <summary>
    /// The guide has a 7-byte profile alone; firmware has been seen to put the summary first, in 11 or 12 bytes. Reading 11 suits
    /// all three, if the complaint about the length is excused. The summary always comes from its own, exact read.
    /// </summary>
    private async Task<FieldValues> ReadProfileAsync(FieldValues parameters, CancellationToken cancellation)
    {
        var (brief, full) = (StatusCommands.Training, StatusCommands.TrainingProfile);
        var summary = await bus.ReadAsync(brief.Read!.Encode(parameters), brief.Reply.Length, cancellation);
        await bus.ConfirmUnlessAsync(brief.Read.Opcode, [], cancellation);
        var reply = await bus.ReadAsync(full.Read!.Encode(parameters), full.Reply.Length, cancellation);
        await bus.ConfirmUnlessAsync(full.Read.Opcode, [Dlpc34xxBus.WrongReadLength], cancellation);
        return full.Reply.Decode(reply.AsSpan().StartsWith(summary) ? reply : [.. summary, .. reply[..^summary.Length]])!;
    }
}
