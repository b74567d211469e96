using System.CommandLine;
using Station.Domain;
using Station.Executive;

namespace Station.Cli;

/// <summary>The engineer who answers for an override, an unlock or a service.</summary>
internal static class Engineer
{
    public static readonly Option<string> Name = new("--engineer") { Description = "The engineer who answers for it.", HelpName = "NAME" };

    /// <summary>The one way in which a command takes an engineer's word.</summary>
    /// <exception cref="BadInputException">The name or the reason is missing.</exception>
    public static Task<Override> WordAsync(ParseResult args, string reason)
    {
        var name = args.GetValue(Name) ?? throw new BadInputException("This needs an engineer. Add --engineer NAME.");
        var word = new Override(name.Trim(), reason.Trim());
        word.RequireComplete();
        return Task.FromResult(word);
    }
}
