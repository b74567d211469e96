namespace Station.Links;

/// <param name="Serial">The adapter's serial number.</param>
internal abstract record FtdiUrl(string Serial) : LinkUrl;

internal sealed record FtdiI2cUrl(string Serial, int Kilohertz, ClockStretching Stretching) : FtdiUrl(Serial)
{
    protected override FormattableString Spell() =>
        $"ftdi://{Serial}/i2c?khz={Kilohertz}&stretching={Stretching.ToString().ToLowerInvariant()}";
}

internal sealed record FtdiSpiUrl(string Serial, int Kilohertz) : FtdiUrl(Serial)
{
    protected override FormattableString Spell() => $"ftdi://{Serial}/spi?khz={Kilohertz}";
}

internal sealed record FtdiPinsUrl(string Serial) : FtdiUrl(Serial)
{
    protected override FormattableString Spell() => $"ftdi://{Serial}/pins";
}

/// <summary>The bus runs at the rate that the kernel was configured with, which cannot be seen from here.</summary>
internal sealed record LinuxI2cUrl(int Bus) : LinkUrl
{
    protected override FormattableString Spell() => $"i2c:///dev/i2c-{Bus}";
}

internal sealed record GpioUrl(int Chip) : LinkUrl
{
    protected override FormattableString Spell() => $"gpio:///dev/gpiochip{Chip}";
}

/// <summary>What the URL leaves out is null, and comes from the instrument's usual settings.</summary>
internal sealed record SerialUrl(string Port, int? Baud = null, Framing? Framing = null) : LinkUrl
{
    public SerialSettings Over(SerialSettings usual) => new(Baud ?? usual.Baud, Framing ?? usual.Framing);

    protected override FormattableString Spell() => (Baud, Framing) switch
    {
        (null, null) => (FormattableString)$"serial://{Port}",
        (_, null) => $"serial://{Port}?baud={Baud}",
        (null, _) => $"serial://{Port}?framing={Framing}",
        _ => $"serial://{Port}?baud={Baud}&framing={Framing}",
    };
}

internal sealed record TcpUrl(string Host, int Port) : LinkUrl
{
    protected override FormattableString Spell() => $"tcp://{(Host.Contains(':') ? $"[{Host}]" : Host)}:{Port}";
}

/// <param name="File">A full path.</param>
internal sealed record ReplayUrl(string File) : LinkUrl
{
    protected override FormattableString Spell() => $"replay:{File}";
}
