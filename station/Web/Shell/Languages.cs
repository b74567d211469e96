using System.Globalization;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Localization;
using Microsoft.AspNetCore.Routing;

namespace Station.Web;

/// <summary>Which language a visitor gets: the one that they chose, or else their browser's.</summary>
internal static class Languages
{
    private const string Cookie = "station-language";

    /// <summary>Only the words change. Numbers and dates read the same in both languages.</summary>
    public static void Offer(RequestLocalizationOptions options)
    {
        options.DefaultRequestCulture = new(CultureInfo.InvariantCulture, new CultureInfo(Phrase.EnglishTag));
        options.SupportedCultures = [CultureInfo.InvariantCulture];
        options.AddSupportedUICultures(Phrase.EnglishTag, "zh");
        options.RequestCultureProviders =
            [new CookieRequestCultureProvider { CookieName = Cookie }, new AcceptLanguageHeaderRequestCultureProvider()];
    }

    public static void MapLanguages(this IEndpointRouteBuilder app) =>
        app.MapGet("/language/{language}", Choose).AllowAnonymous().ExcludeFromDescription();

    private static IResult Choose(string language, string? back, HttpResponse response)
    {
        response.Cookies.Append(
            Cookie,
            CookieRequestCultureProvider.MakeCookieValue(new(language == Phrase.ChineseTag ? Phrase.ChineseTag : Phrase.EnglishTag)),
            new() { MaxAge = TimeSpan.FromDays(365), HttpOnly = true, SameSite = SameSiteMode.Lax });
        return Results.Redirect(SignInRoutes.Local(back));
    }
}
