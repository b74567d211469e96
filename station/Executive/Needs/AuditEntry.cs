namespace Station.Executive;

/// <summary>Who did what, for the things that an auditor asks about.</summary>
internal sealed record AuditEntry(DateTimeOffset Time, string Station, string Actor, AuditAction Action, string Detail);

internal enum AuditAction
{
    SignIn,
    SignInRefused,
    SignOut,
    UserChanged,
    TokenChanged,
    Override,
    SocketUnlocked,
    SocketServiced,
    Restored,
}
