using Station.Domain;

namespace Station.Devices;

/// <summary>
/// The controller's flash, over I2C. The controller guards nothing: after a rejected selection it would erase the previous one,
/// and it writes on past the end of a block. So every job makes its own selection, and a write is measured first.
/// </summary>
internal sealed class Dlpc34xxFlash(Dlpc34xx controller, Dlpc34xxBus bus, Clock clock)
{
    public const int SectorSize = 4096;

    /// <summary>The largest flash that the controller can address.</summary>
    public const int MaxSize = 16 << 20;

    // More would save few round trips, and keep the caller from watching the supply. These take 0.2 s at 100 kHz.
    private const int ReadsInARow = 8;

    private const byte Idle = 0x81;
    private const string TooLarge = "too_large";

    // A search for a size takes 25 questions. One that was found before is confirmed with two, as the image may have changed.
    private readonly Dictionary<FlashBlock, int> sizes = [];

    /// <summary>Checks that the controller is idle and healthy, and leaves it on a black screen with the LEDs off.</summary>
    public async Task PrepareAsync(CancellationToken cancellation)
    {
        var status = await bus.ReadShortStatusAsync(cancellation);
        if (status.Raw != Idle)
        {
            throw new UnitFailureException(
                $"The unit is not fit to be flashed: {status}, where {Idle:X2} is needed. Nothing was erased.");
        }

        await controller.EnableLedsAsync(red: false, green: false, blue: false, cancellation);
        await controller.SetCurtainAsync(ScreenColour.Black, cancellation);
    }

    /// <summary>Selects a block, and says whether the unit's image has it. A missing block is no fault in the status log.</summary>
    public async Task<bool> ExistsAsync(FlashBlock block, CancellationToken cancellation)
    {
        var select = FlashCommands.Select.Write!;
        var values = new FieldValues { ["block"] = block.Name() };
        await bus.WriteAsync(select.Encode(values), cancellation);
        var rejection = await bus.ConfirmUnlessAsync(
            select.Opcode, [Dlpc34xxBus.InvalidValue, Dlpc34xxBus.WrongParameterCount], cancellation);
        if (rejection == Dlpc34xxBus.WrongParameterCount)
        {
            // Some firmware takes a whole block's code only without the identifier bytes.
            await bus.WriteAsync([select.Opcode, .. select.Parameters.Alternative!.Encode(values)], cancellation);
            rejection = await bus.ConfirmUnlessAsync(select.Opcode, [Dlpc34xxBus.InvalidValue], cancellation);
        }

        return rejection is null;
    }

    /// <exception cref="UnitFailureException">The unit's image has no such block.</exception>
    public async Task SelectAsync(FlashBlock block, CancellationToken cancellation)
    {
        if (!await ExistsAsync(block, cancellation))
        {
            throw new UnitFailureException($"The unit's firmware has no {block.Name()} block. Use an image that was built with one.");
        }
    }

    /// <summary>The bytes that a block holds, or null if neither the controller nor a table in its flash will say.</summary>
    public async Task<int?> SizeAsync(FlashBlock block, CancellationToken cancellation)
    {
        await SelectAsync(block, cancellation);
        if (sizes.TryGetValue(block, out var known) && await IsSizeAsync(known, cancellation))
        {
            return known;
        }

        var (fits, tooLarge) = (0, MaxSize + 1);
        if (await IsTooLargeAsync(tooLarge, cancellation))
        {
            while (tooLarge - fits > 1)
            {
                // With no look at the status: an error stays there for the questions that confirm the result.
                var (size, precheck) = ((fits + tooLarge) / 2, FlashCommands.Precheck);
                var reply = await bus.ReadAsync(precheck.Read!.Encode(new() { ["size"] = size }), precheck.Reply.Length, cancellation);
                (fits, tooLarge) = precheck.Reply.Decode(reply)!.Flag(TooLarge) ? (fits, size) : (size, tooLarge);
            }
        }

        // The precheck is only advisory. One that takes any size, or none, has told us nothing.
        // One damaged answer would mislead the search, and a size that is too small would save only part of a calibration.
        return fits == 0 ? await SizeFromTableAsync(block, cancellation)
            : await IsSizeAsync(fits, cancellation) ? sizes[block] = fits
            : throw new StationFaultException(
                $"The unit contradicts itself on the size of its {block.Name()} block. Check the I2C wiring and speed.");
    }

