using Microsoft.AspNetCore.Antiforgery;
using Microsoft.AspNetCore.Http;
using Station.Domain;

namespace Station.Web;

/// <summary>Stands before every route: it refuses other sites' requests, and turns a foreseen failure into a clear answer.</summary>
internal static class RequestGuard
{
    // Nothing loads from another host, and no script runs that is not one of our files.
    private const string ContentPolicy =
        "default-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data:; base-uri 'self'; form-action 'self'; "
        + "frame-ancestors 'none'";

    public static async Task PassAsync(HttpContext http, RequestDelegate next)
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
}
