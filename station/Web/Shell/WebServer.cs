using System.Security.Cryptography;
using System.Text;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.DataProtection;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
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
    private const int LargestRequest = 16 << 20;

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
        app.Use(RequestGuard.PassAsync);
        app.UseStaticFiles(new StaticFileOptions
        {
            RequestPath = "/assets",
            FileProvider = new EmbeddedFileProvider(typeof(WebServer).Assembly, "Assets"),
            OnPrepareResponse = file => file.Context.Response.Headers.CacheControl = "no-cache",
        });
        app.UseRequestLocalization(Languages.Offer);
        app.UseRouting();
        app.UseAuthentication();
        app.UseAuthorization();
        app.UseAntiforgery();

        app.MapLanguages();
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

    /// <summary>Leaves signals to the program, which switches its units off before it stops serving.</summary>
    private sealed class OwnersLifetime : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
