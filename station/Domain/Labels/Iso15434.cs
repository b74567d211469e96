using System.Text.RegularExpressions;

namespace Station.Domain;

/// <summary>Reads ISO/IEC 15434 labels in format 06, whose fields start with data identifiers such as S and 1T.</summary>
internal static partial class Iso15434
{
    public static bool Recognises(string data) => Header().IsMatch(data);

    public static Label Read(string data)
    {
        if (Header().Match(data) is not { Success: true } header)
        {
            throw new BadInputException($"{Printable.Quote(data)} is not an ISO 15434 label, which starts with [)>. Check the format.");
        }

        var fields = new OrderedDictionary<string, string>();
        var message = data[header.Length..].TrimEnd(Scan.EndOfTransmission);
        foreach (var envelope in message.Split(Scan.RecordSeparator, StringSplitOptions.RemoveEmptyEntries))
        {
            ReadEnvelope(envelope, fields);
        }

        return fields.Count > 0
            ? new(LabelFormat.Iso15434, Field("S"), Field("1T"), Field("1P") ?? Field("P"), fields)
            : throw new BadInputException("The ISO 15434 label holds no fields. Scan it again.");

        string? Field(string identifier) => fields.GetValueOrDefault(identifier)?.Trim() is { Length: > 0 } value ? value : null;
    }

    private static void ReadEnvelope(string envelope, OrderedDictionary<string, string> fields)
    {
        var parts = envelope.Split(Scan.GroupSeparator);
        if (parts[0] != "06")
        {
            throw new BadInputException(parts[0].StartsWith("06", StringComparison.Ordinal)
                ? $"The ISO 15434 label has no separator after its header. {ScanDamage.LostSeparators}"
                : $"The ISO 15434 label is in format {Printable.Quote(parts[0])}, and only format 06 is read. "
                    + "Scan the unit's serial label.");
        }

        foreach (var field in parts.Skip(1).Where(part => part.Length > 0))
        {
            var identifier = Identifier().Match(field).Value;
            if (identifier.Length == 0 || char.IsLower(identifier[^1]))
            {
                var cure = identifier.Length == 0 ? "Check how the label is printed." : ScanDamage.CapsLock;
                throw new BadInputException($"The ISO 15434 field {Printable.Quote(field)} starts with no data identifier. {cure}");
            }

            var value = field[identifier.Length..];
            if (!fields.TryAdd(identifier, value) && fields[identifier] != value && identifier is "S" or "1T" or "1P" or "P")
            {
                throw new BadInputException($"The label gives two values for {identifier}. Scan the label of a single unit.");
            }
        }
    }

    // Old Mouser labels start with >[)>.
    [GeneratedRegex(@"^>?\[\)>")]
    private static partial Regex Header();

    [GeneratedRegex("^[0-9]{0,3}[A-Za-z]")]
    private static partial Regex Identifier();
}
