using Station.Domain;
using Station.Links;

namespace Station.Devices;

/// <summary>
/// One Barco LCD or DLP projector. Every command is checked for range before it is sent. A projector that refuses one, or does not
/// answer, throws <see cref="UnitFailureException"/>. It cannot tell its temperature.
/// </summary>
/// <param name="timer">Share one between the drivers of a run. Without it every switching off waits the whole cool-down.</param>
internal sealed class Barco(IStreamLink link, Clock clock, BarcoProfile profile, LampTimer? timer = null) : IMainsDevice
{
    private const double SecondsPerHour = 3600;

    private readonly BarcoBus bus = new(link, clock, profile);
    private readonly LampTimer lamp = timer ?? new();
    private readonly Poller poller = new(clock, profile.PollInterval);

    public BarcoProfile Profile => profile;

    public BarcoPicture Picture => new(this, clock);

    /// <summary>Writes any command. It returns when the command is accepted, which may be before it has acted.</summary>
    /// <exception cref="BadInputException">A value is out of range, or a shape leaves the panel. The command was not sent.</exception>
    public async Task WriteAsync(DeviceCommand command, FieldValues values, CancellationToken cancellation)
    {
        var request = profile.Encode(command, values);
        if (command == BarcoCommands.Blanking)
        {
            profile.Blanking.Require(ShapesField.Split(values["shapes"]), await ReadPanelAsync(cancellation));
        }

        if (command == BarcoCommands.PowerOn)
        {
            // A lamp that went out by a plain command, a key or a fault is hot, and since when is not known.
            if (lamp.WasLit && !await IsOnAsync(cancellation))
            {
                lamp.IsOut(clock);
            }

            await clock.WaitAsync(lamp.Left(profile.CoolDown, clock), cancellation);
            lamp.MayBeLit();
        }

        _ = await bus.WriteAsync(command, request, cancellation) ?? throw Refused(command);
    }

    /// <summary>Reads any command that takes no parameters.</summary>
    public Task<FieldValues> ReadAsync(DeviceCommand command, CancellationToken cancellation) => ReadAsync(command, [], cancellation);

    public async Task<FieldValues> ReadAsync(DeviceCommand command, FieldValues parameters, CancellationToken cancellation) =>
        await bus.ReadAsync(command, Question(command, parameters), cancellation) ?? throw Refused(command);

    /// <summary>Null if the projector refuses the question.</summary>
    public Task<FieldValues?> ReadIfSupportedAsync(DeviceCommand command, CancellationToken cancellation) =>
        bus.ReadAsync(command, Question(command, []), cancellation);

    public async Task<BarcoStatus> ReadStatusAsync(CancellationToken cancellation)
    {
        var bits = await ReadAsync(BarcoCommands.Status, cancellation);
        if (bits.Flag("power"))
        {
            lamp.MayBeLit();
        }

        return new(bits.Flag("power"), bits.Flag("text"), bits.Flag("muted"), bits.Flag("frozen"));
    }

    public async Task<bool> IsOnAsync(CancellationToken cancellation) => (await ReadStatusAsync(cancellation)).IsOn;

    public async Task<BarcoIdentity> ReadIdentityAsync(CancellationToken cancellation) => new(
        (await ReadAsync(BarcoCommands.Serial, cancellation)).Text("serial"),
        (await ReadIfSupportedAsync(BarcoCommands.Type, cancellation))?.Text("type"),
        (await ReadAsync(BarcoCommands.SoftwareVersion, cancellation)).Text("version"),
        (await ReadIfSupportedAsync(BarcoCommands.SoftwareType, cancellation))?.Text("type"),
        (await ReadIfSupportedAsync(BarcoCommands.Language, cancellation))?.Text("language"));

    public async Task<TimeSpan> ReadRunTimeAsync(CancellationToken cancellation) =>
        TimeSpan.FromSeconds((await ReadAsync(BarcoCommands.RunTime, cancellation)).Number("seconds"));

