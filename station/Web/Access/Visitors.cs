using System.Net;
using System.Security.Claims;
using Microsoft.AspNetCore.Http;
using Station.Db;
using Station.Domain;

namespace Station.Web;

/// <summary>Tells who is behind a request or an open page. It asks the store each time, so a change to a user acts at once.</summary>
internal sealed class Visitors(Site site, Listening listening, Door door)
{
    public const string SessionClaim = "session", AddressClaim = "address";

    /// <summary>Whoever uses a simulated station that has no users, from the machine itself.</summary>
    public static Person Guest { get; } = new("guest", Role.Engineer);

    public static ClaimsPrincipal Principal(Person person, string scheme, IPAddress address, string? session = null) => new(
        new ClaimsIdentity(
            [
                new(ClaimTypes.Name, person.Name), new(ClaimTypes.Role, person.Role.Name()), new(AddressClaim, address.ToString()),
                .. session is null ? Array.Empty<Claim>() : [new(SessionClaim, session)],
            ],
            scheme));

    /// <summary>A name given with --host means that a proxy may bring in people from elsewhere.</summary>
    public static bool MayBeOpen(Site site, Listening listening) => site.Simulated && listening is { IsLoopback: true, OtherHosts: [] };

    /// <summary>The person as they were when the request came.</summary>
    public static Person? Of(ClaimsPrincipal principal) =>
        principal.FindFirstValue(ClaimTypes.Role) is { } role ? new(principal.Identity!.Name!, Names.Parse<Role>(role)) : null;

    public static IPAddress AddressOf(HttpContext http) => http.Connection.RemoteIpAddress switch
    {
        { IsIPv4MappedToIPv6: true } mapped => mapped.MapToIPv4(),
        var address => address ?? IPAddress.None,
    };

    public static IPAddress AddressOf(ClaimsPrincipal principal) => IPAddress.Parse(principal.FindFirstValue(AddressClaim)!);

    /// <summary>The person as they are now, or null if their session has ended.</summary>
    public async Task<Person?> NowAsync(ClaimsPrincipal principal) =>
        principal.FindFirstValue(SessionClaim) is { } session ? await door.SessionAsync(session)
        : await IsOpenAsync() ? Guest
        : null;

    /// <summary>The store is asked too, since real runs may be imported into a folder that was empty at the start.</summary>
    public async Task<bool> IsOpenAsync() =>
        MayBeOpen(site, listening)
        && !await new AccessStore(site.Data).HasUsersAsync()
        && await site.Data.UseAsync(connection => new RunReader(site.Data, connection).IsSimulatedAsync()) != false;
}
