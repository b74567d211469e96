using Station.Domain;

namespace Station.Devices;

/// <summary>
/// Which projector is meant, and all that Barco's manual leaves open. Every time is a guess. The link has the baud rate.
/// </summary>
internal sealed record BarcoProfile
{
    /// <summary>As set on the projector. Avoid 128, 254 and 255: sources disagree on whether they are escaped.</summary>
    public required byte Address { get; init; }

    /// <summary>What the product's panel must be. It is needed for a projector that does not tell.</summary>
    public PanelSize? Panel { get; init; }

    public BlankingRules Blanking { get; init; } = new();

    /// <summary>15 on the BD3000, BD3100, BD5100 and BD8100.</summary>
    public int PaletteEntries { get; init; } = 63;

    /// <summary>
    /// The colour temperature that is selected before a colour balance is written, in case it needs one. Null for none.
    /// </summary>
    public string? BalanceTemperature { get; init; } = "custom-from-white";

    /// <summary>The source that is selected to leave a pattern. Without one, leaving all menus is taken to do it.</summary>
    public int? SourceAfterPattern { get; init; }

    /// <summary>For the acknowledgement and the answer together.</summary>
    public TimeSpan ReplyTimeout { get; init; } = TimeSpan.FromSeconds(2);

    /// <summary>How often a read is repeated when no sound answer comes. A write is not, since it may be a step or a key.</summary>
    public int Resends { get; init; } = 1;

    /// <summary>From a change of the picture being accepted, which does not mean finished, to its being on the screen.</summary>
    public TimeSpan PictureTime { get; init; } = TimeSpan.FromMilliseconds(500);

    public TimeSpan PollInterval { get; init; } = TimeSpan.FromSeconds(1);

    /// <summary>The longest that the projector may take to call itself on.</summary>
    public TimeSpan StartTimeout { get; init; } = TimeSpan.FromSeconds(30);

    /// <summary>From then until its light is steady.</summary>
    public TimeSpan WarmUp { get; init; } = TimeSpan.FromSeconds(60);

    /// <summary>The longest that the projector may take to call itself off.</summary>
    public TimeSpan OffTimeout { get; init; } = TimeSpan.FromSeconds(15);

    /// <summary>From then until its lamp may be struck again or its mains taken away. Nothing in the status shows this.</summary>
    public TimeSpan CoolDown { get; init; } = TimeSpan.FromSeconds(60);

    /// <summary>A bound on <see cref="Barco.SwitchOffAsync"/>, without the link's own delays.</summary>
    public TimeSpan LongestSwitchOff => 2 * (OffTimeout + CoolDown + PollInterval + 2 * (4 * Resends + 6) * ReplyTimeout);

    /// <summary>The bytes that write a command, checked as far as they can be without asking the projector.</summary>
    /// <exception cref="BadInputException">A value is missing, unknown or out of range.</exception>
    public byte[] Encode(DeviceCommand command, FieldValues values)
    {
        var request = (command.Write ?? throw new BadInputException($"{command.Name} can only be read.")).Encode(values);
        if (command == BarcoCommands.Blanking)
        {
            Blanking.Require(ShapesField.Split(values["shapes"]), Panel);
        }

        return command == BarcoPictureCommands.Palette && values.Integer("entry") > PaletteEntries
            ? throw new BadInputException($"This projector's palette has entries 1 to {PaletteEntries}, not {values["entry"]}.")
            : request;
    }
}
