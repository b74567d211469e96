using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.AspNetCore.StaticFiles;
using Microsoft.Extensions.DependencyInjection;

namespace Station.Web;

internal static class OperatorRoutes
{
    public static void AddOperator(this IServiceCollection services, Site site)
    {
        if (site.Board is { } board)
        {
            services.AddSingleton(board).AddSingleton(new Scanner(board, site.Clock)).AddScoped<Seat>();
        }
    }

    /// <summary>Serves the picture of the question that a socket is asking. A request never names a file.</summary>
    public static void MapOperatorFiles(this IEndpointRouteBuilder app) => app.MapGet("/prompts/picture", (string socket, Site site) =>
            site.Board?.Tiles[socket].Question?.Prompt.Picture is { } path
            && File.Exists(path)
            && new FileExtensionContentTypeProvider().TryGetContentType(path, out var type)
            && type.StartsWith("image/", StringComparison.Ordinal)
                ? Results.File(Path.GetFullPath(path), type)
                : Results.NotFound())
        .RequireAuthorization(May.Watch)
        .ExcludeFromDescription();
}
