using Cohilp.Cli.Serve.Jobs;
using Cohilp.Cli.Serve.Markets;
using Cohilp.Cli.Serve.Scenarios;
using Cohilp.Cli.Serve.Storage;
using Cohilp.Cli.Serve.Views;
using Cohilp.Experiments.Reports.Html;
using Cohilp.Model;
using Cohilp.Model.Support;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.Routing;
using Microsoft.AspNetCore.StaticFiles;

namespace Cohilp.Cli.Serve.Http;

/// <summary>All that the page can ask. These routes are the page's own, and may change with it.</summary>
internal sealed class Routes(Shelf shelf, MapServerOptions options, CancellationToken stopping)
{
    private static readonly FileExtensionContentTypeProvider ContentTypes = new();

    private readonly Solves _solves = new();

    public void AddTo(IEndpointRouteBuilder app)
    {
        app.MapGet("/{**name}", PageFile);
        app.MapGet("/api/markets", Offer);
        app.MapPost("/api/markets", (string? original) => new { Id = shelf.AddUpload(original) });
        app.MapDelete("/api/solves/{job:guid}", _solves.Stop);

        var market = app.MapGroup("/api/markets/{id}");
        market.MapGet("", (string id) => MarketView.Of(shelf.Find(id), shelf.Find(id).State(stopping)));
        market.MapGet("/progress", (string id) => new { shelf.Find(id).Progress });
        market.MapGet("/questions", (string id) => shelf.Find(id).Questions());
        market.MapPatch("/settings", (string id, Dictionary<string, string?> changes) => shelf.Find(id).Set(changes));
        market.MapPatch("", (string id, string name) => shelf.Rename(id, name));
        market.MapDelete("", shelf.Remove);
        market.MapPut("/observed", (HttpContext context, string id, string name) =>
            shelf.Find(id).Observe(name, Admit(context), context.Request.Body)
        );
        market.MapDelete("/observed", (string id) => shelf.Find(id).ForgetObservations());
        market.MapPut("/files", AddFile);
        market.MapPatch("/files", (string id, string name, string to) =>
            shelf.Change(id, upload => upload.Rename(name, to))
        );
        market.MapDelete("/files", (string id, string name) => shelf.Change(id, upload => upload.Remove(name)));
        market.MapDelete("/scenarios/{saved:guid}", (string id, Guid saved) => shelf.Find(id).Scenarios.Remove(saved));

        var reading = market.MapGroup("/{revision}");
        reading.MapGet("/scenarios", (HttpContext context, string id) =>
            shelf.Find(id).Scenarios.All(MarketOf(context).Catalogue) is var (scenarios, faults)
                ? new { scenarios, faults }
                : null
        );
        reading.MapPost("/scenarios", (HttpContext context, string id, string name, Scenario scenario) =>
            shelf.Find(id).Scenarios.Add(name, scenario, MarketOf(context).Catalogue)
        );
        reading.MapPost("/import", Import);
        reading.MapPost("/adopt", (HttpContext context, Adoption adoption) =>
            SolverSteps.Adopted(MarketOf(context).Catalogue, adoption.Scenario, adoption.Steps)
        );
        reading.MapPost("/outcome", (HttpContext context, string? future, int? year, Scenario scenario) =>
            ScoringOf(context).Quickly(scenario).Outcome(future, year)
        );
        reading.MapPost("/areas", (HttpContext context, string store, Scenario scenario) =>
            ScoringOf(context).Quickly(scenario).Areas(store)
        );
        reading.MapPost(
            "/purchases",
            (HttpContext context, int customer, string? future, int? year, Scenario scenario) =>
                ScoringOf(context).Quickly(scenario).Purchases(customer, future, year)
        );
        reading.MapPost("/gains", Gains);
        reading.MapPost("/export/{extension}", Export);
        reading.MapPost("/solve", Solve);
    }

    private static IResult PageFile(string? name)
    {
        name ??= "index.html";
        var content = name.StartsWith("kit/", StringComparison.Ordinal)
            ? Assets.Open(name)
            : Embedded.Open($"page/{name}");
        return content is not null && ContentTypes.TryGetContentType(name, out var type)
            ? Results.Stream(content, type)
            : Results.NotFound();
    }

    // It lets a request bring a file, and returns that file's length.
    private static long Admit(HttpContext context)
    {
        context.Features.GetRequiredFeature<IHttpMaxRequestBodySizeFeature>().MaxRequestBodySize = Upload.LargestFile;

        // Files are written whole by code that does not wait asynchronously.
        context.Features.GetRequiredFeature<IHttpBodyControlFeature>().AllowSynchronousIO = true;
        return context.Request.ContentLength ?? throw new InputException("an upload must state its length");
    }

    private object Offer() =>
        new
        {
            shelf.Given,
            Shelf.Examples,
            Uploads = shelf.Uploads(),
            options.Tiles,
            options.TileCredit,
            Upload.LargestFile,
        };

    private OpenMarket MarketOf(HttpContext context) =>
        shelf.Find($"{context.GetRouteValue("id")}").At($"{context.GetRouteValue("revision")}", context.RequestAborted);

    private Scoring ScoringOf(HttpContext context) => new(MarketOf(context), context.RequestAborted);

    private void AddFile(HttpContext context, string id, string name)
    {
        var length = Admit(context);
        shelf.Change(id, upload => upload.Add(name, length, context.Request.Body));
    }

    private async Task<SavedScenario<Scenario>> Import(HttpContext context, string id, string name)
    {
        using var content = new MemoryStream();
        await context.Request.Body.CopyToAsync(content, context.RequestAborted);
        var catalogue = MarketOf(context).Catalogue;
        var read = ScenarioStore.Read(Wording.Printable(name), content.ToArray, catalogue);
        return shelf.Find(id).Scenarios.Add(read.Name, read.Scenario, catalogue);
    }

    private double?[] Gains(HttpContext context, Scenario scenario) =>
        new ScenarioView(ScoringOf(context).InFull(scenario)).Gains(context.RequestAborted);

    private IResult Export(HttpContext context, string extension, string name, Scenario scenario) =>
        Results.File(
            new Exports(ScoringOf(context).InFull(scenario), name).As(extension),
            fileDownloadName: $"plan.{extension}"
        );

    private async Task Solve(HttpContext context, SolveRequest request)
    {
        using var ended = CancellationTokenSource.CreateLinkedTokenSource(context.RequestAborted, stopping);
        context.Response.ContentType = "application/x-ndjson";
        await foreach (var line in _solves.Run(MarketOf(context), request, ended.Token))
        {
            await Faults.SendLine(context, line);
        }
    }

    private sealed record Adoption(Scenario Scenario, Step[] Steps);
}
