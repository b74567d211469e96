using System.Globalization;

namespace Station.Simulation;

/// <summary>All that a simulated unit is drawn from.</summary>
/// <param name="Label">The serial on its label.</param>
/// <param name="Lot">Units without a lot count as one lot.</param>
/// <param name="Twin">Tells apart units that wear the same label.</param>
internal sealed record UnitOrigin(string Label, string? Lot = null, int Seed = 0, int Twin = 0)
{
    public Chance OfUnit(string part) => new(Seed, part, Label, Twin.ToString(CultureInfo.InvariantCulture));

    public Chance OfLot(string part) => new(Seed, "lot", part, Lot ?? "");

    /// <summary>
    /// A serial that the unit holds itself, whatever the seed. Labels that differ only in their last <paramref name="digits"/>
    /// digits never share one, as they would by chance if it were simply drawn.
    /// </summary>
    public string OwnSerial(string part, int digits)
    {
        const long CoprimeToTen = 7_654_321;
        var count = Label.Reverse().Take(digits).TakeWhile(char.IsAsciiDigit).Count();
        var number = count == 0 ? 0 : long.Parse(Label[^count..], CultureInfo.InvariantCulture);
        var serials = (int)Math.Pow(10, digits);
        var offset = new Chance(Twin, part, Label[..^count]).Between(0, serials - 1);
        return ((number * CoprimeToTen + offset) % serials).ToString(CultureInfo.InvariantCulture).PadLeft(digits, '0');
    }
}
