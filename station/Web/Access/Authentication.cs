using System.Security.Claims;
using System.Text.Encodings.Web;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Authentication.Cookies;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Options;
using Station.Db;
using Station.Domain;

namespace Station.Web;

/// <summary>
/// Pages take a cookie and the API a bearer token. Neither takes the other's. A route with no policy of its own needs one too.
/// </summary>
internal static class Authentication
{
    public const string Cookie = CookieAuthenticationDefaults.AuthenticationScheme;

    private const string Either = "either", Bearer = "Bearer", Page = "page";

    public static void AddAccess(this IServiceCollection services, Site site, string cookieName)
    {
        services.AddSingleton(_ => new Door(site.Data, site.Station, site.Clock)).AddSingleton<Visitors>();
        services.AddCascadingAuthenticationState();
        services.AddAuthentication(Either)
            .AddPolicyScheme(Either, null, either =>
                either.ForwardDefaultSelector = http => http.Request.Path.StartsWithSegments("/api") ? Bearer : Page)
            .AddScheme<AuthenticationSchemeOptions, BearerHandler>(Bearer, null)
            .AddScheme<AuthenticationSchemeOptions, PageHandler>(Page, page => page.ForwardChallenge = page.ForwardForbid = Cookie)
            .AddCookie(cookie =>
            {
                (cookie.Cookie.Name, cookie.Cookie.SameSite) = (cookieName, SameSiteMode.Lax);
                (cookie.ExpireTimeSpan, cookie.SlidingExpiration) = (Door.SessionLength, false);
                (cookie.LoginPath, cookie.AccessDeniedPath, cookie.ReturnUrlParameter) = ("/sign-in", "/denied", "back");
            });

        var policies = services.AddAuthorizationBuilder()
            .SetFallbackPolicy(new AuthorizationPolicyBuilder().RequireAuthenticatedUser().Build());
        foreach (var (name, roles) in May.Roles)
        {
            policies.AddPolicy(name, policy => policy.RequireRole(roles.Select(Names.Name)));
        }
    }

    private sealed class PageHandler(
        IOptionsMonitor<AuthenticationSchemeOptions> options, ILoggerFactory logger, UrlEncoder encoder, Visitors visitors, Door door)
        : AuthenticationHandler<AuthenticationSchemeOptions>(options, logger, encoder)
    {
        protected override async Task<AuthenticateResult> HandleAuthenticateAsync()
        {
            var session = (await Context.AuthenticateAsync(Cookie)).Principal?.FindFirstValue(Visitors.SessionClaim);
            return session is not null && await door.SessionAsync(session) is { } person ? As(person, session)
                : await visitors.IsOpenAsync() ? As(Visitors.Guest, id: null)
                : AuthenticateResult.NoResult();

            AuthenticateResult As(Person who, string? id) =>
                AuthenticateResult.Success(new(Visitors.Principal(who, Page, Visitors.AddressOf(Context), id), Page));
        }
    }

    private sealed class BearerHandler(
        IOptionsMonitor<AuthenticationSchemeOptions> options, ILoggerFactory logger, UrlEncoder encoder, Site site)
        : AuthenticationHandler<AuthenticationSchemeOptions>(options, logger, encoder)
    {
        protected override async Task<AuthenticateResult> HandleAuthenticateAsync() =>
            Request.Headers.Authorization.ToString().Split(' ', 2, StringSplitOptions.TrimEntries) is [var scheme, var token]
            && scheme.Equals(Bearer, StringComparison.OrdinalIgnoreCase)
            && await new AccessStore(site.Data).BearerAsync(Secrets.Hash(token)) is { } person
                ? AuthenticateResult.Success(new(Visitors.Principal(person, Bearer, Visitors.AddressOf(Context)), Bearer))
                : AuthenticateResult.NoResult();

        protected override Task HandleChallengeAsync(AuthenticationProperties properties)
        {
            Response.Headers.WWWAuthenticate = Bearer;
            return Results.Problem(
                "Send a token that is not revoked, as 'Authorization: Bearer TOKEN'. `station token add` makes one.",
                statusCode: StatusCodes.Status401Unauthorized).ExecuteAsync(Context);
        }

        protected override Task HandleForbiddenAsync(AuthenticationProperties properties) =>
            Results.Problem("This token's role may not do that.", statusCode: StatusCodes.Status403Forbidden).ExecuteAsync(Context);
    }
}
