namespace Station.Db;

internal enum Role
{
    Operator,
    Quality,
    Engineer,
    Admin,
}

/// <param name="PasswordHash">Null for an operator who has only a badge.</param>
internal sealed record User(string Name, Role Role, string? PasswordHash, string? BadgeHash, bool Disabled);

internal sealed record Token(string Name, Role Role, DateTimeOffset Created, bool Revoked);

/// <summary>Whoever is making a request, with the role that they signed in for.</summary>
internal sealed record Person(string Name, Role Role);
