using System.Collections.ObjectModel;

namespace Station.Domain;

internal enum LabelFormat
{
    Plain,
    Gs1,
    Iso15434,
}

/// <summary>What a unit's label says.</summary>
/// <param name="Fields">By GS1 application identifier or ISO 15434 data identifier, in the label's order.</param>
internal sealed record Label(LabelFormat Format, string? Serial, string? Lot, string? Part, IReadOnlyDictionary<string, string> Fields)
{
    public const int MaxSerialLength = 64;

    /// <param name="rules">What the product demands. Without rules, a label need not hold a serial.</param>
    /// <param name="format">Forces a format, which is otherwise detected.</param>
    /// <param name="lot">The lot of a label that has none. A label of another lot is refused.</param>
    /// <exception cref="BadInputException">The scan is damaged, malformed or against the rules.</exception>
    public static Label Read(string scan, LabelRules? rules = null, LabelFormat? format = null, string? lot = null)
    {
        format ??= rules?.Format;
        var text = Scan.Mend(scan);
        if (rules?.Serial is not null && !Fits(text))
        {
            text = Fits(ScanDamage.SwapCase(text)) ? ScanDamage.SwapCase(text) : text;
        }

        var label = Parse(text, rules?.Separator, format).InLot(lot?.Trim());
        label.CheckText();
        if (rules is not null && !rules.AdmitsSerial(label.Serial))
        {
            throw new BadInputException($"{rules.SerialComplaint(label.Serial)} {ScanDamage.LikelyCause(text, label, Fits)}");
        }

        rules?.CheckLotAndPart(label);
        return label;

        bool Fits(string candidate)
        {
            try
            {
                return rules!.AdmitsSerial(Parse(candidate, rules.Separator, format).Serial);
            }
            catch (BadInputException)
            {
                return false;
            }
        }
    }

    /// <summary>The serial in a scan, whatever its lot and part. Null if it holds none that the product admits.</summary>
    public static string? SerialOrNull(string scan, LabelRules rules)
    {
        try
        {
            return Read(scan, rules with { Lot = null, Part = null }).Serial;
        }
        catch (BadInputException)
        {
            return null;
        }
    }

    private static Label Parse(string text, string? separator, LabelFormat? format)
    {
        var (data, markedGs1) = Scan.WithoutAimPrefix(text);
        if (format != LabelFormat.Plain && !string.IsNullOrEmpty(separator))
        {
            data = data.Replace(separator, $"{Scan.GroupSeparator}", StringComparison.Ordinal);
        }

        format ??= Iso15434.Recognises(data) ? LabelFormat.Iso15434
            : markedGs1 || Gs1.Recognises(data) ? LabelFormat.Gs1
            : LabelFormat.Plain;
        return format switch
        {
            LabelFormat.Gs1 => Gs1.Read(data),
            LabelFormat.Iso15434 => Iso15434.Read(data),
            _ => new(LabelFormat.Plain, data, null, null, ReadOnlyDictionary<string, string>.Empty),
        };
    }

    private Label InLot(string? lot) =>
        string.IsNullOrEmpty(lot) || Lot == lot ? this
        : Lot is null ? this with { Lot = lot }
        : throw new BadInputException(
            $"The label is of lot {Printable.Quote(Lot)}, but lot {Printable.Quote(lot)} is being tested. "
            + "Set the unit aside, or change the lot.");

    private void CheckText()
    {
        if (Serial?.EnumerateRunes().Count() is > MaxSerialLength and var length)
        {
            throw new BadInputException(
                $"The serial has {length} characters, and the limit is {MaxSerialLength}. Scan the unit's serial label, once.");
        }

        foreach (var (name, value) in new[] { ("serial", Serial), ("lot", Lot), ("part", Part) })
        {
            if (value is not null && !value.EnumerateRunes().All(Printable.Is))
            {
                throw new BadInputException(
                    $"The {name} {Printable.Quote(value)} holds a character that is not printable. Check the scanner's settings.");
            }
        }
    }
}
