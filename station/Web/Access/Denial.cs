namespace Station.Web;

internal enum Denial
{
    WrongPassword,
    UnknownBadge,
    BadgeFromAfar,
    TooManyTries,
}

internal sealed class DeniedException(Denial denial) : Exception(Explain(denial).English)
{
    public Denial Denial { get; } = denial;

    public static Phrase Explain(Denial denial) => denial switch
    {
        Denial.WrongPassword => new("The name or the password is wrong.", "用户名或密码错误。"),
        Denial.UnknownBadge => new("That badge is not known. Scan your badge to sign in.", "无法识别该工牌。请扫描工牌登录。"),
        Denial.BadgeFromAfar => new("A badge works only at the station itself. Use a password here.", "工牌只能在工位本机使用。请在此处使用密码。"),
        _ => new("Too many wrong tries. Wait five minutes.", "错误次数过多。请等待五分钟。"),
    };
}
