namespace Station.Devices;

/// <summary>An opcode and the parameters that follow it.</summary>
internal sealed record Request(byte Opcode, Layout Parameters)
{
    /// <exception cref="Domain.BadInputException">A value is missing, unknown or out of range.</exception>
    public byte[] Encode(FieldValues? values = null) => [Opcode, .. Parameters.Encode(values ?? [])];

    /// <summary>The parameters in the written bytes, or null if they are not this request.</summary>
    public FieldValues? Decode(ReadOnlySpan<byte> written) =>
        written is [var opcode, .. var rest] && opcode == Opcode ? Parameters.Decode(rest) : null;
}

/// <summary>
/// All that is known of one command. Drivers, help, decoding and general steps work from this and need no table of their own.
/// Make one with <see cref="Declare"/>.
/// </summary>
/// <param name="Write">Null for a command that is only read.</param>
/// <param name="Read">Null for a command that is only written.</param>
/// <param name="Reply">The answer to <paramref name="Read"/>.</param>
internal sealed record DeviceCommand(string Name, string Summary, Request? Write, Request? Read, Layout Reply)
{
    /// <summary>How the command can damage a unit, if it can. Whoever takes commands from a user asks before sending it.</summary>
    public string? Danger { get; private init; }

    /// <summary>How long the device is left alone after the write.</summary>
    public TimeSpan Pause { get; private init; }

    public DeviceCommand Dangerous(string how) => this with { Danger = how };

    public DeviceCommand ThenPause(TimeSpan time) => this with { Pause = time };

    /// <summary>For a read that takes parameters.</summary>
    public DeviceCommand Given(params Field[] parameters) => this with { Read = Read! with { Parameters = new(parameters) } };

    /// <summary>For a setting whose reply has more fields than were written.</summary>
    public DeviceCommand ReplyAdds(params Field[] fields) => ReplyIs(new([.. Reply.Fields, .. fields]));

    public DeviceCommand ReplyIs(Layout reply) => this with { Reply = reply };

    public IEnumerable<string> Help() =>
    [
        $"{Name}: {Summary}",
        .. Danger is null ? [] : new[] { $"  Can damage the unit: {Danger}" },
        .. Write is null ? [] : Section($"write {Write.Opcode:X2}h", Write.Parameters),
        .. Read is null ? [] : Section($"read {Read.Opcode:X2}h", Read.Parameters).Concat(Section("reply", Reply)),
    ];

    private static IEnumerable<string> Section(string title, Layout layout) =>
        layout.Help().Select(line => $"    {line}").Prepend($"  {title}");
}