    public async Task<BarcoLamp> ReadLampAsync(CancellationToken cancellation) => new(
        (await ReadAsync(BarcoCommands.LampRunTime, cancellation)).Number("hours"),
        (await ReadIfSupportedAsync(BarcoCommands.LampChipSerial, cancellation)
            ?? await ReadIfSupportedAsync(BarcoCommands.LampSerial, cancellation))?.Text("serial"),
        (await ReadIfSupportedAsync(BarcoCommands.LampMaxRunTime, cancellation))?.Number("seconds") / SecondsPerHour,
        (await ReadIfSupportedAsync(BarcoCommands.LampStrikes, cancellation))?.Number("strikes"),
        await ReadIfSupportedAsync(BarcoCommands.LampPower, cancellation) is { } power ? power.Text("power") == "high" : null);

    /// <summary>The size that the projector tells, or else the profile's.</summary>
    /// <exception cref="UnitFailureException">The two differ.</exception>
    /// <exception cref="BadInputException">There is neither.</exception>
    public async Task<PanelSize> ReadPanelAsync(CancellationToken cancellation)
    {
        if (await ReadIfSupportedAsync(BarcoCommands.PanelSize, cancellation) is not { } size)
        {
            return profile.Panel
                ?? throw new BadInputException("This projector does not tell the size of its panel. Give it as a setting.");
        }

        var panel = new PanelSize(size.Integer("width"), size.Integer("height"));
        return panel.Width * (long)panel.Height > 0 && panel == (profile.Panel ?? panel)
            ? panel
            : throw Failure($"has a panel of {panel}{(profile.Panel is { } expected ? $", not {expected}" : "")}.");
    }

    /// <summary>Finishes a cool-down if one is under way, and returns once the projector is on and has warmed up.</summary>
    public async Task SwitchOnAsync(CancellationToken cancellation)
    {
        // Only once, since every strike wears the lamp.
        await WriteAsync(BarcoCommands.PowerOn, [], cancellation);
        if (!await poller.UntilAsync(() => IsOnAsync(cancellation), profile.StartTimeout, cancellation))
        {
            throw Failure($"was still in stand-by {Duration.Format(profile.StartTimeout)} after it was switched on. Check its lamp.");
        }

        await clock.WaitAsync(profile.WarmUp, cancellation);
        if (!await IsOnAsync(cancellation))
        {
            // A step that is repeated must let it cool before it strikes again.
            lamp.IsOut(clock);
            throw Failure("went back to stand-by while it warmed up. Check its lamp and its fans.");
        }
    }

    /// <summary>From any state, returns once the projector has gone to stand-by and stayed there for its cool-down.</summary>
    /// <exception cref="UnitFailureException">That could not be confirmed, so it may still be on.</exception>
    public async Task SwitchOffAsync(CancellationToken cancellation)
    {
        // If it was lit by other hands since it last cooled, only a look before the order can tell.
        if (await UnlessSilentAsync(ReadStatusAsync(cancellation)) is null)
        {
            lamp.MayBeLit();
        }

        if (!await poller.SwitchOffAsync(this, OrderOffAsync, profile.OffTimeout, CoolDownLeft, cancellation))
        {
            throw Failure("is still on after it was switched off. Switch it off by hand, and let it cool before it loses its mains.");
        }

        // The status alone judges the order, so a lost acknowledgement does not matter.
        async Task<bool> OrderOffAsync()
        {
            await UnlessSilentAsync(bus.WriteAsync(BarcoCommands.PowerOff, BarcoCommands.PowerOff.Write!.Encode(), cancellation));
            return !await IsOnAsync(cancellation);
        }

        TimeSpan CoolDownLeft()
        {
            lamp.IsOut(clock);
            return lamp.Left(profile.CoolDown, clock);
        }
    }

    internal UnitFailureException Failure(string what) => new($"The projector at address {profile.Address} {what}");

    private static byte[] Question(DeviceCommand command, FieldValues parameters) =>
        (command.Read ?? throw new BadInputException($"{command.Name} can only be written.")).Encode(parameters);

    private static async Task<T?> UnlessSilentAsync<T>(Task<T> exchange)
    {
        try
        {
            return await exchange;
        }
        catch (UnitFailureException)
        {
            return default;
        }
    }

    private UnitFailureException Refused(DeviceCommand command) =>
        Failure($"refused {command.Name} (NACK): it is not supported by this model, or not in its present state.");
}
