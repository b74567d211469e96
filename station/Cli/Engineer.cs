using System.CommandLine;
using System.Net;
using Station.Db;
using Station.Domain;
using Station.Executive;
using Station.Web;

namespace Station.Cli;

/// <summary>The engineer who answers for an override, an unlock or a service.</summary>
internal static class Engineer
{
    public static readonly Option<string> Name = new("--engineer") { Description = "The engineer who answers for it.", HelpName = "NAME" };

    /// <summary>The one way in which a command takes an engineer's word. Once the station has users, it takes a password too.</summary>
    /// <exception cref="BadInputException">The name or the reason is missing, or the name is not an engineer's.</exception>
    public static async Task<Override> WordAsync(ParseResult args, string reason, string? sequence = null)
    {
        var name = args.GetValue(Name) ?? throw new BadInputException("This needs an engineer. Add --engineer NAME.");
        var word = new Override(name.Trim(), reason.Trim());
        word.RequireComplete();
        var data = args.DataFolder();
        if (!File.Exists(data.Database) || !await new AccessStore(data).HasUsersAsync())
        {
            return word;
        }

        using var door = new Door(data, args.FindStation(sequence).Name, TimeProvider.System);
        try
        {
            var user = await door.CheckPasswordAsync(word.Engineer, Password.Read(word.Engineer, isNew: false), IPAddress.Loopback);
            return new Person(user.Name, user.Role).Can(May.Override)
                ? word with { Engineer = user.Name }
                : throw new BadInputException($"This needs an engineer or an admin, and {user.Name}'s role is {user.Role.Name()}.");
        }
        catch (DeniedException denied)
        {
            throw new BadInputException(denied.Message, denied);
        }
    }
}
