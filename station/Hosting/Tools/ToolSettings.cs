using System.Globalization;
using Station.Domain;

namespace Station.Hosting;

/// <param name="Placeholder">What help calls its value. Null for a switch, which takes none.</param>
internal sealed record ToolOption(string Name, string? Placeholder, string Description);

/// <summary>The options that were given, as typed. A value that will not do is a <see cref="BadInputException"/>.</summary>
internal sealed class ToolSettings(IReadOnlyDictionary<ToolOption, string> given)
{
    public bool Has(ToolOption option) => given.ContainsKey(option);

    public string? Text(ToolOption option) => given.GetValueOrDefault(option);

    public int? Integer(ToolOption option, int least, int most) => Integers(option, least, most) switch
    {
        null => null,
        [var only] => only,
        _ => throw Refusal(option, "one number"),
    };

    /// <summary>Numbers with commas between, each in decimal or after <c>0x</c> in hex.</summary>
    public List<int>? Integers(ToolOption option, int least, int most) => given.GetValueOrDefault(option)?.Split(',').Select(text =>
    {
        var isHex = text.StartsWith("0x", StringComparison.OrdinalIgnoreCase);
        var style = isHex ? NumberStyles.AllowHexSpecifier : NumberStyles.Integer;
        return int.TryParse(isHex ? text[2..] : text, style, CultureInfo.InvariantCulture, out var number)
            && number >= least && number <= most
            ? number
            : throw Refusal(option, $"a whole number from {least} to {most}, in decimal or after 0x in hex");
    }).ToList();

    public string? Choice(ToolOption option, IEnumerable<string> choices) => given.GetValueOrDefault(option) switch
    {
        null => null,
        var text when choices.Contains(text) => text,
        _ => throw Refusal(option, $"one of {string.Join(", ", choices)}"),
    };

    public BadInputException Refusal(ToolOption option, string expected) =>
        new($"{option.Name} must be {expected}, not '{given[option]}'.");
}
