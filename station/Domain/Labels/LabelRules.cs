namespace Station.Domain;

/// <summary>What a product demands of its labels. Even empty rules demand a serial.</summary>
internal sealed record LabelRules
{
    public Pattern? Serial { get; init; }

    /// <summary>When set, a lot is required.</summary>
    public Pattern? Lot { get; init; }

    /// <summary>When set, a part number is required.</summary>
    public Pattern? Part { get; init; }

    /// <summary>What this scanner sends in place of the group separator, GS.</summary>
    public string? Separator { get; init; }

    /// <summary>For a product whose plain serials look like GS1. By default the format is detected.</summary>
    public LabelFormat? Format { get; init; }

    public bool AdmitsSerial(string? serial) => serial is not null && Admits(Serial, serial);

    public string SerialComplaint(string? serial) =>
        serial is null ? "The label holds no serial." : $"The serial {Printable.Quote(serial)} does not match {Serial}.";

    /// <exception cref="BadInputException">The lot or the part is missing or wrong.</exception>
    public void CheckLotAndPart(Label label)
    {
        if (!Admits(Lot, label.Lot))
        {
            throw new BadInputException(label.Lot is null
                ? "This product needs a lot, and the label holds none. Scan a label with a lot, or give one with --lot."
                : $"The lot {Printable.Quote(label.Lot)} does not match {Lot}. Check the lot, and that this is the right sequence.");
        }

        if (!Admits(Part, label.Part))
        {
            throw new BadInputException(label.Part is null
                ? "This product needs a part number, and the label holds none. Scan the label that has one."
                : $"The part {Printable.Quote(label.Part)} does not match {Part}. Load the sequence for this variant.");
        }
    }

    // In .NET, \d also matches other scripts' digits and $ matches before a final line feed. Either would let in a second spelling.
    private static bool Admits(Pattern? pattern, string? value) =>
        pattern is null
        || (value is not null && !value.Any(c => char.IsControl(c) || ScanDamage.IsForeignDigit(c)) && pattern.IsMatch(value));
}
