using Station.Domain;
using Station.Links;

namespace Station.Devices;

/// <summary>
/// One Orion OPM-4240 plasma display on a daisy chain. The set acknowledges no write, so the typed methods confirm what they can
/// through a read. A set that stays silent or does not obey throws <see cref="UnitFailureException"/>.
/// </summary>
internal sealed class Orion(IStreamLink link, Clock clock, OrionProfile profile) : IMainsDevice, IThermometer
{
    private readonly OrionBus bus = new(link, clock, profile);
    private readonly CommandSet commands = profile.Commands;
    private readonly Poller poller = new(clock, profile.PollInterval);

    public OrionProfile Profile => profile;

    /// <summary>Writes any command, and leaves the set its time. Nothing tells whether it obeyed.</summary>
    /// <exception cref="BadInputException">A value is out of range. Nothing was sent.</exception>
    public Task WriteAsync(DeviceCommand command, FieldValues values, CancellationToken cancellation) =>
        bus.WriteAsync(Encode(command, values), profile.PauseAfter(command), cancellation);

    /// <summary>Reads any command that takes no parameters.</summary>
    public Task<FieldValues> ReadAsync(DeviceCommand command, CancellationToken cancellation) => ReadAsync(command, [], cancellation);

    public Task<FieldValues> ReadAsync(DeviceCommand command, FieldValues parameters, CancellationToken cancellation)
    {
        RequireOneSet($"Reading {command.Name}");
        return commands[command.Name] is { Read: not null } declared
            ? bus.AskAsync(declared, parameters, cancellation)
            : throw new BadInputException($"{command.Name} can only be written.");
    }

    public async Task<OrionStatus> ReadStatusAsync(CancellationToken cancellation)
    {
        var fields = await ReadAsync(OrionCommands.Status, cancellation);
        return new(fields, fields.Flag("power") && profile.SignalCodes.Contains(fields.Integer("resolution")));
    }

    public async Task<bool> IsOnAsync(CancellationToken cancellation) => (await ReadStatusAsync(cancellation)).IsOn;

    public async Task<double> ReadTemperatureAsync(CancellationToken cancellation) =>
        (await ReadStatusAsync(cancellation)).Temperature ?? throw Failure("reports that its temperature sensor has failed.");

    /// <summary>The raw count, which is probably of hours.</summary>
    public async Task<int> ReadElapsedAsync(CancellationToken cancellation)
    {
        var elapsed = (await ReadAsync(OrionCommands.ElapsedTime, cancellation))["elapsed"];
        return (int)(elapsed.Number ?? throw Failure($"gave its elapsed time as {elapsed}, which is not digits."));
    }

    /// <summary>Eight digits, or <c>unknown-</c> and the bytes in hex from a board that holds something else.</summary>
    public async Task<string> ReadSerialAsync(CancellationToken cancellation) =>
        (await ReadAsync(OrionCommands.Serial, cancellation)).Text("serial");

    /// <summary>Writes up to eight digits, and returns the eight that were read back.</summary>
    public async Task<string> WriteSerialAsync(string digits, CancellationToken cancellation)
    {
        await WriteAsync(OrionCommands.Serial, new() { ["serial"] = digits }, cancellation);
        var stored = await ReadSerialAsync(cancellation);
        return stored == digits.PadLeft(stored.Length, '0')
            ? stored
            : throw Failure($"holds the serial {stored} after {digits} was written.");
    }

    public async Task<uint> ReadBicAsync(int register, CancellationToken cancellation) =>
        (uint)(await ReadAsync(OrionCommands.Bic, new() { ["register"] = register }, cancellation)).Number("value");

    /// <summary>Writes a register and reads it back.</summary>
    public async Task WriteBicAsync(int register, uint value, CancellationToken cancellation)
    {
        RequireOneSet("Reading a BIC register back");
        await WriteAsync(OrionCommands.Bic, new() { ["register"] = register, ["value"] = value }, cancellation);
        if (await ReadBicAsync(register, cancellation) is var stored && stored != value)
        {
            throw Failure($"holds {stored:X8}h in BIC register {register:X2}h after {value:X8}h was written.");
        }
    }

    /// <summary>Returns once the set is on and has warmed up.</summary>
    public async Task SwitchOnAsync(CancellationToken cancellation)
    {
        RequireOneSet("Confirming the power");
        _ = await PollAsync(OrionCommands.PowerOn, status => status.IsOn, cancellation)
            ?? throw Failure($"was still in stand-by {Duration.Format(profile.StartTimeout)} after it was switched on.");
        await clock.WaitAsync(profile.WarmUp, cancellation);
        await RequireOnAsync(cancellation);
    }

    /// <summary>From any state, returns once the set has gone to stand-by and stayed there for its cool-down.</summary>
    /// <exception cref="UnitFailureException">That could not be confirmed, so it may still be on.</exception>
    public async Task SwitchOffAsync(CancellationToken cancellation)
    {
        RequireOneSet("Confirming the power");
        if (!await poller.SwitchOffAsync(this, OrderOffAsync, profile.OffTimeout, () => profile.CoolDown, cancellation))
        {
            throw Failure("is still on after it was switched off. Switch it off at the mains.");
        }

        async Task<bool> OrderOffAsync()
        {
            await WriteAsync(OrionCommands.PowerOff, [], cancellation);
            return !await IsOnAsync(cancellation);
        }
    }

