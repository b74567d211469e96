using System.Text;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Station.Db;
using Station.Domain;
using Station.Reports;

namespace Station.Web;

/// <summary>The files that the quality and unit pages offer. Each takes the same terms as its page.</summary>
internal static class QualityRoutes
{
    private const string Pdf = "application/pdf";

    public static void MapQuality(this IEndpointRouteBuilder app)
    {
        var quality = app.MapGroup("/quality/files").RequireAuthorization(May.Analyse).ExcludeFromDescription();
        quality.MapGet("/report.pdf", (HttpRequest request, Site site, QualitySetup setup) =>
            MakeAsync(request, site, setup, "yield-report.pdf", Pdf, YieldReport.WriteAsync));
        foreach (var topic in Address.Pages)
        {
            quality.MapGet($"/{topic.Name()}.pdf", (HttpRequest request, Site site, QualitySetup setup) => MakeAsync(
                request, site, setup, $"{topic.Name()}.pdf", Pdf,
                async (inquiry, file) => await YieldReport.WriteAsync(inquiry, await inquiry.AnswerAsync(topic), [], file)));
        }

        foreach (var format in Enum.GetValues<FileFormat>())
        {
            var (extension, type) = Exporter.DownloadOf(format);
            quality.MapGet($"/runs/{format.Name()}", (HttpRequest request, Site site, QualitySetup setup) =>
                ExportAsync(request, site, setup, format));
            if (format.IsTable())
            {
                quality.MapGet($"/recall.{extension}", (HttpRequest request, Site site, QualitySetup setup) => MakeAsync(
                    request, site, setup, $"recall.{extension}", type,
                    (inquiry, file) => RecallAnswer.WriteAsync(inquiry, file, TableWriter.FormatOf($".{extension}"))));
            }
        }

        var unit = app.MapGroup("/unit-files").RequireAuthorization(May.Watch).ExcludeFromDescription();
        unit.MapGet($"/{Topic.Certificate.Name()}", CertificateAsync);
        unit.MapGet($"/{Topic.Trace.Name()}", TraceAsync);
        unit.MapGet($"/{Topic.Kept.Name()}", KeptAsync);
    }

    /// <summary>Made whole before any of it is sent, so that a mistake in the terms is answered as one.</summary>
    private static async Task<IResult> MakeAsync(
        HttpRequest request, Site site, QualitySetup setup, string name, string type, Func<Inquiry, Stream, Task> write)
    {
        using var records = await Records.OpenAsync(site.Store);
        using var file = new MemoryStream();
        await write(Address.Of(request).Ask(records, setup), file);
        return Results.File(file.ToArray(), type, name);
    }

    private static async Task ExportAsync(HttpRequest request, Site site, QualitySetup setup, FileFormat format)
    {
        using var records = await Records.OpenAsync(site.Store);
        var (filter, http) = (Address.Of(request).Ask(records, setup).Terms.Filter, request.HttpContext);
        var (extension, type) = Exporter.DownloadOf(format);
        await Results.Stream(
            body => Exporter.WriteAsync(records, filter, format, body, full: true, http.RequestAborted), type,
            format.IsTable() ? $"runs.{extension}" : $"runs-{format.Name()}.{extension}").ExecuteAsync(http);
    }

    /// <summary>Of that run, with the history up to it.</summary>
    private static async Task<IResult> CertificateAsync(string serial, Guid run, Site site)
    {
        using var records = await Records.OpenAsync(site.Store);
        var runs = (await records.RunsOfAsync(serial, new(TimeZoneInfo.Local))).ToList();
        if (runs[..(runs.FindIndex(each => each.Id == run) + 1)] is not [.., { Ended: not null }] upToRun)
        {
            return Results.NotFound();
        }

        using var file = new MemoryStream();
        UnitReport.Write(upToRun, file);
        return Results.File(file.ToArray(), Pdf, OutputFile.NameOf(serial, run, "pdf"));
    }

    private static async Task<IResult> TraceAsync(string serial, Guid run, Site site)
    {
        using var records = await Records.OpenAsync(site.Store);
        return await records.TraceOfAsync(run) is { } trace
            ? Results.File(Encoding.UTF8.GetBytes(trace), "text/plain; charset=utf-8", OutputFile.NameOf(serial, run, "trace"))
            : Results.NotFound();
    }

    private static async Task<IResult> KeptAsync(string serial, Guid run, string name, Site site)
    {
        using var records = await Records.OpenAsync(site.Store);
        var all = await records.AskAsync(() => records.Traceability.KeptOfAsync(serial));
        return all.FirstOrDefault(each => each.Run == run && each.Name == name) is { } kept
            ? Results.File(kept.Bytes, "application/octet-stream", OutputFile.NameOf($"{serial}_{name}", run, "bin"))
            : Results.NotFound();
    }
}
