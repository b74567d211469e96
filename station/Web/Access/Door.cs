using System.Net;
using Station.Db;
using Station.Domain;
using Station.Executive;

namespace Station.Web;

/// <summary>Checks passwords and badges, and keeps the sessions that they open.</summary>
internal sealed class Door(DataFolder data, string station, TimeProvider clock) : IDisposable
{
    /// <summary>Longer than a shift with overtime.</summary>
    public static readonly TimeSpan SessionLength = TimeSpan.FromHours(14);

    private const int TriesForAName = 5, TriesFromAnAddress = 20;

    private readonly AccessStore store = new(data);
    private readonly Throttle throttle = new(clock);

    // Hashing is slow on purpose. One try at a time keeps the count exact, and leaves the processor to the sockets.
    private readonly SemaphoreSlim turn = new(1);

    /// <exception cref="DeniedException">It is not theirs, or has been tried too often.</exception>
    public Task<User> CheckPasswordAsync(string name, string password, IPAddress from) => TryAsync(
        [($"name {Secrets.Hash(name.Trim().ToUpperInvariant())}", TriesForAName), ($"passwords from {from}", TriesFromAnAddress)],
        from,
        Denial.WrongPassword,
        async () => await store.UserAsync(name.Trim()) is var user && Secrets.IsPassword(user?.PasswordHash, password)
            ? (user, true)
            : (user, false));

    /// <inheritdoc cref="CheckPasswordAsync"/>
    public Task<User> CheckBadgeAsync(string scan, IPAddress from) => IPAddress.IsLoopback(from)
        ? TryAsync([("badges", TriesFromAnAddress)], from, Denial.UnknownBadge, async () =>
            await WearerAsync(scan) is var user && user is { Role: not Role.Quality } ? (user, true) : (user, false))
        : throw new DeniedException(Denial.BadgeFromAfar);

    public async Task<User?> WearerAsync(string scan)
    {
        try
        {
            return await store.WearerAsync(Secrets.HashBadge(scan));
        }
        catch (BadInputException)
        {
            return null;
        }
    }

    /// <returns>The session's id.</returns>
    public async Task<string> BeginSessionAsync(User user, bool byBadge, IPAddress from)
    {
        // A badge is easily copied, so it never gives more than an operator's rights.
        var (id, role) = (Secrets.Random(), byBadge ? Role.Operator : user.Role);
        var entry = Entry(user.Name, AuditAction.SignIn, $"By {(byBadge ? "badge" : "password")}, as {role.Name()}, from {from}.");
        return await store.BeginSessionAsync(id, user, role, clock.GetUtcNow() + SessionLength, entry)
            ? id
            : throw new DeniedException(byBadge ? Denial.UnknownBadge : Denial.WrongPassword);
    }

    public Task<Person?> SessionAsync(string id) => store.SessionAsync(id, clock.GetUtcNow());

    public Task EndSessionAsync(string id, string name) => store.EndSessionAsync(id, Entry(name, AuditAction.SignOut, ""));

    public void Dispose() => turn.Dispose();

    private async Task<User> TryAsync(
        (string Key, int Tries)[] limits, IPAddress from, Denial denial, Func<Task<(User? User, bool IsRight)>> check)
    {
        await turn.WaitAsync();
        try
        {
            if (limits.Any(limit => throttle.IsSpent(limit.Key, limit.Tries)))
            {
                throw new DeniedException(Denial.TooManyTries);
            }

            var (user, isRight) = await check();
            if (isRight && user is { Disabled: false })
            {
                return user;
            }

            // A name that nobody has is not logged: it may be a password typed into the wrong field.
            Array.ForEach(limits, limit => throttle.Count(limit.Key));
            var why = isRight ? "The user is disabled" : denial == Denial.WrongPassword ? "Wrong password" : "Unknown badge";
            await new AuditLog(data).AddAsync(Entry(user?.Name ?? "(unknown)", AuditAction.SignInRefused, $"{why}, from {from}."));
            throw new DeniedException(denial);
        }
        finally
        {
            turn.Release();
        }
    }

    private AuditEntry Entry(string actor, AuditAction action, string detail) => new(clock.GetLocalNow(), station, actor, action, detail);
}
