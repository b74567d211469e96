namespace Station.Links;

/// <summary>
/// One MPSSE channel of an FT232H, FT2232H or FT4232H. It is opened on first use, and again after a fault. Asking for a link
/// opens nothing, and throws <see cref="FormatException"/> if the wiring cannot work.
/// </summary>
internal sealed class FtdiAdapter : IDisposable
{
    private readonly string serial;
    private readonly TimeProvider time;
    private readonly FtdiFaults faults;
    private readonly FtdiLines lines;
    private readonly FtdiChannel channel;

    /// <param name="serial">As D2XX lists it: with the channel's letter on a chip that has several.</param>
    public FtdiAdapter(string serial)
        : this(serial, () => D2xxPipe.Open(serial), TimeProvider.System)
    {
    }

    public FtdiAdapter(string serial, Func<IFtdiPipe> open, TimeProvider time)
    {
        if (string.IsNullOrWhiteSpace(serial))
        {
            throw new FormatException("An FTDI adapter needs a serial number. `station doctor` shows those that are plugged in.");
        }

        (this.serial, this.time, faults, lines) = (serial, time, new FtdiFaults(serial), new FtdiLines(serial));
        channel = new FtdiChannel(lines, faults, open, time);
    }

    /// <exception cref="LinkException">D2XX is not installed, fails or hangs.</exception>
    public static IReadOnlyList<FtdiDevice> List()
    {
        using var thread = new FtdiThread(TimeProvider.System);
        try
        {
            return thread.RunAsync(D2xxPipe.List).GetAwaiter().GetResult();
        }
        catch (TimeoutException)
        {
            throw FtdiFaults.NoList("the call has not returned");
        }
    }

    public II2cLink I2c(FtdiI2cSettings settings)
    {
        ClaimBus("I2C", settings.Kilohertz, fastest: 400, "SCL", "SDA out", "SDA in");
        if (settings.Stretching != ClockStretching.Off)
        {
            lines.Claim("AD7", "the SCL feedback for clock stretching");
        }

        channel.Rewire(batch => I2cSignals.SetUp(batch, settings));
        return new FtdiI2c(channel, settings, faults, time);
    }

    /// <param name="selects">The line of each chip's select, from AD3 to AD7.</param>
    public ISpiLink Spi(double kilohertz, IReadOnlyList<string> selects)
    {
        ClaimBus("SPI", kilohertz, FtdiSpi.FastestKilohertz, "SCK", "MOSI", "MISO");
        var selectLines = selects.Select((line, chip) => lines.Claim(line, $"SPI chip select {chip}")).ToList();
        if (selectLines is [] || selectLines.Any(line => (line & FtdiLines.AcLines) != 0))
        {
            throw new FormatException($"SPI on FTDI adapter {serial} needs a select for each chip, on lines from AD3 to AD7.");
        }

        var spi = new FtdiSpi(channel, kilohertz, selectLines);
        channel.Rewire(spi.SetUp);
        return spi;
    }

    public IPinLink Pins(IReadOnlyDictionary<string, Pin> pins) => new FtdiPins(channel, lines, faults, pins);

    /// <summary>Lowers the outputs, lets go of everything else and closes the adapter, as far as it still answers.</summary>
    public void Dispose() =>
        Task.Run(channel.CloseAsync).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing).GetAwaiter().GetResult();

    private void ClaimBus(string bus, double kilohertz, double fastest, params string[] signals)
    {
        if (channel.HasBus)
        {
            throw new FormatException(
                $"FTDI adapter {serial} already carries a bus, and one channel does either I2C or SPI. Give {bus} another channel.");
        }

        if (!(kilohertz >= 1 && kilohertz <= fastest))
        {
            throw new FormatException(
                FormattableString.Invariant($"{bus} on FTDI adapter {serial} runs at 1 to {fastest} kHz, not {kilohertz}."));
        }

        foreach (var (number, signal) in signals.Index())
        {
            lines.Claim($"AD{number}", $"{bus}'s {signal}");
        }
    }
}
