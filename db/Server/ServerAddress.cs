using System.Text.RegularExpressions;
using System.Web;
using Npgsql;
using Station.Domain;

namespace Station.Db;

/// <summary>Reads a connection as users give it. No message repeats any of it, since a slip can leave the password anywhere.</summary>
internal static partial class ServerAddress
{
    private const string Forms =
        "Write it as \"Host=NAME;Database=NAME;Username=NAME;Password=SECRET\", with quotes around a value that holds a semicolon, "
        + "or as postgresql://USER:SECRET@HOST/DATABASE, with signs in the password percent-encoded.";

    /// <exception cref="BadInputException">It is neither Npgsql's keywords nor a URL.</exception>
    public static NpgsqlConnectionStringBuilder Read(string connection)
    {
        NpgsqlConnectionStringBuilder? settings;
        try
        {
            settings = Url().IsMatch(connection) ? FromUrl(new(connection.Trim())) : new(connection);
        }
        catch (Exception exception) when (exception is ArgumentException or FormatException or KeyNotFoundException or OverflowException)
        {
            settings = null;
        }

        // With a semicolon missing, the password would be part of a name, and names are shown.
        return settings is { Host.Length: > 0 } && !$"{settings.Host}{settings.Database}".Contains('@')
            && !$"{settings.Host}{settings.Database}{settings.Username}{settings.SearchPath}".Contains('=')
            && !Secret().IsMatch($"{settings.Options} {settings.RootCertificate} {settings.SslCertificate} {settings.SslKey}")
            ? settings
            : throw new BadInputException($"The server's connection cannot be read. {Forms}");
    }

    /// <summary>For a message that quotes the command line.</summary>
    public static string WithoutPasswords(string text) => Secret().Replace(text, "${before}***");

    private static NpgsqlConnectionStringBuilder? FromUrl(Uri url)
    {
        var user = url.UserInfo.Split(':', 2).Select(Uri.UnescapeDataString).ToList();
        var settings = new NpgsqlConnectionStringBuilder
        {
            Host = url.IdnHost,
            Port = url.Port < 0 ? NpgsqlConnection.DefaultPort : url.Port,
            Database = Uri.UnescapeDataString(url.AbsolutePath.TrimStart('/')) is { Length: > 0 } database ? database : null,
            Username = user[0] is "" ? null : user[0],
            Password = user.ElementAtOrDefault(1),
        };
        var query = HttpUtility.ParseQueryString(url.Query);
        foreach (var key in query.AllKeys)
        {
            settings[key ?? ""] = key is "sslmode" ? query[key]?.Replace("-", "", StringComparison.Ordinal) : query[key];
        }

        return url.Fragment is "" ? settings : null;
    }

    [GeneratedRegex(@"^\s*postgres(ql)?://", RegexOptions.IgnoreCase)]
    private static partial Regex Url();

    [GeneratedRegex(@"(?<before>(password|pwd|psw)\s*=|postgres(ql)?://).*", RegexOptions.IgnoreCase)]
    private static partial Regex Secret();
}
