using System.Text.RegularExpressions;
using Station.Devices;
using Station.Domain;
using Station.Executive;

namespace Station.Sequences;

/// <summary>Checks that the controller and the DMD are the right ones, and records the versions that the unit came with.</summary>
internal sealed partial class ReadIdentity(Settings with) : IStep
{
    public static readonly StepType Type = new("identity.read", source => new ReadIdentity(source.With), typeof(Dlpc34xx));

    private static readonly Quantity SoftwareVersion = Quantity.Text("software_version");
    private static readonly Quantity FlashVersion = Quantity.Text("flash_version");
    private static readonly Quantity FpgaVersion = Quantity.Text("fpga_version");

    // TI's code gives the DLPC3437 the ID 7, and its guide 9.
    private readonly Quantity controller = new("controller_id")
    {
        Limit = new() { OneOf = [.. with.Optional("controller_ids")?.List().Select(id => (Value)id.Integer(0, 15)) ?? [7, 9]] },
    };

    private readonly Quantity dmd = Quantity.Text("dmd_id") with
    {
        Limit = new() { OneOf = [.. with.Optional("dmd_ids")?.List().Select(id => (Value)id.As(ComparedPart)) ?? ["60 00 7F", "60 00 8B"]] },
    };

    public IReadOnlyList<Quantity> Measures => [controller, dmd, SoftwareVersion, FlashVersion, FpgaVersion];

    public async Task RunAsync(StepContext step)
    {
        var (unit, cancellation) = (step.Use<Dlpc34xx>(), step.Cancellation);

        var chip = await unit.ReadControllerIdAsync(cancellation);
        step.Measure(controller, chip.Code);
        step.Identify("controller_id", $"{chip.Code:X2}");

        var mirrors = await unit.ReadDmdIdAsync(cancellation);
        step.Measure(dmd, mirrors.Id);
        step.Identify("dmd_id", mirrors.Bytes);

        Record(SoftwareVersion, await unit.ReadSoftwareVersionAsync(cancellation));
        Record(FlashVersion, await unit.ReadFlashVersionAsync(cancellation));

        // The order of this reply is disputed, so the bytes are kept too.
        var fpga = await unit.ReadFpgaVersionAsync(cancellation);
        step.Measure(FpgaVersion, fpga.Version);
        step.Identify(FpgaVersion.Name, $"{fpga.Version} ({fpga.Bytes})");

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
