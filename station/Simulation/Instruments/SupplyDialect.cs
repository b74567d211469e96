using System.Text.RegularExpressions;

namespace Station.Simulation;

internal enum SupplyDialect
{
    Plain,
    Rigol,
    Hp,
    Keysight,
    Siglent,
}

/// <summary>How each maker names a channel, brought down to the plain command.</summary>
internal static partial class SupplyDialects
{
    /// <summary>Null for a command that this dialect does not have. A channel that it lacks is left in, to be refused.</summary>
    public static (string Header, string? Argument)? ToPlain(this SupplyDialect dialect, string header, string? argument) =>
        (dialect, header) switch
        {
            (SupplyDialect.Hp or SupplyDialect.Siglent, "INST:NSEL" or "INST:NSEL?") => null,
            (SupplyDialect.Keysight, _) => (header, Without(ChannelList(), argument)),
            (SupplyDialect.Siglent, ['C', 'H', '1' or '2', ':', .. ("VOLT" or "CURR" or "VOLT?" or "CURR?") and var rest]) =>
                (rest, argument),
            (SupplyDialect.Siglent, "OUTP") => ChannelName().IsMatch(argument ?? "") ? (header, Without(ChannelName(), argument)) : null,
            (SupplyDialect.Siglent, "MEAS:VOLT?" or "MEAS:CURR?") => (header, Without(ChannelName(), argument)),
            (SupplyDialect.Siglent, "OUTP?" or "*CLS") => null,
            _ => (header, argument),
        };

    private static string? Without(Regex channel, string? argument) => channel.Replace(argument ?? "", "") is [_, ..] rest ? rest : null;

    [GeneratedRegex(@"(^|,\s*)\(@[1-3]\)$")]
    private static partial Regex ChannelList();

    [GeneratedRegex(@"^CH[12]($|,\s*)", RegexOptions.IgnoreCase)]
    private static partial Regex ChannelName();
}
