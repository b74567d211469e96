using System.CommandLine;
using System.Globalization;
using Station.Db;
using Station.Domain;
using Station.Web;

namespace Station.Cli;

/// <summary>Users, tokens and the audit log. Whoever can write the data folder may use these, since they could edit it anyway.</summary>
internal static class AccessCommands
{
    private static readonly Argument<string> Name = new("NAME");
    private static readonly Option<string> RoleName = Common.ChoiceOption<Role>("--role", "What they may do.");
    private static readonly Option<string> Badge = new("--badge") { Description = "What their badge scans as.", HelpName = "TEXT" };
    private static readonly Option<bool> NewPassword = new("--password")
    {
        Description = $"Ask for a password. Scripts give it on standard input or in {Password.Variable}.",
    };
    private static readonly Option<int> Count = new("--last") { Description = "How many entries.", DefaultValueFactory = _ => 100 };

    public static Command User() => new("user", "Manage who may sign in.")
    {
        Do(
            new("add", "Add a user: an admin if it is the first, else an operator.") { Name, RoleName, Badge, NewPassword, Common.Config },
            AddAsync),
        Do(new("list", "List the users."), ListUsersAsync),
        Do(new("change", "Change a user's role, password or badge.") { Name, RoleName, Badge, NewPassword, Common.Config }, args =>
        {
            var (role, password) = (args.Choice<Role>(RoleName), args.GetValue(NewPassword) ? AskPassword(args) : null);
            return ChangeAsync(args, new(role, password, args.GetValue(Badge)));
        }),
        Do(
            new("disable", "Keep a user from signing in, and sign them out.") { Name, Common.Config },
            args => ChangeAsync(args, new(Disabled: true))),
        Do(new("enable", "Let a disabled user sign in again.") { Name, Common.Config }, args => ChangeAsync(args, new(Disabled: false))),
    };

    public static Command Token() => new("token", "Manage the API's bearer tokens.")
    {
        Do(new("add", "Make a token, by default an engineer's. It is shown this once.") { Name, RoleName, Common.Config }, async args =>
        {
            var (name, role) = (args.GetRequiredValue(Name), args.Choice<Role>(RoleName) ?? Role.Engineer);
            var token = await AccountsOf(args).AddTokenAsync(name, role);
            args.Print(new { name, role, token }, screen => screen.Line(token));
        }),
        Do(new("list", "List the tokens."), async args =>
        {
            var tokens = await new AccessStore(Existing(args)).TokensAsync();
            args.Print(tokens, screen => screen.Table(
                ["Name", "Role", "Made", "State"],
                from token in tokens
                select new Span[] { token.Name, token.Role.Name(), Moment(token.Created), token.Revoked ? "revoked" : "in use" }));
        }),
        Do(new("revoke", "Refuse a token from now on.") { Name, Common.Config }, async args =>
        {
            var name = args.GetRequiredValue(Name);
            Existing(args);
            await AccountsOf(args).RevokeTokenAsync(name);
            args.Print(new { name, revoked = true }, screen => screen.Line($"Revoked {name}."));
        }),
    };

    public static Command Audit() => Do(
        new("audit", "Show the sign-ins, overrides and changes to users.") { Count, ServerOption.Option }, ShowAuditAsync);

    private static async Task ShowAuditAsync(ParseResult args)
    {
        var count = args.GetValue(Count) is > 0 and var some ? some : throw new BadInputException("--last must be 1 or more.");
        var store = args.Server() ?? (IRecordStore)Existing(args);
        var entries = (await store.AskAsync(connection => AuditLog.LatestAsync(connection, count))).Reverse().ToList();
        args.Print(entries, screen => screen.Table(
            ["Time", "Station", "Who", "Action", "Detail"],
            entries.Select(entry => new Span[] { Moment(entry.Time), entry.Station, entry.Actor, entry.Action.Name(), entry.Detail })));
    }

    private static Command Do(Command command, Func<ParseResult, Task> action)
    {
        command.SetAction((args, _) => action(args));
        return command;
    }

    private static async Task AddAsync(ParseResult args)
    {
        var badge = args.GetValue(Badge);
        var role = args.Choice<Role>(RoleName)
            ?? (badge is null && !await new AccessStore(args.DataFolder()).HasUsersAsync() ? Role.Admin : Role.Operator);
        var password = role == Role.Operator && badge is not null && !args.GetValue(NewPassword) ? null : AskPassword(args);
        var user = await AccountsOf(args).AddUserAsync(args.GetRequiredValue(Name), new(role, password, badge));
        args.Print(Shown(user), screen => screen.Line($"Added {user.Name} as {role.Name()}."));
    }

    private static async Task ChangeAsync(ParseResult args, UserChange change)
    {
        Existing(args);
        var user = await AccountsOf(args).ChangeUserAsync(args.GetRequiredValue(Name), change);
        args.Print(
            Shown(user), screen => screen.Line($"{(user.Disabled ? "Disabled" : "Changed")} {user.Name}, and ended their sessions."));
    }

    private static async Task ListUsersAsync(ParseResult args)
    {
        var users = await new AccessStore(Existing(args)).UsersAsync();
        args.Print(users.Select(Shown), screen => screen.Table(
            ["Name", "Role", "Password", "Badge", "State"],
            users.Select(user => new Span[]
            {
                user.Name, user.Role.Name(), user.PasswordHash is null ? "no" : "yes", user.BadgeHash is null ? "no" : "yes",
                user.Disabled ? "disabled" : "active",
            })));
    }

    private static object Shown(User user) =>
        new { user.Name, user.Role, HasPassword = user.PasswordHash is not null, HasBadge = user.BadgeHash is not null, user.Disabled };

    private static string AskPassword(ParseResult args) => Password.Read(args.GetRequiredValue(Name), isNew: true);

    private static string Moment(DateTimeOffset time) => time.ToString("yyyy-MM-dd HH:mm:ss zzz", CultureInfo.InvariantCulture);

    private static DataFolder Existing(ParseResult args) => args.DataFolder() is var folder && File.Exists(folder.Database)
        ? folder
        : throw new BadInputException($"There is no station in {folder.Path}. Name its folder with --data.");

    private static Accounts AccountsOf(ParseResult args) =>
        new(args.DataFolder(), args.FindStation().Name, $"{Environment.UserName} (command line)", TimeProvider.System);
}
