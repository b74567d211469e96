using System.ComponentModel;
using System.Security.Claims;
using System.Text.Encodings.Web;
using System.Text.Json.Serialization;
using System.Text.Unicode;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;
using Station.Db;
using Station.Domain;
using Station.Executive;
using static Microsoft.AspNetCore.Http.StatusCodes;

namespace Station.Web;

/// <summary>The API for a factory's MES. Records are the same JSON that the commands print.</summary>
internal static class ApiRoutes
{
    private const int UsualPage = 100, LargestPage = 1000;

    public static void AddApi(this IServiceCollection services)
    {
        services.ConfigureHttpJsonOptions(json =>
        {
            var (ours, theirs) = (RecordJson.Options, json.SerializerOptions);
            (theirs.PropertyNamingPolicy, theirs.NumberHandling) = (ours.PropertyNamingPolicy, JsonNumberHandling.Strict);
            theirs.UnmappedMemberHandling = JsonUnmappedMemberHandling.Disallow;

            // Unlike the commands' encoder, this one escapes whatever a browser could take for markup.
            theirs.Encoder = JavaScriptEncoder.Create(UnicodeRanges.All);
            ours.Converters.ToList().ForEach(theirs.Converters.Add);
        });
        services.Configure<RouteHandlerOptions>(routes => routes.ThrowOnBadRequest = true);
        services.AddOpenApi(ApiDocument.Describe);
    }

    public static void MapApi(this IEndpointRouteBuilder app)
    {
        app.MapOpenApi("/api/openapi.json").AllowAnonymous();
        var api = app.MapGroup("/api").WithTags("Station");
        api.MapGet("/health", HealthAsync).AllowAnonymous().ProducesProblem(Status503ServiceUnavailable)
            .WithSummary("'ok', or 'degraded' with a safety lock or a concern, such as a low disk. 503 if the records cannot be read.");
        api.MapGet("/status", (Site site) => StationStatus.OfAsync(site)).RequireAuthorization(May.Watch)
            .WithSummary("The station, its shift and each socket, as the operator's page shows them.");
        api.MapGet("/units/{**serial}", UnitAsync).RequireAuthorization(May.Watch).ProducesProblem(Status404NotFound)
            .WithSummary("A unit's runs and repair notes, oldest first.");
        api.MapGet("/runs", RunsAsync).RequireAuthorization(May.Analyse).ProducesProblem(Status400BadRequest)
            .WithSummary("The runs that have ended since a cursor, in the order that they ended. Each comes once.");
        api.MapGet("/runs/{id:guid}", RunAsync).RequireAuthorization(May.Watch).ProducesProblem(Status404NotFound)
            .WithSummary("One run. Its verdict is 'running' until it ends.");
        api.MapPost("/runs", StartAsync).RequireAuthorization(May.Test)
            .ProducesProblem(Status400BadRequest).ProducesProblem(Status409Conflict).ProducesProblem(Status503ServiceUnavailable)
            .WithSummary("Starts a run, as a scan does. It answers once the run has begun, with the record so far.");
    }

    private static async Task<Health> HealthAsync(Site site)
    {
        try
        {
            using var records = await Records.OpenAsync(site.Store);
            var isLocked = site.Board?.All.Any(tile => tile.Condition.SafetyLock is not null) == true;
            List<ConcernKind> concerns = [.. site.Caretaker?.Status.Concerns.Select(concern => concern.Kind) ?? []];
            return new(isLocked || concerns is not [] ? "degraded" : "ok", concerns);
        }
        catch (Exception exception) when (exception is StationFaultException or BadInputException)
        {
            // Anyone may ask, so the cause and its paths stay out of the answer.
            throw new StationFaultException("The records cannot be read.", exception);
        }
    }

    private static async Task<Results<Ok<UnitRuns>, ProblemHttpResult>> UnitAsync(string serial, Site site)
    {
        serial = Address.SerialIn(serial);
        using var records = await Records.OpenAsync(site.Store);
        var repairs = await records.AskAsync(() => records.Repairs.OfSerialAsync(serial));
        return await records.RunsOfAsync(serial, new(TimeZoneInfo.Local)) is { Count: > 0 } runs
            ? TypedResults.Ok(new UnitRuns(serial, runs, repairs))
            : Problem(Status404NotFound, $"There is no run of {Printable.Quote(serial)}.");
    }

    private static async Task<RunPage> RunsAsync(
        Site site,
        [Description("The cursor of the last answer. Leave it out to begin at the oldest run.")] string? cursor,
        [Description("The most runs to give, up to 1000. The default is 100.")] int? limit)
    {
        var count = limit is < 1 or > LargestPage
            ? throw new BadInputException($"The limit is from 1 to {LargestPage}.")
            : limit ?? UsualPage;
        Guid? after = string.IsNullOrEmpty(cursor) ? null : Guid.TryParse(cursor, out var id) ? id : Guid.Empty;
        var runs = await new RunFeed(site.Store).AfterAsync(after, count + 1) ?? throw new BadInputException(
            "These records do not hold that cursor. If they were restored from a backup, begin again with none.");
        List<RunRecord> page = [.. runs.Take(count)];
        return new(page, $"{page.LastOrDefault()?.Id ?? after}", runs.Count > count);
    }

    private static async Task<Results<Ok<RunRecord>, ProblemHttpResult>> RunAsync(Guid id, Site site) =>
        await new RunFeed(site.Store).OneAsync(id) is { } run
            ? TypedResults.Ok(run)
            : Problem(Status404NotFound, $"There is no run {id}.");

    private static async Task<Results<Accepted<RunRecord>, ProblemHttpResult>> StartAsync(RunOrder order, ClaimsPrincipal bearer, Site site)
    {
        if (site.Board is not { Line.Sockets: var sockets } board)
        {
            return Problem(Status409Conflict, "This station was started without a sequence, so it has no sockets.");
        }

        var socket = (order.Socket ?? (sockets is [var only] ? only : null)) is { } named && sockets.Contains(named)
            ? named
            : throw new BadInputException($"'socket' must be one of {string.Join(", ", sockets)}.");
        var scan = order.Scan ?? throw new BadInputException("'scan' is missing. Give the unit's label, or its serial.");
        try
        {
            var run = await board.StartAsync(socket, scan, Accounts.Checked(order.Operator ?? bearer.Identity!.Name!), order.Lot);
            return TypedResults.Accepted($"/api/runs/{run.Id}", run);
        }
        catch (Exception exception) when (exception is RuleRefusedException or SocketBusyException)
        {
            var problem = Problem(Status409Conflict, exception.Message);
            problem.ProblemDetails.Extensions["rules"] = (exception as RuleRefusedException)?.Breaches.Select(each => each.Rule) ?? [];
            return problem;
        }
    }

    private static ProblemHttpResult Problem(int status, string detail) => TypedResults.Problem(detail, statusCode: status);
}

internal sealed record Health(string Status, IReadOnlyList<ConcernKind> Concerns);

internal sealed record UnitRuns(string Serial, IReadOnlyList<RunRecord> Runs, IReadOnlyList<RepairNote> Repairs);

/// <param name="More">Whether further runs are waiting already.</param>
internal sealed record RunPage(IReadOnlyList<RunRecord> Runs, string Cursor, bool More);

/// <param name="Socket">May be left out where there is only one.</param>
/// <param name="Operator">The token's name, if left out.</param>
internal sealed record RunOrder(string? Scan, string? Socket = null, string? Lot = null, string? Operator = null);
