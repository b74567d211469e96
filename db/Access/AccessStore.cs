using Dapper;
using Microsoft.Data.Sqlite;
using Station.Domain;
using Station.Executive;

namespace Station.Db;

/// <summary>Users, their sessions and the API's tokens. Each change is committed together with its audit entry.</summary>
internal sealed class AccessStore(DataFolder folder)
{
    public Task<IReadOnlyList<User>> UsersAsync() => UsersAsync("true", null);

    public async Task<User?> UserAsync(string name) => (await UsersAsync("name = @value", name)).SingleOrDefault();

    public async Task<User?> WearerAsync(string badgeHash) => (await UsersAsync("badge = @value", badgeHash)).SingleOrDefault();

    public Task<bool> HasUsersAsync() =>
        folder.UseAsync(connection => connection.ExecuteScalarAsync<bool>("SELECT EXISTS (SELECT 1 FROM users)"));

    /// <returns>False if the name or the badge is taken.</returns>
    public Task<bool> AddAsync(User user, AuditEntry entry) => ChangeAsync(entry, connection => connection.ExecuteAsync(
        "INSERT INTO users VALUES (@Name, @role, @PasswordHash, @BadgeHash, @Disabled) ON CONFLICT DO NOTHING", Columns(user)));

    /// <summary>Ends the user's sessions too.</summary>
    /// <returns>False if the badge is taken.</returns>
    public Task<bool> UpdateAsync(User user, AuditEntry entry) => ChangeAsync(entry, async connection =>
    {
        await connection.ExecuteAsync("DELETE FROM sessions WHERE name = @Name", new { user.Name });
        return await connection.ExecuteAsync(
            """
            UPDATE OR IGNORE users SET role = @role, password = @PasswordHash, badge = @BadgeHash, disabled = @Disabled
            WHERE name = @Name
            """,
            Columns(user));
    });

    /// <returns>False if the user was changed since being read, so that what was checked no longer holds.</returns>
    public Task<bool> BeginSessionAsync(string id, User user, Role role, DateTimeOffset expires, AuditEntry entry) =>
        ChangeAsync(entry, async connection =>
        {
            await connection.ExecuteAsync("DELETE FROM sessions WHERE expires < @now", new { now = entry.Time.ToUnixTimeMilliseconds() });
            return await connection.ExecuteAsync(
                """
                INSERT INTO sessions SELECT @id, name, @granted, @expires FROM users
                WHERE name = @Name AND role = @role AND password IS @PasswordHash AND badge IS @BadgeHash AND NOT disabled
                """,
                new
                {
                    id,
                    granted = role.Name(),
                    expires = expires.ToUnixTimeMilliseconds(),
                    user.Name,
                    role = user.Role.Name(),
                    user.PasswordHash,
                    user.BadgeHash,
                });
        });

    public Task EndSessionAsync(string id, AuditEntry entry) =>
        ChangeAsync(entry, connection => connection.ExecuteAsync("DELETE FROM sessions WHERE id = @id", new { id }));

    public Task<Person?> SessionAsync(string id, DateTimeOffset now) =>
        PersonAsync("SELECT name, role FROM sessions WHERE id = @id AND expires > @now", new { id, now = now.ToUnixTimeMilliseconds() });

    public Task<IReadOnlyList<Token>> TokensAsync() => folder.UseAsync<IReadOnlyList<Token>>(async connection =>
    [
        .. from row in await connection.QueryAsync<(string Name, string Role, long Created, bool Revoked)>(
            "SELECT name, role, created, revoked FROM tokens ORDER BY name")
           select new Token(row.Name, Names.Parse<Role>(row.Role), DateTimeOffset.FromUnixTimeMilliseconds(row.Created), row.Revoked),
    ]);

    /// <returns>False if the name is taken.</returns>
    public Task<bool> AddAsync(Token token, string sha256, AuditEntry entry) => ChangeAsync(entry, connection => connection.ExecuteAsync(
        "INSERT INTO tokens VALUES (@Name, @role, @sha256, @created, false) ON CONFLICT DO NOTHING",
        new { token.Name, role = token.Role.Name(), sha256, created = token.Created.ToUnixTimeMilliseconds() }));

    /// <returns>False if there is no such token in use.</returns>
    public Task<bool> RevokeAsync(string name, AuditEntry entry) => ChangeAsync(
        entry, connection => connection.ExecuteAsync("UPDATE tokens SET revoked = true WHERE name = @name AND NOT revoked", new { name }));

    public Task<Person?> BearerAsync(string sha256) =>
        PersonAsync("SELECT name, role FROM tokens WHERE sha256 = @sha256 AND NOT revoked", new { sha256 });

    private static object Columns(User user) =>
        new { user.Name, role = user.Role.Name(), user.PasswordHash, user.BadgeHash, user.Disabled };

    private Task<IReadOnlyList<User>> UsersAsync(string where, string? value) => folder.UseAsync<IReadOnlyList<User>>(async connection =>
    [
        .. from row in await connection.QueryAsync<(string Name, string Role, string? Password, string? Badge, bool Disabled)>(
            $"SELECT name, role, password, badge, disabled FROM users WHERE {where} ORDER BY name", new { value })
           select new User(row.Name, Names.Parse<Role>(row.Role), row.Password, row.Badge, row.Disabled),
    ]);

    private Task<Person?> PersonAsync(string sql, object parameters) => folder.UseAsync(async connection =>
        await connection.QuerySingleOrDefaultAsync<(string? Name, string Role)>(sql, parameters) is ({ } name, var role)
            ? new Person(name, Names.Parse<Role>(role))
            : null);

    /// <param name="change">Gives the number of rows that it changed. With none, nothing is committed.</param>
    private Task<bool> ChangeAsync(AuditEntry entry, Func<SqliteConnection, Task<int>> change) => folder.UseAsync(async connection =>
    {
        await using var transaction = connection.BeginTransaction(deferred: false);
        if (await change(connection) == 0)
        {
            return false;
        }

        await AuditLog.AddAsync(connection, entry);
        await transaction.CommitAsync();
        return true;
    });
}
