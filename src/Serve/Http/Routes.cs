using Cohilp.Serve.Jobs;
using Cohilp.Serve.Markets;
using Cohilp.Serve.Scenarios;
using Cohilp.Serve.Storage;
using Cohilp.Serve.Views;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.Routing;
using Microsoft.AspNetCore.StaticFiles;

namespace Cohilp.Serve.Http;

/// <summary>All that the page can ask. These routes are the page's own, and may change with it.</summary>
internal sealed class Routes(Shelf shelf, MapServerOptions options, CancellationToken stopping)
{
    private static readonly FileExtensionContentTypeProvider ContentTypes = new();

    private readonly Solves _solves = new();

    public void AddTo(IEndpointRouteBuilder app)
    {
        app.MapGet("/{**name}", PageFile);
        app.MapGet("/api/markets", Offer);
        app.MapPost("/api/markets", () => new { Id = shelf.AddUpload() });
        app.MapDelete("/api/solves/{job:guid}", _solves.Stop);

        var market = app.MapGroup("/api/markets/{id}");
        market.MapGet("", (string id) => MarketView.Of(shelf.Find(id), shelf.Find(id).State(stopping)));
        market.MapGet("/progress", (string id) => new { shelf.Find(id).Progress });
        market.MapGet("/questions", (string id) => shelf.Find(id).Questions());
        market.MapPatch("/settings", (string id, Dictionary<string, string?> changes) => shelf.Find(id).Set(changes));
        market.MapPut("/files", Upload);
        market.MapGet("/scenarios", (string id) =>
            shelf.Find(id).Scenarios.All() is var (scenarios, faults) ? new { scenarios, faults } : null
        );
        market.MapPost("/scenarios", (string id, string name, Scenario scenario) =>
            shelf.Find(id).Scenarios.Add(name, scenario)
        );
        market.MapDelete("/scenarios/{saved:guid}", (string id, Guid saved) => shelf.Find(id).Scenarios.Remove(saved));

        var reading = market.MapGroup("/{revision}");
        reading.MapPost("/outcome", (HttpContext context, Scenario scenario) =>
            ScoringOf(context).Quickly(scenario).Outcome()
        );
        reading.MapPost("/areas", (HttpContext context, string store, Scenario scenario) =>
            ScoringOf(context).Quickly(scenario).Areas(store)
        );
        reading.MapPost("/purchases", (HttpContext context, int customer, Scenario scenario) =>
            ScoringOf(context).Quickly(scenario).Purchases(customer)
        );
        reading.MapPost("/gains", Gains);
        reading.MapPost("/export/{extension}", Export);
        reading.MapPost("/solve", Solve);
    }

    private static IResult PageFile(string? name)
    {
        name ??= "index.html";
        return Embedded.Open($"page/{name}") is { } content && ContentTypes.TryGetContentType(name, out var type)
            ? Results.Stream(content, type)
            : Results.NotFound();
    }

    private object Offer() =>
        new
        {
            shelf.Given,
            Shelf.Examples,
            Uploads = shelf.Uploads(),
            options.Tiles,
            options.TileCredit,
            Shelf.LargestUpload,
        };

    private Scoring ScoringOf(HttpContext context) =>
        new(
            shelf.Find($"{context.GetRouteValue("id")}"),
            $"{context.GetRouteValue("revision")}",
            context.RequestAborted
        );

    private void Upload(HttpContext context, string id, string name)
    {
        context.Features.GetRequiredFeature<IHttpMaxRequestBodySizeFeature>().MaxRequestBodySize = Shelf.LargestUpload;

        // Files are written whole by code that does not wait asynchronously.
        context.Features.GetRequiredFeature<IHttpBodyControlFeature>().AllowSynchronousIO = true;
        shelf.Upload(
            id,
            name,
            context.Request.ContentLength ?? throw new InputException("an upload must state its length"),
            context.Request.Body
        );
    }

    private double?[] Gains(HttpContext context, Scenario scenario)
    {
        var scoring = ScoringOf(context);
        var (details, result) = scoring.InFull(scenario);
        return new ScenarioView(scoring.Reading, details, result).Gains(context.RequestAborted);
    }

    private IResult Export(HttpContext context, string extension, Scenario scenario)
    {
        var scoring = ScoringOf(context);
        var (details, result) = scoring.InFull(scenario);
        return Results.File(
            Exports.Of(scoring.Reading, new Scored(details.Instance, result), extension),
            fileDownloadName: $"plan.{extension}"
        );
    }

    private async Task Solve(HttpContext context, SolveRequest request)
    {
        using var ended = CancellationTokenSource.CreateLinkedTokenSource(context.RequestAborted, stopping);
        context.Response.ContentType = "application/x-ndjson";
        await foreach (var line in _solves.Run(ScoringOf(context), request, ended.Token))
        {
            await Faults.SendLine(context, line);
        }
    }
}