    /// <summary>Needs the input's code in <see cref="OrionProfile.InputCodes"/>.</summary>
    public async Task SelectInputAsync(string input, CancellationToken cancellation)
    {
        var select = profile.InputCodes.ContainsKey(input) ? commands[$"input-{input}"] : throw new BadInputException(
            $"No code is set for the input '{input}'. Orion's codes for inputs are not known, so the product must give them.");
        await RequireOnAsync(cancellation);
        _ = await PollAsync(select, status => status.Input == input, cancellation)
            ?? throw Failure($"did not change to its {input} input. If no set does, check the code that is set for it.");
    }

    /// <summary>Waits for the status block to show an outside video signal.</summary>
    /// <exception cref="StationFaultException">It shows none.</exception>
    public async Task<OrionStatus> RequireSignalAsync(CancellationToken cancellation)
    {
        var first = await RequireOnAsync(cancellation);
        return first.HasSignal ? first : await PollAsync(null, status => status.HasSignal, cancellation) ?? throw NoSignal(first);
    }

    /// <summary>Red, green, blue or white. Null shows the input again.</summary>
    public async Task ShowAsync(ScreenColour? colour, CancellationToken cancellation)
    {
        var pattern = colour is not { } wanted ? OrionCommands.PatternOff : OrionCommands.Patterns.GetValueOrDefault(wanted)
            ?? throw new BadInputException($"The set has no {wanted.Name()} pattern. It has red, green, blue and white.");
        await RequireOnAsync(cancellation);
        await WriteAsync(pattern, [], cancellation);
    }

    /// <summary>Loses every adjustment, so it belongs before a calibration and never after one.</summary>
    public async Task LoadDefaultsAsync(CancellationToken cancellation)
    {
        await RequireOnAsync(cancellation);
        await OrderTwiceAsync(OrionCommands.DefaultLoad, cancellation);
        await RequireOnAsync(cancellation);
    }

    /// <summary>The signal must be 100 % eight-colour bars. The set tells neither that, nor how the calibration went.</summary>
    /// <exception cref="StationFaultException">There is no signal on an input that can be calibrated.</exception>
    public async Task AutoCalibrateAsync(CancellationToken cancellation)
    {
        if (await RequireSignalAsync(cancellation) is { Input: not ("pc" or "dtv" or "dvd") and var input })
        {
            throw new StationFaultException($"Set {profile.Id} is on its {input} input. Auto-calibration needs pc, dtv or dvd.");
        }

        await OrderTwiceAsync(OrionCommands.PatternOff, cancellation);
        await OrderTwiceAsync(OrionCommands.AutoCalibration, cancellation);
        await RequireSignalKeptAsync(cancellation);
    }

    /// <summary>They cannot be read back, so only the light tells whether the set took them.</summary>
    /// <exception cref="StationFaultException">There is no signal, without which the set ignores them.</exception>
    public async Task SetGainsAsync(OrionLevels gains, CancellationToken cancellation)
    {
        var requests = OrionCommands.Gains
            .Zip([gains.Red, gains.Green, gains.Blue], (command, level) => Encode(command, new() { ["value"] = level }))
            .ToList();
        await RequireSignalAsync(cancellation);
        foreach (var request in requests)
        {
            await bus.WriteAsync(request, profile.Gap, cancellation);
        }

        await RequireSignalKeptAsync(cancellation);
    }

    private byte[] Encode(DeviceCommand command, FieldValues values)
    {
        if (OrionCommands.Gains.Concat(OrionCommands.Offsets).Append(OrionCommands.Serial).Any(own => own.Name == command.Name))
        {
            RequireOneSet($"Writing {command.Name}");
        }

        return (commands[command.Name].Write ?? throw new BadInputException($"{command.Name} can only be read.")).Encode(values);
    }

    /// <summary>Repeats an order until the status is as wanted. Null if it never is.</summary>
    private async Task<OrionStatus?> PollAsync(DeviceCommand? order, Func<OrionStatus, bool> isWanted, CancellationToken cancellation)
    {
        OrionStatus? status = null;
        return await poller.UntilAsync(IsAsWantedAsync, profile.StartTimeout, cancellation) ? status : null;

        async Task<bool> IsAsWantedAsync()
        {
            await (order is null ? Task.CompletedTask : WriteAsync(order, [], cancellation));
            return isWanted(status = await ReadStatusAsync(cancellation));
        }
    }

    /// <summary>For an order that no read can confirm and that is harmless to repeat, so that one lost frame does not matter.</summary>
    private async Task OrderTwiceAsync(DeviceCommand order, CancellationToken cancellation)
    {
        await WriteAsync(order, [], cancellation);
        await WriteAsync(order, [], cancellation);
    }

    private async Task<OrionStatus> RequireOnAsync(CancellationToken cancellation) =>
        await ReadStatusAsync(cancellation) is { IsOn: true } status ? status : throw Failure("is in stand-by when it should be on.");

    private async Task RequireSignalKeptAsync(CancellationToken cancellation)
    {
        if (await RequireOnAsync(cancellation) is { HasSignal: false } status)
        {
            throw NoSignal(status);
        }
    }

    private void RequireOneSet(string what)
    {
        if (profile.Id == OrionProfile.EverySet)
        {
            throw new BadInputException($"{what} needs the ID of one set, from 1 to 255. ID 0 means every set.");
        }
    }

    private StationFaultException NoSignal(OrionStatus status) => new(
        $"Set {profile.Id} sees no signal on its {status.Input} input (resolution code {status.Resolution}). "
        + "Check the video source and its cable. If the picture is there, add that code to the product's signal codes.");

    private UnitFailureException Failure(string what) => new($"Set {profile.Id} {what}");
}
