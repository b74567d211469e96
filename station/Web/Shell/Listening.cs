using System.Net;
using System.Net.NetworkInformation;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Microsoft.AspNetCore.Http;
using Station.Domain;

namespace Station.Web;

/// <summary>Where the site listens, and the names by which it may be asked for.</summary>
internal sealed record Listening(IReadOnlyList<BindingAddress> Addresses, IReadOnlyList<string> OtherHosts, X509Certificate2? Certificate)
{
    public const string UsualUrl = "http://127.0.0.1:5080";

    private static readonly string[] LoopbackHosts = ["localhost", "127.0.0.1", "[::1]"];

    public bool IsLoopback => Addresses.All(IsOnLoopback);

    /// <summary>Whether passwords and cookies could cross a network unencrypted.</summary>
    public bool IsExposed => Addresses.Any(address => address.Scheme == Uri.UriSchemeHttp && !IsOnLoopback(address));

    /// <summary>A request for any other host is refused. That keeps out a web page whose name is made to resolve to this machine.</summary>
    public IReadOnlyList<string> Hosts =>
    [
        .. LoopbackHosts.Concat(OtherHosts)
            .Concat(Addresses.Select(address => address.Host).Where(host => !IsEveryAddress(host)))
            .Concat(IsLoopback ? [] : OwnHosts())
            .Distinct(),
    ];

    /// <param name="urls">Separated by semicolons.</param>
    /// <param name="certificate">A PKCS #12 file, or a PEM file that holds the key too unless <paramref name="key"/> names it.</param>
    public static Listening Read(string urls, IReadOnlyList<string> hosts, string? certificate, string? key, string? password)
    {
        List<BindingAddress> addresses = [.. urls.Split(';', StringSplitOptions.TrimEntries).Select(Address)];
        if (addresses.Exists(address => address.Scheme == Uri.UriSchemeHttps) != certificate is not null)
        {
            throw new BadInputException(certificate is null
                ? "An https address needs a certificate. Name its file with --certificate."
                : "--certificate is for an https address. Give one with --urls.");
        }

        return hosts.FirstOrDefault(host => Uri.CheckHostName(host) == UriHostNameType.Unknown || IsEveryAddress(host)) is { } odd
            ? throw new BadInputException($"--host takes one name with no port, such as eol-1.example, and '{odd}' is not one.")
            : new(addresses, hosts, certificate is null ? null : Load(certificate, key, password));
    }

    private static BindingAddress Address(string url)
    {
        var named = url.Replace("://*", "://0.0.0.0", StringComparison.Ordinal).Replace("://+", "://0.0.0.0", StringComparison.Ordinal);
        if (!Uri.TryCreate(named, UriKind.Absolute, out var parsed) || parsed is not { Scheme: "http" or "https", PathAndQuery: "/" })
        {
            throw new BadInputException($"'{url}' is not an address to listen on. Write it like {UsualUrl}.");
        }

        // Given a name, the server would listen on every address without saying so.
        return parsed.HostNameType == UriHostNameType.Dns && parsed.Host != "localhost"
            ? throw new BadInputException($"'{url}' names a host. Listen on an IP address or on *, and allow the name with --host.")
            : BindingAddress.Parse(
                $"{parsed.Scheme}://{(parsed is { Host: "localhost", Port: 0 } ? "127.0.0.1" : parsed.Host)}:{parsed.Port}");
    }

    private static X509Certificate2 Load(string path, string? key, string? password)
    {
        try
        {
            if (!File.ReadAllText(path).Contains("-----BEGIN", StringComparison.Ordinal))
            {
                return X509CertificateLoader.LoadPkcs12FromFile(path, password);
            }

            using var pem = password is null
                ? X509Certificate2.CreateFromPemFile(path, key)
                : X509Certificate2.CreateFromEncryptedPemFile(path, password, key);

            // Windows serves only a key that came out of PKCS #12.
            return X509CertificateLoader.LoadPkcs12(pem.Export(X509ContentType.Pkcs12), null);
        }
        catch (Exception exception)
            when (exception is CryptographicException or IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new BadInputException($"The certificate {path} cannot be used: {exception.Message}", exception);
        }
    }

    private static bool IsOnLoopback(BindingAddress address) =>
        address.Host == "localhost" || (IPAddress.TryParse(address.Host, out var ip) && IPAddress.IsLoopback(ip));

    private static bool IsEveryAddress(string host) => host is "0.0.0.0" or "[::]" or "::";

    private static IEnumerable<string> OwnHosts() => NetworkInterface.GetAllNetworkInterfaces()
        .SelectMany(card => card.GetIPProperties().UnicastAddresses)
        .Select(own => new HostString(new IPAddress(own.Address.GetAddressBytes()).ToString()).ToUriComponent())
        .Append(Environment.MachineName);
}
