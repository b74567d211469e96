using Station.Domain;

namespace Station.Devices;

/// <summary>A write that is known to fit its block. Get one from <see cref="Dlpc34xxFlash.PrecheckAsync"/>.</summary>
internal sealed class FlashWrite(Dlpc34xx controller, Dlpc34xxBus bus, Clock clock, FlashBlock block, ReadOnlyMemory<byte> data)
{
    /// <summary>A guess. Erases of 1.5 s and 15 s have been reported.</summary>
    public static readonly TimeSpan EraseTimeout = TimeSpan.FromSeconds(120);

    // Polling back to back slows the controller.
    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(250);

    private readonly Dlpc34xxFlash flash = controller.Flash;

    /// <summary>
    /// Erases, writes, reads back and compares. A bad attempt is repeated at once, because the controller runs from RAM and
    /// will not start again from a bad flash. Cutting this short can leave a unit that only SPI can recover.
    /// </summary>
    /// <returns>The number of attempts that it took.</returns>
    /// <exception cref="UnitFailureException">The last attempt failed, or the unit stopped answering.</exception>
    public async Task<int> RunAsync(int retries, FlashProgress? progress, CancellationToken cancellation)
    {
        // The caller may throw a unit failure of its own, such as over-current, and that one must not be retried.
        var isWithCaller = false;
        async Task ReportAsync(FlashStage stage, int done, int total)
        {
            isWithCaller = true;
            await (progress?.Invoke(stage, done, total) ?? Task.CompletedTask);
            isWithCaller = false;
        }

        for (var attempt = 1; ; attempt++)
        {
            try
            {
                await EraseAsync(ReportAsync, cancellation);
                await ProgramAsync(ReportAsync, cancellation);
                await VerifyAsync(ReportAsync, cancellation);
                return attempt;
            }
            catch (UnitFailureException failure) when (!isWithCaller)
            {
                if (attempt > retries || !await IsUpAsync(cancellation))
                {
                    throw new UnitFailureException(
                        $"Flashing the {block.Name()} block failed on attempt {attempt}. {failure.Message} "
                        + "If the unit no longer starts, flash it over SPI.", failure);
                }
            }
        }
    }

    private async Task EraseAsync(FlashProgress report, CancellationToken cancellation)
    {
        await flash.SelectForWritingAsync(block, data.Length, cancellation);
        await report(FlashStage.Erasing, 0, data.Length);
        var erase = FlashCommands.Erase.Write!;
        await bus.WriteAsync(erase.Encode(), cancellation);
        var hadError = false;
        for (var start = clock.GetTimestamp(); clock.GetElapsedTime(start) < EraseTimeout;)
        {
            await clock.WaitAsync(PollInterval, cancellation);
            var status = await bus.ConfirmAsync(erase.Opcode, cancellation);
            hadError |= status.HasFlashError || !status.IsRunning;
            await report(FlashStage.Erasing, status.IsErasing ? 0 : data.Length, data.Length);
            if (status.IsErasing)
            {
                continue;
            }

            // An error is raised only now, because nothing can be retried while the erase runs.
            if (hadError)
            {
                throw new UnitFailureException("The unit reported an error while erasing.");
            }

            return;
        }

        throw new UnitFailureException($"The unit was still erasing after {Duration.Format(EraseTimeout)}.");
    }

    /// <summary>
    /// Full chunks keep every write on a 256-byte boundary. The padding stays inside the block's last sector. A blank tail is left
    /// as the erase left it, and is verified like the rest.
    /// </summary>
    private async Task ProgramAsync(FlashProgress report, CancellationToken cancellation)
    {
        await controller.WriteAsync(FlashCommands.Length, new() { ["length"] = FlashCommands.MaxWrite }, cancellation);
        var used = data.TrimEnd(Alignment.Erased);
        for (var done = 0; done < used.Length;)
        {
            var chunk = used.Slice(done, Math.Min(FlashCommands.MaxWrite, used.Length - done));
            var opcode = (done == 0 ? FlashCommands.WriteStart : FlashCommands.WriteContinue).Write!.Opcode;
            var padding = Enumerable.Repeat(Alignment.Erased, FlashCommands.MaxWrite - chunk.Length);
            await bus.WriteAsync([opcode, .. chunk.Span, .. padding], cancellation);
            await flash.ConfirmAsync(opcode, $"writing at offset {done:X}h", cancellation);
            done += chunk.Length;
            await report(FlashStage.Writing, done, used.Length);
        }
    }

    private async Task VerifyAsync(FlashProgress report, CancellationToken cancellation)
    {
        var read = await flash.ReadAsync(
            block, data.Length, (_, done, total) => report(FlashStage.Verifying, done, total), cancellation);
        var offset = data.Span.CommonPrefixLength(read);
        if (offset < data.Length)
        {
            throw new UnitFailureException(
                $"It first differs at offset {offset:X}h, which reads {read[offset]:X2} where {data.Span[offset]:X2} was written.");
        }
    }

    private async Task<bool> IsUpAsync(CancellationToken cancellation)
    {
        await clock.WaitAsync(PollInterval, cancellation);
        try
        {
            return await bus.ReadShortStatusAsync(cancellation) is { IsRunning: true, IsErasing: false };
        }
        catch (UnitFailureException)
        {
            return false;
        }
    }
}
