using System.Security.Claims;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Routing;
using Station.Db;
using Station.Domain;

namespace Station.Web;

/// <summary>Where the sign-in forms are posted. Each takes a form, so each demands the anti-forgery token.</summary>
internal static class SignInRoutes
{
    public static void MapSignIn(this IEndpointRouteBuilder app)
    {
        var session = app.MapGroup("/session").AllowAnonymous().ExcludeFromDescription();
        session.MapPost("/password", (IFormCollection form, HttpContext http, Door door) => EnterAsync(
            http, door, byBadge: false, () => door.CheckPasswordAsync($"{form["name"]}", $"{form["password"]}", Visitors.AddressOf(http))));
        session.MapPost("/badge", (IFormCollection form, HttpContext http, Door door) =>
            EnterAsync(http, door, byBadge: true, () => door.CheckBadgeAsync($"{form["badge"]}", Visitors.AddressOf(http))));
        session.MapPost("/end", async (IFormCollection _, HttpContext http, Door door) =>
        {
            await LeaveAsync(http, door);
            await http.SignOutAsync(Authentication.Cookie);
            return Results.Redirect("/sign-in");
        });
    }

    /// <summary>An address to go back to, provided that it is one of ours.</summary>
    public static string Local(string? back) =>
        back is ['/', ..] && back.All(char.IsAscii) && RedirectHttpResult.IsLocalUrl(back) ? back : "/";

    private static async Task<IResult> EnterAsync(HttpContext http, Door door, bool byBadge, Func<Task<User>> check)
    {
        var back = Local(http.Request.Form["back"]);
        try
        {
            var user = await check();
            await LeaveAsync(http, door);
            var session = await door.BeginSessionAsync(user, byBadge, Visitors.AddressOf(http));
            await http.SignInAsync(
                Authentication.Cookie, new(new ClaimsIdentity([new(Visitors.SessionClaim, session)], Authentication.Cookie)));
            return Results.Redirect(back);
        }
        catch (DeniedException denied)
        {
            return Results.Redirect($"/sign-in?denied={denied.Denial.Name()}&back={Uri.EscapeDataString(back)}");
        }
    }

    private static Task LeaveAsync(HttpContext http, Door door) => http.User.FindFirstValue(Visitors.SessionClaim) is { } session
        ? door.EndSessionAsync(session, http.User.Identity!.Name!)
        : Task.CompletedTask;
}
