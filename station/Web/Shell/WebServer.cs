using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using Microsoft.AspNetCore.Antiforgery;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.DataProtection;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Localization;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.FileProviders;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Station.Domain;
using Station.Web.Shell;

namespace Station.Web;

/// <summary>
/// Puts the site together. It reads no settings from files or the environment, so nothing else can widen where it listens.
/// </summary>
internal static class WebServer
{
    private const string LanguageCookie = "station-language";
    private const int LargestRequest = 16 << 20;

    // Nothing loads from another host, and no script runs that is not one of our files.
    private const string ContentPolicy =
        "default-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data:; base-uri 'self'; form-action 'self'; "
        + "frame-ancestors 'none'";

    /// <param name="register">Adds what pages need from projects that this one may not use.</param>
    public static async Task<WebApplication> StartAsync(Site site, Listening listening, Action<IServiceCollection>? register = null)
    {
        var builder = WebApplication.CreateEmptyBuilder(
            new() { ContentRootPath = AppContext.BaseDirectory, EnvironmentName = Environments.Production });
        builder.WebHost.UseKestrelCore().UseKestrelHttpsConfiguration()
            .UseUrls([.. listening.Addresses.Select(address => address.ToString())])
            .ConfigureKestrel(kestrel =>
            {
                kestrel.AddServerHeader = false;
                kestrel.Limits.MaxRequestBodySize = LargestRequest;
                kestrel.ConfigureHttpsDefaults(https => https.ServerCertificate = listening.Certificate);
            });
        builder.Logging.SetMinimumLevel(LogLevel.Warning)
            .AddFilter("Microsoft.Extensions.Hosting", LogLevel.None)
            .AddFilter("Microsoft.AspNetCore.Antiforgery", LogLevel.None)
            .AddFilter("Microsoft.AspNetCore.DataProtection", LogLevel.Error);
        AddServices(builder.Services, site, listening);
        register?.Invoke(builder.Services);

        var app = builder.Build();
        app.UseHostFiltering();
        app.UseStatusCodePages("text/plain", "There is nothing for that request here ({0}).");
        app.Use(GuardAsync);
        app.UseStaticFiles(new StaticFileOptions
        {
            RequestPath = "/assets",
            FileProvider = new EmbeddedFileProvider(typeof(WebServer).Assembly, "Assets"),
            OnPrepareResponse = file => file.Context.Response.Headers.CacheControl = "no-cache",
        });
        app.UseRequestLocalization(Languages);
        app.UseRouting();
        app.UseAuthentication();
        app.UseAuthorization();
        app.UseAntiforgery();

        app.MapGet("/language/{language}", ChooseLanguage).AllowAnonymous().ExcludeFromDescription();
        app.MapSignIn();
        app.MapOperatorFiles();
        app.MapQuality();
        app.MapApi();
        app.MapRazorComponents<App>().AddInteractiveServerRenderMode(server => server.ContentSecurityFrameAncestorsPolicy = "'none'");
        try
        {
            await app.StartAsync();
            return app;
        }
        catch (Exception exception) when (exception is IOException or System.Net.Sockets.SocketException)
        {
            await app.DisposeAsync();
            throw new StationFaultException($"Cannot listen there: {exception.Message} Choose another address with --urls.", exception);
        }
    }

    private static void AddServices(IServiceCollection services, Site site, Listening listening)
    {
        // Browsers share cookies between the ports of one host, so two stations on one machine need names of their own.
        var name = $"station-{Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(Path.GetFullPath(site.Data.Path))))[..8]}";
        services.AddSingleton(site).AddSingleton(listening).AddSingleton<IHostLifetime, OwnersLifetime>();
        services.AddHostFiltering(filter => (filter.AllowedHosts, filter.AllowEmptyHosts) = ([.. listening.Hosts], false));
        services.AddDataProtection().SetApplicationName(name).PersistKeysToFileSystem(PrivateFolder(Path.Combine(site.Data.Path, "keys")));
        services.AddAntiforgery(forms => forms.Cookie.SecurePolicy = CookieSecurePolicy.SameAsRequest);
        services.AddAccess(site, name);
        services.AddOperator(site);
        services.AddApi();
        services.AddRouting().AddRazorComponents().AddInteractiveServerComponents(circuits => circuits.DisconnectedCircuitMaxRetained = 0);
    }

    private static DirectoryInfo PrivateFolder(string path) => OperatingSystem.IsWindows()
        ? Directory.CreateDirectory(path)
        : Directory.CreateDirectory(path, UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute);

    private static async Task GuardAsync(HttpContext http, RequestDelegate next)
    {
        var (request, headers) = (http.Request, http.Response.Headers);
        (headers.ContentSecurityPolicy, headers.XContentTypeOptions, headers.CacheControl) = (ContentPolicy, "nosniff", "no-store");
        headers["Referrer-Policy"] = "same-origin";

        // A WebSocket is not held to the same-origin policy, and another port of this host counts as the same site for cookies.
        if (request.Headers.Origin is [var origin] && origin != $"http://{request.Host}" && origin != $"https://{request.Host}")
        {
            await Results.Problem("Requests from other sites are refused.", statusCode: StatusCodes.Status403Forbidden).ExecuteAsync(http);
            return;
        }

        try
        {
            await next(http);
        }
        catch (BadHttpRequestException exception) when (exception.InnerException is AntiforgeryValidationException)
        {
            // The form was drawn for someone who has since signed out. It did nothing, and a fresh one will work.
            http.Response.Redirect("/sign-in");
        }
        catch (Exception exception)
            when (exception is BadInputException or StationFaultException or BadHttpRequestException && !http.Response.HasStarted)
        {
            var (status, detail) = exception switch
            {
                BadHttpRequestException bad => (bad.StatusCode, $"{bad.Message} {bad.InnerException?.Message}".TrimEnd()),
                BadInputException => (StatusCodes.Status400BadRequest, exception.Message),
                _ => (StatusCodes.Status503ServiceUnavailable, exception.Message),
            };
            await Results.Problem(detail, statusCode: status).ExecuteAsync(http);
        }
    }

    /// <summary>Only the words change. Numbers and dates read the same in both languages.</summary>
    private static void Languages(RequestLocalizationOptions options)
    {
        options.DefaultRequestCulture = new(CultureInfo.InvariantCulture, new CultureInfo(Phrase.EnglishTag));
        options.SupportedCultures = [CultureInfo.InvariantCulture];
        options.AddSupportedUICultures(Phrase.EnglishTag, "zh");
        options.RequestCultureProviders =
            [new CookieRequestCultureProvider { CookieName = LanguageCookie }, new AcceptLanguageHeaderRequestCultureProvider()];
    }

    private static IResult ChooseLanguage(string language, string? back, HttpResponse response)
    {
        response.Cookies.Append(
            LanguageCookie,
            CookieRequestCultureProvider.MakeCookieValue(new(language == Phrase.ChineseTag ? Phrase.ChineseTag : Phrase.EnglishTag)),
            new() { MaxAge = TimeSpan.FromDays(365), HttpOnly = true, SameSite = SameSiteMode.Lax });
        return Results.Redirect(SignInRoutes.Local(back));
    }

    /// <summary>Leaves signals to the program, which switches its units off before it stops serving.</summary>
    private sealed class OwnersLifetime : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
