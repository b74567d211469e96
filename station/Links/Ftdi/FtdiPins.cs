namespace Station.Links;

internal sealed class FtdiPins : IPinLink
{
    private const double SettlingMicroseconds = 5;

    private readonly FtdiChannel channel;
    private readonly FtdiLines lines;
    private readonly FtdiFaults faults;
    private readonly Dictionary<string, (Pin Pin, int Line)> wired;

    public FtdiPins(FtdiChannel channel, FtdiLines lines, FtdiFaults faults, IReadOnlyDictionary<string, Pin> pins)
    {
        (this.channel, this.lines, this.faults) = (channel, lines, faults);
        wired = pins.ToDictionary(pin => pin.Key, pin => (pin.Value, lines.Claim(pin.Value.Line, pin.Key, pin.Value.Mode)));
        channel.Rewire();
    }

    public async Task SetAsync(string pin, bool high, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        await CommandAsync(pin, high, cancellation).WaitAsync(cancellation);
    }

    public async Task<bool> IsHighAsync(string pin, CancellationToken cancellation)
    {
        var line = Find(pin).Line;
        return IsHigh(await channel.ExchangeAsync(batch => Read(batch, line), cancellation).WaitAsync(cancellation), line);
    }

    private static void Read(MpsseBatch batch, int line)
    {
        if ((line & FtdiLines.AcLines) == 0)
        {
            batch.ReadAd();
        }
        else
        {
            batch.ReadAc();
        }
    }

    private static bool IsHigh(byte[] port, int line) => (port[0] & (line | (line >> 8))) != 0;

    /// <summary>
    /// A reopened adapter restores what was last commanded. So a pin is put to rest before anything can fail, and stays
    /// asserted only if that was confirmed: PROJ_ON never rises later on the strength of a call that failed.
    /// </summary>
    private async Task CommandAsync(string name, bool high, CancellationToken cancellation)
    {
        var (pin, line) = Find(name);
        var assert = pin.Mode == PinMode.Input ? throw faults.NotAnOutput(name) : high == (pin.Mode == PinMode.Output);
        if (!assert)
        {
            lines.Command(line, assert: false);
        }

        try
        {
            var port = await channel.ExchangeAsync(
                batch =>
                {
                    lines.Command(line, assert);
                    if (lines.UsesAc)
                    {
                        batch.SetAcPins();
                    }

                    batch.SetBus(batch.Bus, SettlingMicroseconds);
                    Read(batch, line);
                },
                cancellation);

            // The unit may hold an open-drain line low after we let go.
            if (IsHigh(port, line) != high && !(high && pin.Mode == PinMode.OpenDrain))
            {
                throw faults.PinStuck(name, pin.Line, high);
            }
        }
        catch
        {
            lines.Command(line, assert: false);
            throw;
        }
    }

    private (Pin Pin, int Line) Find(string name) => wired.TryGetValue(name, out var pin) ? pin : throw faults.NoSuchPin(name);
}