    /// <summary>Reads the first <paramref name="length"/> bytes of a block.</summary>
    public async Task<byte[]> ReadAsync(FlashBlock block, int length, FlashProgress? progress, CancellationToken cancellation)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(length);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(length, MaxSize);
        var (data, chunk) = (new byte[length], Math.Min(FlashCommands.MaxRead, Alignment.Up(length, 4)));
        await SelectAsync(block, cancellation);
        await controller.WriteAsync(FlashCommands.Length, new() { ["length"] = chunk }, cancellation);
        var opcode = FlashCommands.ReadStart.Read!.Opcode;
        for (var done = 0; done < length;)
        {
            opcode = done == 0 ? opcode : FlashCommands.ReadContinue.Read!.Opcode;
            var times = done == 0 ? 1 : Math.Min(ReadsInARow, Alignment.Up(length - done, chunk) / chunk);
            foreach (var reply in await bus.ReadAsync([opcode], chunk, times, cancellation))
            {
                var wanted = Math.Min(chunk, length - done);
                reply.AsSpan(0, wanted).CopyTo(data.AsSpan(done));
                done += wanted;
                await (progress?.Invoke(FlashStage.Reading, done, length) ?? Task.CompletedTask);
            }
        }

        // Error bits stay set until they are read, so one check covers every transfer.
        await ConfirmAsync(opcode, $"reading its {block.Name()} block", cancellation);
        return data;
    }

    /// <summary>Makes sure that data fits a block, changing nothing, and returns the write that is then safe to run.</summary>
    /// <param name="statedSize">The block's size according to the user, for a unit that will not say.</param>
    /// <exception cref="BadInputException">The data is empty or too large.</exception>
    /// <exception cref="StationFaultException">The block's size is unknown.</exception>
    public async Task<FlashWrite> PrecheckAsync(
        FlashBlock block, ReadOnlyMemory<byte> data, CancellationToken cancellation, int? statedSize = null)
    {
        if (data.Length is 0 or > MaxSize)
        {
            throw new BadInputException($"{data.Length} bytes cannot be flashed: the limits are 1 byte and 16 MiB.");
        }

        // Every block has at least one sector to itself.
        var size = await SizeAsync(block, cancellation) ?? statedSize ?? (data.Length <= SectorSize ? SectorSize
            : throw new StationFaultException(
                $"The unit does not tell the size of its {block.Name()} block, so a write might run past the end. Nothing was erased. "
                + "Flash this unit over SPI."));
        if (data.Length > size)
        {
            throw new BadInputException(
                $"{data.Length} bytes do not fit the unit's {block.Name()} block, which holds {size}. Nothing was erased.");
        }

        await SelectForWritingAsync(block, data.Length, cancellation);
        return new FlashWrite(controller, bus, clock, block, data);
    }

    /// <summary>The longest that <see cref="FlashWrite.RunAsync"/> may need.</summary>
    public TimeSpan TimeBound(int size, int retries)
    {
        // Nine clocks a byte, there and back. The factor covers clock stretching, status checks and the caller's own watch.
        var onTheBus = TimeSpan.FromMilliseconds(2.0 * (size + FlashCommands.MaxWrite) * 9 / controller.Profile.BusKilohertz);
        return (FlashWrite.EraseTimeout + 3 * onTheBus + TimeSpan.FromSeconds(5)) * (retries + 1.0);
    }

    /// <summary>Selects a block and has the controller agree to a write of this size.</summary>
    public async Task SelectForWritingAsync(FlashBlock block, int size, CancellationToken cancellation)
    {
        await SelectAsync(block, cancellation);
        var objections = await controller.ReadAsync(FlashCommands.Precheck, new() { ["size"] = size }, cancellation);
        if (objections.Keys.FirstOrDefault(objections.Flag) is { } objection)
        {
            throw new UnitFailureException(
                $"The unit refuses {size} bytes for its {block.Name()} block: {objection.Replace('_', ' ')}. "
                + "Check that the image is for it.");
        }
    }

    /// <summary>Makes sure that the controller took a command and that the flash gave it no trouble.</summary>
    public async Task ConfirmAsync(byte opcode, string doing, CancellationToken cancellation)
    {
        var status = await bus.ConfirmAsync(opcode, cancellation);
        if (status.HasFlashError || !status.IsRunning)
        {
            throw new UnitFailureException($"The unit reported {status} while {doing}.");
        }
    }

    private async Task<bool> IsSizeAsync(int size, CancellationToken cancellation) =>
        !await IsTooLargeAsync(size, cancellation) && await IsTooLargeAsync(size + 1, cancellation);

    private async Task<bool> IsTooLargeAsync(int size, CancellationToken cancellation) =>
        (await controller.ReadAsync(FlashCommands.Precheck, new() { ["size"] = size }, cancellation)).Flag(TooLarge);

    private async Task<int?> SizeFromTableAsync(FlashBlock block, CancellationToken cancellation) =>
        FlashTable.Parse(await Steady.SameAsync(
            "table of blocks", () => ReadAsync(FlashBlock.Entire, FlashTable.Length, progress: null, cancellation), Convert.ToHexString))
            ?.SizeOf(block);
}
