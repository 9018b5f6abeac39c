using Cohilp.Formats.Tables.Travel;
using Cohilp.Reports.Pages;
using Cohilp.Serve.Markets;
using static Cohilp.Reports.Pages.MapGeometry;

namespace Cohilp.Serve.Views;

/// <summary>A market as the page needs it, once. Page/types.d.ts describes each view.</summary>
internal static class MarketView
{
    public static object Of(Market market, MarketState state) =>
        new
        {
            state.Revision,
            state.Error,
            state.Warnings,
            state.Settings,
            Summary = state.Reading?.Summary.Select(market.Shortened) ?? [],
            Market = state.Reading is { } reading ? Of(reading) : null,
        };

    /// <summary>A place without coordinates has nulls.</summary>
    public static object Rival(Competitor rival) =>
        new
        {
            rival.Id,
            rival.Location?.X,
            rival.Location?.Y,
            rival.Level,
            Size = rival.Attractiveness,
        };

    private static object Of(InstanceReading reading)
    {
        var (instance, shapes) = (reading.Instance, reading.Shapes);
        Point[] homes = [.. instance.Customers.Select(customer => customer.Location).OfType<Point>()];
        var stores = instance
            .Sites.Select(site => site.Location)
            .Concat(instance.Competitors.Select(rival => rival.Location));
        var levels = Enumerable.Range(1, instance.Levels.Length);
        return new
        {
            instance.Name,
            Size = PlanText.Size(instance),
            Choice = instance.DescribeChoice(),
            instance.Distances.IsGeographic,
            reading.Labels.Currency,
            Levels = levels.Select(instance.LevelName),
            Limits = new
            {
                instance.MaxNew,
                instance.Budget,
                instance.Spacing,
                instance.MaxLoss,
            },
            FirstView = FirstView(homes, stores.OfType<Point>()),
            Customers = new
            {
                Id = instance.Customers.Select(customer => customer.Id),
                X = instance.Customers.Select(customer => customer.Location?.X),
                Y = instance.Customers.Select(customer => customer.Location?.Y),
                Demand = instance.Customers.Select(customer => customer.Demand.Sum()),
                Area = shapes.Customers.Select(Flat),
            },
            Sites = instance.Sites.Select(site => new
            {
                site.Id,
                site.Location?.X,
                site.Location?.Y,
                Levels = levels.Where(level =>
                    site.Open is { } open ? level == open : site.Levels?.Contains(level) != false
                ),
                IsOpen = site.Open is not null,
                Size = site.Attractiveness,
                site.Replaces,
            }),
            Rivals = instance.Competitors.Select(Rival),
            Land = shapes.BackgroundAreas.Select(Flat),
            MinorLines = Flat([.. shapes.BackgroundLines, .. shapes.Roads?.Lines(major: false) ?? []]),
            MajorLines = Flat(shapes.Roads?.Lines(major: true) ?? []),
            shapes.Roads?.Credit,
            TravelMinutes = shapes.Roads is null ? [] : RoadMap.Minutes,
            MapGeometry.TradeShares,
        };
    }
}
