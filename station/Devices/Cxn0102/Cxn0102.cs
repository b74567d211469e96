using Station.Domain;
using Station.Links;
using static Station.Devices.Cxn0102Commands;

namespace Station.Devices;

/// <summary>
/// A Sony CXN0102 laser scanning module. Once the module has raised an alarm, everything here fails the unit. An alarm never
/// cuts short the wait for a Notify, since a flash write may hang on it.
/// </summary>
/// <param name="link">From <see cref="Cxn0102State.Overhear"/>.</param>
/// <param name="pins">May be null where COM_REQ is not wired.</param>
internal sealed class Cxn0102(II2cLink link, IPinLink? pins, Clock clock, Cxn0102Profile profile, Cxn0102State state)
    : IThermometer, IPatternSource, IWhiteField
{
    private const int ReservedInAlignment = 3;

    public Cxn0102Bus Bus { get; } = new(link, pins, clock, profile, state);

    public Cxn0102Profile Profile => profile;

    /// <summary>Runs before each request that can put light on the screen, and throws to forbid it.</summary>
    public Func<CancellationToken, Task> BeforeEmitting { get; init; } = _ => Task.CompletedTask;

    public async Task AwaitBootAsync(CancellationToken cancellation)
    {
        await Bus.AwaitBootAsync(cancellation);
        state.RequireNoAlarm();
        if (state.Mode == Cxn0102Mode.Booting)
        {
            throw new UnitFailureException(
                $"The unit did not report its boot within {Duration.Format(profile.BootTimeout)}. Check that it is seated.");
        }
    }

    public async Task<FieldValues> ReadAsync(DeviceCommand command, CancellationToken cancellation) =>
        command.Reply.Decode(await ReadBytesAsync(command, cancellation))!;

    /// <summary>A reply's data as it came, for numbers whose meaning is not known.</summary>
    public async Task<byte[]> ReadBytesAsync(DeviceCommand command, CancellationToken cancellation)
    {
        await PrepareAsync(command.Read!.Opcode, cancellation);
        return DataOf(command, await ExchangeAsync([Frame(command.Read)], cancellation));
    }

    /// <summary>For a value that stands still, and is judged or goes into the record.</summary>
    public async Task<FieldValues> ReadSteadilyAsync(DeviceCommand command, CancellationToken cancellation) =>
        command.Reply.Decode(await ReadBytesSteadilyAsync(command, cancellation))!;

    public Task<byte[]> ReadBytesSteadilyAsync(DeviceCommand command, CancellationToken cancellation) =>
        Steady.SameAsync(command.Name, () => ReadBytesAsync(command, cancellation), Convert.ToHexString);

    /// <summary>Sends a request and makes sure that it was taken. A setting is read back.</summary>
    /// <returns>The Notify that confirmed it.</returns>
    public async Task<Notify> WriteAsync(DeviceCommand command, FieldValues values, CancellationToken cancellation)
    {
        var request = Frame(command.Write!, values);
        await PrepareAsync(request[0], cancellation);
        await (CanEmit(command) ? BeforeEmitting(cancellation) : Task.CompletedTask);
        if (IsSilent(request[0]))
        {
            return await WriteSilentAsync(command, request, cancellation);
        }

        var reply = await ExchangeAsync([request], cancellation);
        await (command == Reboot ? AwaitBootAsync(cancellation) : Task.CompletedTask);
        return reply;
    }

    public async Task<double> ReadTemperatureAsync(CancellationToken cancellation) =>
        (await ReadAsync(Temperature, cancellation))["temperature"].Number
        ?? throw new UnitFailureException("The unit could not measure its temperature.");

    /// <summary>To Ready, by stopping the input or by leaving a guided adjustment without saving it.</summary>
    public async Task BecomeReadyAsync(CancellationToken cancellation)
    {
        await PrepareAsync(Versions.Read!.Opcode, cancellation);
        if (state.Mode == Cxn0102Mode.Active)
        {
            await WriteAsync(StopInput, [], cancellation);
        }
    }

    public Task ShowPatternAsync(string pattern, CancellationToken cancellation) =>
        ShowAsync(Cxn0102Patterns.Named[pattern], cancellation);

    public Task DarkenAsync(CancellationToken cancellation) => ShowPatternAsync("black", cancellation);

    public Task ShowWhiteAsync(CancellationToken cancellation) => ShowPatternAsync("white", cancellation);

    /// <summary>Writes a setting, with the input started for as long as that takes if the setting needs it.</summary>
    public async Task SetAsync(DeviceCommand setting, FieldValues values, CancellationToken cancellation)
    {
        await PrepareAsync(Versions.Read!.Opcode, cancellation);
        var needsInput = !state.Mode.Allows(setting.Write!.Opcode);
        await (needsInput ? WriteAsync(StartInput, [], cancellation) : Task.CompletedTask);
        await WriteAsync(setting, values, cancellation);
        await (needsInput ? BecomeReadyAsync(cancellation) : Task.CompletedTask);
    }

    /// <summary>Starts again from flash. Settings that were not saved are lost.</summary>
    public async Task RebootAsync(CancellationToken cancellation)
    {
        await BecomeReadyAsync(cancellation);
        await WriteAsync(Reboot, [], cancellation);
    }

    /// <summary>Sends a file and waits until it is in flash. It takes effect at the next boot.</summary>
    /// <param name="progress">Told the fraction that has been sent.</param>
    public async Task UpdateAsync(Cxn0102Update update, Action<double> progress, CancellationToken cancellation)
    {
        await BecomeReadyAsync(cancellation);
        var (writes, heard) = (update.Writes(profile.BlockSize), new List<Notify>());
        foreach (var (index, write) in writes.Index())
        {
            await SendAsync(write, cancellation);
            progress((index + 1.0) / writes.Count);

            // The one Notify comes early if the module gives up.
            heard.AddRange(index < writes.Count - 1 ? await Bus.DrainAsync(cancellation) : []);
            if (state.Awaited is null && index < writes.Count - 1)
            {
                ReplyTo(writes[0][0], heard);
                throw new UnitFailureException($"The unit ended the update after {index} of its {writes.Count - 1} blocks.");
            }
        }

        ReplyTo(writes[0][0], await Bus.AwaitReplyAsync(profile.UpdateTimeout, cancellation));
    }

    /// <summary>The longest that an update of this many bytes can honestly take.</summary>
    public TimeSpan UpdateBound(int bytes)
    {
        // Nine clocks a byte, twice over for stretching, and the adapter's delays around each block.
        var blocks = bytes / (profile.BlockSize ?? bytes) + 2;
        var sending =
            TimeSpan.FromMilliseconds(18.0 * (bytes + blocks * 2 * Notify.Length) / profile.BusKilohertz + 100.0 * blocks);
        return sending + profile.UpdateTimeout + SaveBound;
    }

    /// <summary>The same for a request that may save, with room for one that an earlier step left behind.</summary>
    public TimeSpan SaveBound => 3 * profile.SaveTimeout + 3 * profile.ReplyTimeout + TimeSpan.FromSeconds(30);

    private static byte[] DataOf(DeviceCommand command, Notify reply) => command.Reply.Decode(reply.Data) is not null
        ? reply.Data
        : throw new UnitFailureException(
            $"The unit's reply to {Describe(reply.Command)} is not the {command.Reply.Length} bytes expected: "
            + $"{Convert.ToHexString(reply.Data)}.");

    private async Task ShowAsync(FieldValues pattern, CancellationToken cancellation)
    {
        await BecomeReadyAsync(cancellation);
        await WriteAsync(TestPattern, pattern, cancellation);
        await WriteAsync(Mute, new() { ["picture"] = "off" }, cancellation);
    }

    /// <summary>Success is silent, so a read follows: replies keep their order, and a refusal comes before its answer.</summary>
    private async Task<Notify> WriteSilentAsync(DeviceCommand command, byte[] request, CancellationToken cancellation)
    {
        if (command == Cxn0102Commands.Alignment && profile.KeepsReservedBytes)
        {
            var present = await ReadBytesSteadilyAsync(command, cancellation);
            present[^ReservedInAlignment..].CopyTo(request, request.Length - ReservedInAlignment);
        }

        var reply = await ExchangeAsync([request, Frame(command.Read ?? Versions.Read!)], cancellation);
        if (command.Read is not null)
        {
            var (sent, found) =
                (command.Write!.Parameters.Decode(request.AsSpan(2))!, command.Reply.Decode(DataOf(command, reply))!);
            if (!sent.SequenceEqual(found))
            {
                throw new UnitFailureException($"The unit's {command.Name} was set to {sent}, but reads back as {found}.");
            }
        }

        return reply;
    }

    private async Task PrepareAsync(byte opcode, CancellationToken cancellation)
    {
        await Bus.SettleAsync(cancellation);
        await (state.Mode == Cxn0102Mode.Booting ? AwaitBootAsync(cancellation) : Task.CompletedTask);
        state.RequireNoAlarm();
        if (state.Awaited is { } unfinished)
        {
            throw new UnitFailureException($"The unit has still not finished {Describe(unfinished)}.");
        }

        // A guided adjustment whose step was stopped or timed out could not leave by itself.
        var easy = state.Mode == EasyAlignment.Mode ? EasyAlignment : state.Mode == EasyBiphase.Mode ? EasyBiphase : null;
        if (easy is not null && !state.Mode.Allows(opcode))
        {
            await ExchangeAsync([Frame(easy.Leave.Write!)], cancellation);
        }

        if (!state.Mode.Allows(opcode))
        {
            throw WrongState(opcode);
        }
    }

    /// <returns>The reply to the last request. Those before it are answered only if they fail.</returns>
    private async Task<Notify> ExchangeAsync(byte[][] requests, CancellationToken cancellation)
    {
        foreach (var request in requests)
        {
            await SendAsync(request, cancellation);
        }

        var heard = await Bus.AwaitReplyAsync(profile.TimeoutOf(requests[^1][0]), cancellation);
        var firstWasRefused = heard.Exists(notify => notify.Command == requests[0][0] && !notify.IsSuccess);
        return ReplyTo(requests[firstWasRefused ? 0 : ^1][0], heard);
    }

    private async Task SendAsync(byte[] request, CancellationToken cancellation)
    {
        if (!await Bus.TryWriteAsync(request, cancellation))
        {
            await Bus.DrainAsync(cancellation);
            state.RequireNoAlarm();
            throw state.Mode == Cxn0102Mode.Off ? WrongState(request[0]) : new UnitFailureException(
                $"The unit did not acknowledge {Describe(request[0])} at I2C address {Cxn0102Profile.Address:X2}h. "
                + "Check that it is seated and has started.");
        }
    }

    private Notify ReplyTo(byte opcode, List<Notify> heard)
    {
        state.RequireNoAlarm();
        return heard.FindLast(notify => notify.Command == opcode) switch
        {
            { IsSuccess: true } reply => reply,
            { Result: 0xF0 or 0xF1 } refusal when Cxn0102Update.Starts(opcode) => throw new StationFaultException(
                $"The unit refused {Describe(opcode)}: {refusal.Reason}. Check the file, and that blocks come under 1 s apart."),
            { } refusal => throw new UnitFailureException($"The unit refused {Describe(opcode)}: {refusal.Reason}."),
            null when state.Mode is Cxn0102Mode.Jammed or Cxn0102Mode.Off => throw WrongState(opcode),
            null => throw new UnitFailureException(
                $"The unit did not answer {Describe(opcode)} within {Duration.Format(profile.TimeoutOf(opcode))}."
                + (heard.Exists(notify => notify is { Command: Notify.Boot, IsBoot: false })
                    ? " It complained of an invalid command."
                    : "")),
        };
    }

    private StationFaultException WrongState(byte opcode) => new(state.Mode switch
    {
        Cxn0102Mode.Off or Cxn0102Mode.ShutDown => "The unit is not running. Put a 'power.on' step before this one.",
        Cxn0102Mode.Jammed =>
            $"The unit dropped a request: {state.Jam}. It takes no other until its power is cycled. Check the I2C adapter.",
        var mode => $"The unit does not take {Describe(opcode)} in the state '{mode.Name()}'. Check the order of the steps.",
    });
}
