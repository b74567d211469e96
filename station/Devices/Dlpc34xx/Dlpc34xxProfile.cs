using Station.Domain;

namespace Station.Devices;

/// <summary>What differs between products and firmware builds. The defaults are for a DLPC3437.</summary>
internal sealed record Dlpc34xxProfile
{
    public CommandSet Commands { get; init; } = Dlpc34xxCommands.Dlpc3437;

    public IReadOnlyCollection<Dlpc34xxCapability> Capabilities { get; init; } = Enum.GetValues<Dlpc34xxCapability>();

    public PatternGenerator Patterns { get; init; } = PatternGenerator.Fpga;

    /// <summary>In its 7-bit form: 1Bh, or 1Dh if the image was built so.</summary>
    public byte Address { get; init; } = 0x1B;

    /// <summary>Bytes in the reply to D3h: 2 or 6. Six is a guess, from the DLPC3436; single controllers send 2.</summary>
    public int CommunicationStatusLength { get; init => field = Either(2, 6, value, "D3h"); } = 6;

    /// <summary>Bytes in the reply to D2h: 4 in TI's code, 8 in its guide.</summary>
    public int SoftwareVersionLength { get; init => field = Either(4, 8, value, "D2h"); } = 4;

    /// <summary>The speed of the bus, from which the time allowed for flashing is worked out.</summary>
    public double BusKilohertz { get; init; } = 100;

    /// <summary>Without it no LED current can be set.</summary>
    public LedBoard? Leds { get; init; }

    public bool Has(Dlpc34xxCapability capability) => Capabilities.Contains(capability);

    /// <exception cref="BadInputException">There is no ceiling, or a code is above it.</exception>
    public void RequireWithinCeiling(LedCodes codes) => (Leds ?? throw new BadInputException(
        "No LED current can be set without a ceiling. Give `led` in the sequence, or --max-code.")).Require(codes);

    /// <summary>The same, if the request is one that sets LED currents.</summary>
    public void RequireWithinCeiling(Request request, FieldValues values)
    {
        if (request == LedCommands.Current.Write || request == LedCommands.MaxCurrent.Write)
        {
            RequireWithinCeiling(LedCodes.From(values));
        }
    }

    private static int Either(int one, int other, int length, string opcode) => length == one || length == other
        ? length
        : throw new BadInputException($"The reply to {opcode} has {one} or {other} bytes, not {length}.");
}
