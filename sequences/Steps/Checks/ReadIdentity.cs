using System.Text.RegularExpressions;
using Station.Devices;
using Station.Domain;
using Station.Executive;

namespace Station.Sequences;

/// <summary>Checks that the controller and the DMD are the right ones, and records the versions that the unit came with.</summary>
internal sealed partial class ReadIdentity(Settings with, ControllerBoard board) : IStep
{
    public static readonly StepType Type = new(
        "identity.read", source => new ReadIdentity(source.With, LightEngine.Needing(source, Dlpc34xxCapability.Ids).Board),
        typeof(Dlpc34xx));

    private static readonly Quantity SoftwareVersion = Quantity.Text("software_version");
    private static readonly Quantity FlashVersion = Quantity.Text("flash_version");
    private static readonly Quantity FpgaVersion = Quantity.Text("fpga_version");

    private readonly Quantity controller = new("controller_id")
    {
        Limit = new()
        {
            OneOf = [.. (with.Optional("controller_ids")?.List().Select(id => id.Integer(0, 15)) ?? board.ControllerIds)
                .Select(id => (Value)id)],
        },
    };

    private readonly Quantity dmd = Quantity.Text("dmd_id") with
    {
        Limit = new()
        {
            OneOf = [.. (with.Optional("dmd_ids")?.List().Select(id => id.As(ComparedPart)) ?? board.DmdIds).Select(id => (Value)id)],
        },
    };

    public IReadOnlyList<Quantity> Measures =>
        board.IsFixtures ? [dmd]
        : [controller, dmd, SoftwareVersion, FlashVersion, .. board.HasFpga ? [FpgaVersion] : Array.Empty<Quantity>()];

    public async Task RunAsync(StepContext step)
    {
        var (unit, cancellation) = (step.Use<Dlpc34xx>(), step.Cancellation);

        var chip = await Steady.SameAsync("controller ID", () => unit.ReadControllerIdAsync(cancellation));
        if (!board.IsFixtures)
        {
            step.Measure(controller, chip.Code);
            step.Identify("controller_id", $"{chip.Code:X2}");
        }
        else if (!controller.Limit!.Admits(chip.Code))
        {
            throw new StationFaultException(
                $"The fixture's controller board has the ID {chip.Code:X2}h. Fit the right board, or list this one in 'controller_ids'.");
        }

        var mirrors = await Steady.SameAsync("DMD ID", () => unit.ReadDmdIdAsync(cancellation));
        step.Measure(dmd, mirrors.Id);
        step.Identify("dmd_id", mirrors.Bytes);
        if (board.IsFixtures)
        {
            // The DMD is all that a bare engine has of these.
            return;
        }

        Record(SoftwareVersion, await Steady.SameAsync("software version", () => unit.ReadSoftwareVersionAsync(cancellation)));
        Record(FlashVersion, await Steady.SameAsync("flash version", () => unit.ReadFlashVersionAsync(cancellation)));
        if (board.HasFpga)
        {
            // The order of this reply is disputed, so the bytes are kept too.
            var fpga = await Steady.SameAsync("FPGA version", () => unit.ReadFpgaVersionAsync(cancellation));
            step.Measure(FpgaVersion, fpga.Version);
            step.Identify(FpgaVersion.Name, $"{fpga.Version} ({fpga.Bytes})");
        }

        void Record(Quantity quantity, string version)
        {
            step.Measure(quantity, version);
            step.Identify(quantity.Name, version);
        }
    }

    /// <summary>The second byte of the reply is left out: the guide probably misprints it.</summary>
    private static string ComparedPart(string id) => DmdReply().Match(id.ToUpperInvariant()) is { Success: true } match
        ? match.Result("$1 $2")
        : throw new BadInputException($"'{id}' is not a DMD's reply to D5h, such as 60 0D 00 7F.");

    [GeneratedRegex("^([0-9A-F]{2}) (?:[0-9A-F]{2} )?([0-9A-F]{2} [0-9A-F]{2})$")]
    private static partial Regex DmdReply();
}
