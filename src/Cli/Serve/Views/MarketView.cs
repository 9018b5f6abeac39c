using System.Text.Json.Nodes;
using Cohilp.Cli.Serve.Markets;
using Cohilp.Experiments.Reports.Pages;
using Cohilp.Experiments.Tables;
using Cohilp.Formats;
using Cohilp.Model;

namespace Cohilp.Cli.Serve.Views;

/// <summary>A market as the page needs it, once. Page/types.d.ts describes each view.</summary>
internal static class MarketView
{
    public static object Of(Market market, MarketState state) =>
        new
        {
            state.Open?.Revision,
            state.Error,
            state.Questions,
            Files = market.FileNames,
            state.Warnings,
            state.Settings,
            Fit = state.Fit is { } fit
                ? new
                {
                    fit.File,
                    fit.IsUsed,
                    fit.Sentences,
                    fit.Doubts,
                    fit.Tables,
                }
                : null,
            Summary = state.Open?.Reading.Summary.Select(market.Shortened) ?? [],
            Market = state.Open is { } open ? Of(open.Reading, open.Names) : null,
        };

    /// <summary>A place without coordinates has nulls.</summary>
    public static object Rival(Competitor rival, string name, string? brand, bool isReply) =>
        new
        {
            rival.Id,
            name,
            brand,
            isReply,
            rival.Location?.X,
            rival.Location?.Y,
            rival.Level,
            Size = rival.Attractiveness,
        };

    private static JsonObject Of(InstanceReading reading, PlaceNames names)
    {
        var instance = reading.Instance;

        var stores = instance
            .Sites.Select(site => site.Location)
            .Concat(instance.Competitors.Select(rival => rival.Location));
        var levels = Enumerable.Range(1, instance.Levels.Length);
        var more = new
        {
            instance.Name,
            Size = PlanText.Size(instance),
            Choice = instance.DescribeChoice(),

            reading.Labels.Currency,
            Levels = levels.Select(instance.LevelName),
            Designs = levels.Select(level => instance.DesignsAt(new Site("", null), level)),
            reading.Labels.Range,
            instance.Horizon,
            Futures = instance.Futures.Select(future => future.Name),
            Limits = new
            {
                instance.MaxNew,
                instance.Budget,
                instance.Spacing,
                instance.MaxLoss,
            },

            Sites = instance.Sites.Select(site => new
            {
                site.Id,
                Name = names.Site(site.Id),
                IsOfGrid = Scenarios.Catalogue.IsOfGrid(site),
                site.Location?.X,
                site.Location?.Y,
                Levels = levels.Where(level =>
                    site.Open is { } open ? level == open : site.Levels?.Contains(level) != false
                ),
                site.Designs,
                IsOpen = site.Open is not null,
                Size = site.Attractiveness,
                Replaces = site.Replaces is { } store ? names.Site(store) : null,
            }),
            Rivals = instance.Competitors.Select(rival =>
                Rival(rival, names.Rival(rival), reading.Labels.Brands.GetValueOrDefault(rival.Id), isReply: false)
            ),
        };
        return MapGeometry.Of(instance, reading.Shapes, names.Customer, stores, more);
    }
}
