namespace Station.Simulation;

/// <summary>Brings the many ways to write a SCPI header down to one.</summary>
internal static class ScpiHeader
{
    // The capitals are the short form. Nothing between the short and the long form is valid.
    private static readonly string[] Keywords =
    [
        "AMPLitude", "CURRent", "ERRor", "IMMediate", "INSTrument", "LEVel", "LOCal", "MEASure", "NSELect", "OUTPut", "REMote",
        "RESistance", "SCALar", "SOURce", "STATe", "STATus", "SYSTem", "VOLTage",
    ];

    /// <summary>Short forms in capitals, without optional keywords: <c>:Source:Voltage:Level?</c> gives <c>VOLT?</c>.</summary>
    public static string Shorten(string header)
    {
        var query = header.EndsWith('?') ? "?" : "";
        string[] words = [.. header[(header.StartsWith(':') ? 1 : 0)..^query.Length].Split(':').Select(ShortForm)];
        return string.Join(':', WithoutOptional(words)) + query;
    }

    private static string ShortForm(string word) =>
        Keywords.FirstOrDefault(keyword => keyword.Equals(word, StringComparison.OrdinalIgnoreCase)) is { } known
            ? string.Concat(known.Where(char.IsUpper))
            : word.ToUpperInvariant();

    private static string[] WithoutOptional(string[] words) => words switch
    {
        ["SOUR", "VOLT" or "CURR", ..] => WithoutOptional(words[1..]),
        ["MEAS", "SCAL", .. var rest] => WithoutOptional(["MEAS", .. rest]),
        ["VOLT" or "CURR", .., "LEV" or "IMM" or "AMPL"] or ["MEAS", _, "DC"] or ["OUTP", "STAT"] or ["SYST", "ERR", "NEXT"] =>
            WithoutOptional(words[..^1]),
        _ => words,
    };
}
