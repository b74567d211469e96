using Station.Domain;

namespace Station.Devices;

/// <summary>Which set is meant, and all that Orion's manuals leave open. Every time is a guess.</summary>
internal sealed record OrionProfile
{
    /// <summary>Every set on the chain obeys this ID, and none may be asked anything by it.</summary>
    public const byte EverySet = 0;

    private const int LongestInputCode = 8;

    /// <summary>The set's place on the daisy chain.</summary>
    public byte Id { get; init; } = 1;

    public OrionChecksum Checksum { get; init; } = OrionChecksum.DataOnly;

    /// <summary>Codes to use in place of the borrowed ones, by the name of the command.</summary>
    public IReadOnlyDictionary<string, byte> Codes { get; init => field = CheckedCodes(value); } = new Dictionary<string, byte>();

    /// <summary>The command code and operands that select an input, by its name. There is no default.</summary>
    public IReadOnlyDictionary<string, byte[]> InputCodes { get; init => field = CheckedInputs(value); } =
        new Dictionary<string, byte[]>();

    /// <summary>
    /// The resolution codes that show a signal. The code for none is not known, so any other is taken to mean that.
    /// </summary>
    public IReadOnlyList<int> SignalCodes { get; init; } = [0x00, 0x06, 0x07];

    public TimeSpan ReplyTimeout { get; init; } = TimeSpan.FromMilliseconds(500);

    /// <summary>How often a question is repeated when no sound answer comes, as the manuals of later models advise.</summary>
    public int Resends { get; init; } = 1;

    /// <summary>How long the set is left alone after a write.</summary>
    public TimeSpan Gap { get; init; } = TimeSpan.FromMilliseconds(100);

    public TimeSpan PollInterval { get; init; } = TimeSpan.FromMilliseconds(500);

    /// <summary>The longest that the set may take to leave stand-by or to find a signal.</summary>
    public TimeSpan StartTimeout { get; init; } = TimeSpan.FromSeconds(10);

    /// <summary>From the set being on to its light being steady.</summary>
    public TimeSpan WarmUp { get; init; } = TimeSpan.FromSeconds(10);

    /// <summary>The longest that the set may take to go to stand-by. It may first have to finish a calibration.</summary>
    public TimeSpan OffTimeout { get; init; } = TimeSpan.FromSeconds(15);

    /// <summary>
    /// How long the set must stay in stand-by to count as off. One that is still starting comes on within this time.
    /// </summary>
    public TimeSpan CoolDown { get; init; } = TimeSpan.FromSeconds(10);

    public TimeSpan AutoCalibrationTime { get; init; } = TimeSpan.FromSeconds(10);

    /// <summary>For a default load, and for saving or loading the factory's values.</summary>
    public TimeSpan LoadTime { get; init; } = TimeSpan.FromSeconds(10);

    /// <summary>A bound on <see cref="Orion.SwitchOffAsync"/>, without the link's own delays.</summary>
    public TimeSpan LongestSwitchOff => 2 * (OffTimeout + CoolDown + PollInterval + Gap + 4 * (Resends + 1) * ReplyTimeout);

    public CommandSet Commands => new("OPM-4240",
        [.. OrionCommands.All.Select(Recoded), .. InputCodes.Select(input => OrionCommands.SelectInput(input.Key, input.Value))]);

    /// <summary>How long the set is left alone after this command is written.</summary>
    public TimeSpan PauseAfter(DeviceCommand command) => command.Name switch
    {
        "auto-calibration" or "auto-tracking" => AutoCalibrationTime,
        "default-load" or "factory-save" or "factory-load" => LoadTime,
        _ => Gap,
    };

    private static IReadOnlyDictionary<string, byte> CheckedCodes(IReadOnlyDictionary<string, byte> codes)
    {
        var names = OrionCommands.All.Where(command => command.Write is null || command.Read is null)
            .Select(command => command.Name).ToList();
        if (codes.Keys.Except(names).FirstOrDefault() is { } unknown)
        {
            throw new BadInputException(
                $"'{unknown}' is not an Orion command whose code can be changed. {Spelling.Suggest(unknown, names)}");
        }

        // One code for two commands could make a harmless one load the defaults.
        foreach (var (name, code) in codes)
        {
            if (OrionCommands.All.FirstOrDefault(other => other.Name != name && Uses(other, code)) is { } taken)
            {
                throw new BadInputException($"{name} cannot have the code {code:X2}h, which {taken.Name} has.");
            }
        }

        return codes;

        bool Uses(DeviceCommand command, byte code) =>
            codes.TryGetValue(command.Name, out var given) ? given == code
                : command.Write?.Opcode == code || command.Read?.Opcode == code;
    }

    private static IReadOnlyDictionary<string, byte[]> CheckedInputs(IReadOnlyDictionary<string, byte[]> codes)
    {
        var names = OrionCommands.Inputs.Select(input => input.Name).ToList();
        return codes.Keys.Except(names).FirstOrDefault() is { } unknown
            ? throw new BadInputException($"The set has no input '{unknown}'. {Spelling.Suggest(unknown, names)}")
            : codes.FirstOrDefault(input => input.Value.Length is 0 or > LongestInputCode).Key is { } wrong
            ? throw new BadInputException($"The code of the {wrong} input must have 1 to {LongestInputCode} bytes.")
            : codes;
    }

    private DeviceCommand Recoded(DeviceCommand command) => !Codes.TryGetValue(command.Name, out var code) ? command
        : command.Write is { } write ? command with { Write = write with { Opcode = code } }
        : command with { Read = command.Read! with { Opcode = code } };
}
