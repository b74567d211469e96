using Station.Db;
using Station.Domain;
using Station.Executive;

namespace Station.Web;

/// <summary>What is to be set on a user. Whatever is null stays as it is.</summary>
internal sealed record UserChange(Role? Role = null, string? Password = null, string? Badge = null, bool? Disabled = null);

/// <summary>Makes and changes users and tokens, for the command line and the admin's page alike.</summary>
/// <param name="actor">Whom the audit log names.</param>
internal sealed class Accounts(DataFolder data, string station, string actor, TimeProvider clock)
{
    public const int ShortestPassword = 8, LongestPassword = 256, LongestName = 64;

    private const int ShortestBadge = 4;

    private readonly AccessStore store = new(data);

    public async Task<User> AddUserAsync(string name, UserChange change)
    {
        var user = Changed(new(Checked(name), Role.Operator, null, null, Disabled: false), change);
        return await store.AddAsync(user, Entry(AuditAction.UserChanged, $"Added {user.Name} as {user.Role.Name()}."))
            ? user
            : throw (await store.UserAsync(user.Name) is { } there
                ? new BadInputException($"There is a user {there.Name} already. Choose another name, or change that user.")
                : BadgeIsTaken());
    }

    public async Task<User> ChangeUserAsync(string name, UserChange change)
    {
        var before = await store.UserAsync(name.Trim()) ?? throw new BadInputException(
            $"There is no user '{name}'. {Spelling.Suggest(name, (await store.UsersAsync()).Select(each => each.Name))}");
        var user = Changed(before, change);
        string?[] parts =
        [
            change.Role is { } role ? $"role {role.Name()}" : null,
            change.Password is null ? null : "new password",
            change.Badge is null ? null : "new badge",
            change.Disabled switch { true => "disabled", false => "enabled", null => null },
        ];
        var entry = Entry(AuditAction.UserChanged, $"Changed {user.Name}: {string.Join(", ", parts.OfType<string>())}.");
        return parts.All(part => part is null) ? throw new BadInputException("Say what to change: the role, the password or the badge.")
            : await store.UpdateAsync(user, entry) ? user
            : throw BadgeIsTaken();
    }

    /// <returns>The token itself, which cannot be shown again.</returns>
    public async Task<string> AddTokenAsync(string name, Role role)
    {
        var (token, secret) = (new Token(Checked(name), role, clock.GetUtcNow(), Revoked: false), $"station_{Secrets.Random()}");
        return await store.AddAsync(token, Secrets.Hash(secret), Entry(AuditAction.TokenChanged, $"Added {token.Name} as {role.Name()}."))
            ? secret
            : throw new BadInputException($"There is a token {token.Name} already, perhaps a revoked one. Choose another name.");
    }

    public async Task RevokeTokenAsync(string name)
    {
        if (!await store.RevokeAsync(name.Trim(), Entry(AuditAction.TokenChanged, $"Revoked {name.Trim()}.")))
        {
            var inUse = (await store.TokensAsync()).Where(token => !token.Revoked).Select(token => token.Name);
            throw new BadInputException($"There is no token '{name}' in use. {Spelling.Suggest(name, inUse)}");
        }
    }

    private static User Changed(User user, UserChange change)
    {
        if (change.Password is { Length: < ShortestPassword or > LongestPassword })
        {
            throw new BadInputException($"A password has {ShortestPassword} to {LongestPassword} characters.");
        }

        if (change.Badge is { } badge && (badge.Trim().Length < ShortestBadge || Barcode.Read(badge) is not null))
        {
            throw new BadInputException($"A badge has at least {ShortestBadge} characters, and is none of the station's own barcodes.");
        }

        user = user with
        {
            Role = change.Role ?? user.Role,
            PasswordHash = change.Password is null ? user.PasswordHash : Secrets.HashPassword(change.Password),
            BadgeHash = change.Badge is null ? user.BadgeHash : Secrets.HashBadge(change.Badge),
            Disabled = change.Disabled ?? user.Disabled,
        };
        return user switch
        {
            { Role: Role.Quality, BadgeHash: not null } when change.Badge is not null =>
                throw new BadInputException("A badge is for testing units, which the quality role does not do."),
            { PasswordHash: not null } or { Role: Role.Operator, BadgeHash: not null } => user,
            _ => throw new BadInputException($"{user.Name} needs a password. Only an operator may have a badge alone."),
        };
    }

    public static string Checked(string name) => name.Trim() is { Length: > 0 and <= LongestName } trimmed
        && trimmed.EnumerateRunes().All(Printable.Is)
            ? trimmed
            : throw new BadInputException($"A name has 1 to {LongestName} printable characters, and {Printable.Quote(name)} does not.");

    private static BadInputException BadgeIsTaken() => new("Another user has that badge. Give that user a new one first.");

    private AuditEntry Entry(AuditAction action, string detail) => new(clock.GetLocalNow(), station, actor, action, detail);
}
