using Station.Devices;
using Station.Domain;
using Station.Executive;

namespace Station.Sequences;

/// <summary>Writes the label's number into the set and reads it back, unless the number that it held shows a mix-up.</summary>
internal sealed class WriteSerial(Settings with) : IStep
{
    public static readonly StepType Type = new("serial.write", source => new WriteSerial(source.With), typeof(Orion));

    public static readonly Quantity Written = Quantity.Text("unit_serial");

    private const int MostDigits = 8;

    private static readonly Quantity Previous = Quantity.Text("previous_serial");
    private static readonly Quantity Paired = Quantity.Check("label_matches_unit");

    private readonly Pattern? digits = with.Optional("digits")?.Pattern();

    // For a rework sequence, after a board was replaced or a label reprinted.
    private readonly bool mayRepair = with.Optional("new_pairing")?.Boolean() ?? false;

    public IReadOnlyList<Quantity> Measures => [Previous, Paired, Written];

    public async Task RunAsync(StepContext step)
    {
        var (number, set) = (NumberOf(step.Serial), step.Use<Orion>());
        var previous = await set.ReadSerialAsync(step.Cancellation);
        step.Measure(Previous, previous);

        var conflict = await FindConflictAsync(step, number, previous);
        if (step.Measure(Paired, conflict is null || mayRepair).Verdict == Verdict.Fail)
        {
            throw new UnitFailureException(
                $"{conflict} Nothing was written. Set both aside. After a repair, test it once with 'new_pairing: true'.");
        }

        step.Measure(Written, await set.WriteSerialAsync(number, step.Cancellation));
        step.Identify(Written.Name, number);
        if (conflict is not null)
        {
            step.Note($"{conflict} The sequence allows a new pairing.");
        }
    }

    private static async Task<string?> FindConflictAsync(StepContext step, string number, string previous)
    {
        var (numberOfLabel, labelOfPrevious) = await step.RecallPairingAsync(Written.Name, previous);
        var (_, labelOfNumber) = await step.RecallPairingAsync(Written.Name, number);
        return labelOfPrevious is not null && labelOfPrevious != step.Serial
                ? $"This set holds {previous}, which was written for another label, {labelOfPrevious}."
            : numberOfLabel is not null && numberOfLabel != previous
                ? $"The number of label {step.Serial} went into another set, or this one has lost it: it holds {previous}."
            : labelOfNumber is not null && labelOfNumber != step.Serial
                ? $"The number {number} was already written for another label, {labelOfNumber}."
            : null;
    }

    private string NumberOf(string label) =>
        (digits is null ? label : digits.Pick(label)) is { Length: > 0 and <= MostDigits } number && number.All(char.IsAsciiDigit)
            ? number.PadLeft(MostDigits, '0')
            : throw new BadInputException(
                $"The label {label} cannot be written, since a set's serial is 1 to {MostDigits} digits. " + (digits is null
                    ? @"Say which with 'digits', as in digits: '^PD(\d{8})$'."
                    : $"'digits' is {digits}, which does not pick that from it."));
}
