using Station.Domain;
using Station.Executive;

namespace Station.Sequences;

/// <summary>Holds the serial that a unit reports against its label, to catch one label on two units or two labels on one.</summary>
internal sealed class OwnSerial(Settings with)
{
    private static readonly Quantity Reported = Quantity.Text("unit_serial");
    private static readonly Quantity Paired = Quantity.Check("label_matches_unit");

    // For a rework sequence, after a module was replaced or a label reprinted.
    private readonly bool mayRepair = with.Optional("new_pairing")?.Boolean() ?? false;

    public static IReadOnlyList<Quantity> Measures => [Reported, Paired];

    /// <exception cref="UnitFailureException">An earlier run paired the label or the unit with another.</exception>
    public async Task CheckAsync(StepContext step, string reported)
    {
        step.Measure(Reported, reported);
        var (unitOfLabel, labelOfUnit) = await step.RecallPairingAsync(Reported.Name, reported);
        var conflict = unitOfLabel is not null && unitOfLabel != reported
                ? $"The label {step.Serial} was tested on another unit, whose own serial is {unitOfLabel}. This one's is {reported}."
            : labelOfUnit is not null && labelOfUnit != step.Serial
                ? $"This unit, whose own serial is {reported}, was tested under another label, {labelOfUnit}."
            : null;

        // A conflicting pair is not recorded as the unit's identity, so that it cannot fail the rightful unit's retest.
        if (step.Measure(Paired, conflict is null || mayRepair).Verdict == Verdict.Fail)
        {
            throw new UnitFailureException($"{conflict} Set both aside. After a repair, test it once with 'new_pairing: true'.");
        }

        step.Identify(Reported.Name, reported);
        if (conflict is not null)
        {
            step.Note($"{conflict} The sequence allows a new pairing.");
        }
    }
}
