using Station.Domain;

namespace Station.Web;

internal enum BarcodeKind
{
    Socket,
    Stop,
    Answer,
    Lot,
}

/// <summary>One of the station's own barcodes, such as <c>SOCKET:A</c>. They stand in for the mouse.</summary>
internal sealed record Barcode(BarcodeKind Kind, string Value)
{
    /// <summary>Null for any other scan, a damaged one included.</summary>
    /// <param name="typed">Whether a person typed it. From a scanner, lower case means that Caps Lock has swapped every letter.</param>
    public static Barcode? Read(string scan, bool typed = false)
    {
        try
        {
            return Scan.WithoutAimPrefix(Scan.Mend(scan)).Data.Split(':', 2, StringSplitOptions.TrimEntries) is [var word, var value]
                && Names.All<BarcodeKind>().FirstOrDefault(kind => kind.Equals(word, StringComparison.OrdinalIgnoreCase)) is { } name
                    ? new(Names.Parse<BarcodeKind>(name), word == name && !typed ? ScanDamage.SwapCase(value) : value)
                    : null;
        }
        catch (BadInputException)
        {
            return null;
        }
    }

    public override string ToString() => $"{Kind.Name().ToUpperInvariant()}:{Value}";
}
