namespace Station.Links;

/// <summary>A channel from its opening until its first fault. No byte of one session can reach the next.</summary>
internal sealed class MpsseSession(FtdiFaults faults, TimeProvider time) : IDisposable
{
    private const byte SendNow = 0x87;
    private const byte Rejected = 0xFA;
    private const byte OpeningMark = 0xAA;
    private const byte ClosingMark = 0xAB;

    private readonly FtdiThread thread = new(time);
    private IFtdiPipe? pipe;
    private bool writing;
    private bool hung;

    public FtdiChip Chip => pipe!.Chip;

    public LineStates Bus { get; private set; }

    /// <summary>The last exchange failed at its first call, as it does on a handle from before a replugging.</summary>
    public bool WasGone => writing && !hung;

    /// <summary>The last exchange timed out with the adapter still present.</summary>
    public bool WasSilent { get; private set; }

    /// <summary>After closing: a call has still not returned.</summary>
    public bool IsStuck => hung && thread.IsAlive;

    public Task OpenAsync(Func<IFtdiPipe> open) => RunAsync(() =>
    {
        pipe = open();
        return Exchange([OpeningMark], owed: 2) is [Rejected, OpeningMark] ? true : throw faults.OutOfStep();
    });

    public Task<byte[]> ExchangeAsync(MpsseBatch batch)
    {
        Bus = batch.Bus;
        return RunAsync(() => Exchange(batch.ToArray(), batch.Owed));
    }

    /// <summary>A handle is never closed under a running call: if one hangs, the closing waits behind it, and we do not.</summary>
    /// <param name="afterHang">Sent if a hung call does return, since it may have set a pin long after its caller gave up.</param>
    public async Task CloseAsync(Func<MpsseBatch> afterHang)
    {
        var late = hung;
        var closing = thread.RunAsync(() =>
        {
            using (pipe)
            {
                return late ? pipe?.Write(afterHang().ToArray()) : 0;
            }
        });
        Dispose();
        if (!hung)
        {
            await ((Task)closing).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            hung = closing.IsFaulted;
        }
    }

    public void Dispose() => thread.Dispose();

    private async Task<T> RunAsync<T>(Func<T> call)
    {
        try
        {
            return await thread.RunAsync(call);
        }
        catch (TimeoutException)
        {
            hung = true;
            throw faults.Hung();
        }
    }

    /// <summary>
    /// Ends the commands with an unknown opcode. Its rejection must be the last two bytes of the reply, which shows that
    /// every command ran and that no byte was lost or added. An FAh among data could not be told from data otherwise.
    /// </summary>
    private byte[] Exchange(byte[] commands, int owed)
    {
        byte[] request = [.. commands, ClosingMark, SendNow];
        var reply = new byte[owed + 2];
        writing = true;
        var sent = pipe!.Write(request);
        writing = false;

        var received = sent == request.Length ? pipe.Read(reply) : 0;
        WasSilent = received != reply.Length;
        return WasSilent ? throw faults.Silent(received, reply.Length)
            : reply is [.. var data, Rejected, ClosingMark] ? data
            : throw faults.OutOfStep();
    }
}
