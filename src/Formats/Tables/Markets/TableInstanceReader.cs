using Cohilp.Formats.Instances;
using Cohilp.Formats.Messages;
using Cohilp.Formats.Tables.Cells;
using Cohilp.Formats.Tables.Geography;
using Cohilp.Formats.Tables.Routes;
using Cohilp.Formats.Tables.Sources;
using Cohilp.Formats.Tables.Travel;
using Cohilp.Model;
using Cohilp.Model.Problem;
using Cohilp.Model.Support;

namespace Cohilp.Formats.Tables.Markets;

/// <summary>Builds an instance from tables.</summary>
internal sealed class TableInstanceReader(TableSet tables)
{
    // By rule, since one row may make several.
    private GridRow[] _ruleRows = [];

    private RoadSource? _roads;

    public (Instance, MapShapes, MarketLabels) Read(string defaultName)
    {
        var metric = ChooseMetric();
        _roads = metric is null ? RoadSource.Find(tables) : null;

        // Places meet the roads in degrees.
        metric = _roads is null ? metric : Metric.GreatCircle;

        // Every table is opened before a number is read, since one may show how another's numbers are written.
        var levelTable = tables.Optional("levels");
        var sources = new PlaceSources(tables);
        tables.Optional("rules");
        tables.Optional("designs");
        tables.Optional("futures");
        tables.Optional("phases");
        Level[] levels = levelTable is null
            ? [OneLevel(sources.Sites, tables.Optional("designs"))]
            : LevelRows.Read(levelTable);
        var places = MarketPlaces.Read(sources, levels, metric, hasRoads: _roads is not null);
        if (metric is null)
        {
            StrayPlaces.AskAboutDegrees(places.All);
        }

        try
        {
            return Complete(places, levels, metric, defaultName);
        }
        catch (InstanceException error)
        {
            throw Locate(error, places);
        }
    }

    private (Instance, MapShapes, MarketLabels) Complete(
        MarketPlaces places,
        Level[] levels,
        Metric? metric,
        string name
    )
    {
        var (parts, distances) = Build(places, levels, metric, name);
        var settings = tables.Settings.Parameters(parts.Levels);
        parts = DesignRows.AddTo(parts, tables.Optional("designs"));
        parts = new AttributeRows(tables, places).AddTo(parts, settings);
        var outlook = new OutlookRows(tables, places);
        parts = outlook.AddTo(parts, settings);
        var labels = LabelReader.Read(tables, places);
        var times = _roads is null ? null : new TravelTimes(_roads, parts, tables);
        var kept = KeptRoads.Open(tables.Path, labels.RoadMap, parts, tables.Account);
        parts = kept?.AddTo(parts) ?? parts;
        var layers = new SiteLayers(tables, places.Customers, places.Frame);
        parts = CandidateGrid.From(settings) is { } grid ? layers.WithGrid(parts, grid, times?.Router) : parts;
        parts = tables.Optional("rules") is { } rules
            ? WithRules(layers.WithDistricts(parts), rules, places, layers.Districts)
            : parts;
        parts = times?.AddTo(parts) ?? parts;
        Setting[] others = Array.FindAll(settings, setting => !CandidateGrid.Takes(setting));
        var instance = InstanceParameters.Apply(parts, others, ReadingSettings.KnownKeys, tables.Account.Warn);
        StoreDoubts.AskAboutBlankSizes(instance, places.Sites?.Table);
        outlook.AskAboutClosingCosts(instance, labels.Period);
        outlook.AskAboutRate(instance);
        var shapes = new ShapeReader(places.Customers, places.Frame).Read(tables.Optional("background"));
        TableAccount.Write(tables, times?.Description ?? distances, instance);
        return (instance, shapes with { Roads = times?.Map ?? kept }, labels);
    }

    private (InstanceParts Parts, string Distances) Build(
        MarketPlaces places,
        Level[] levels,
        Metric? metric,
        string name
    )
    {
        var customers = CustomerRows.Read(places.Customers, levels);
        var frame = places.Frame;
        var (distances, description) = metric switch
        {
            Metric.Matrix when customers.Length > 0 => ReadMatrix(places),
            Metric.GreatCircle or null when frame.IsGeographic || metric is not null => (
                Distances.GreatCircle,
                $"great-circle, in km, between {frame.Description}"
            ),
            _ => (Distances.Euclidean, $"straight lines between {frame.Description}"),
        };
        var parts = new InstanceParts([.. levels], [.. customers])
        {
            Sites = places.Stores.HasOwnSites ? [.. places.Stores.Sites] : null,
            Competitors = [.. places.Stores.Competitors],
            Distances = distances,
            Name = name,
        };
        return (parts, description);
    }

    // Free stores without a limit would all be opened, so something must say what holds them back.
    private Level OneLevel(params Table?[] costed)
    {
        Level[] free = [new Level(0, 0)];
        string[] limits = ["fixedcost", "attractivenesscost", "maxnew", "maxopen", "budget"];
        bool IsLimit(string name) => limits.Any(limit => Spelling.Key(name).Contains(limit, StringComparison.Ordinal));
        var isLimited =
            tables.Settings.Parameters(free).Concat(tables.Settings.Of("sites")).Any(setting => IsLimit(setting.Key))
            || costed.Any(table => table?.Headers.Any(header => IsLimit(header.Text)) == true);
        return isLimited
            ? free[0]
            : throw tables.Missing(
                "levels",
                ". One level needs no table, only --set fixedCost=VALUE and --set attractivenessCost=VALUE"
            );
    }

    private InstanceParts WithRules(InstanceParts parts, Table table, MarketPlaces places, string[]? districts)
    {
        var hasGrid = parts.Sites?.Any(site => CandidateGrid.CellOf(site) is not null) == true;
        var sites = places.Sites ?? (hasGrid ? null : places.Customers);
        var rules = new RuleRows(table, parts, sites, districts).Read();
        _ruleRows = Array.ConvertAll(rules, rule => rule.Row);
        return parts with { StoreRules = [.. rules.Select(rule => rule.Rule)] };
    }

    private (Distances, string) ReadMatrix(MarketPlaces places)
    {
        // Checked first, since in the matrix a duplicate id would surface as something else.
        var customers = places.Customers;
        var stores = places.Stores;
        InstanceValidator.CheckIds("customers", customers.Ids);
        InstanceValidator.CheckIds("sites", [.. stores.Sites.Select(site => site.Id)]);
        InstanceValidator.CheckIds("competitors", [.. stores.Competitors.Select(rival => rival.Id)]);

        var source = tables.Catalogue.SourcesOf("distances").FirstOrDefault() ?? throw tables.Missing("distances");
        var ids = new PlaceIds(customers, stores) { AreFiltered = places.All.Any(own => own.Table.IsFiltered) };
        var (matrix, description) = new DistanceTable(tables.Context, source, ids).Read(places.Frame.IsGeographic);
        return (tables.Settings["distances.unit"] is { } unit ? matrix.WithUnit(unit.Value) : matrix, description);
    }

    private Metric? ChooseMetric()
    {
        var metric = tables.Settings["metric"]?.OneOf<Metric>();
        if (metric is Metric.Euclidean or Metric.GreatCircle)
        {
            // The table then stays among the leftovers, which the account names.
            if (tables.Catalogue.Tables.Contains("distances") || tables.Settings["distances.file"] is not null)
            {
                tables.Account.Warn(
                    $"{tables.Path}: the distances table is ignored, "
                        + $"since the metric is set to {Spelling.Of(metric.Value)}."
                );
            }

            return metric;
        }

        return tables.Catalogue.SourcesOf("distances").Length > 0 ? Metric.Matrix : metric;
    }

    // The model names a list, an index and a key such as demand[0]; the user needs the file, the row and the header.
    private InputException Locate(InstanceException error, MarketPlaces places)
    {
        var origin = error.Index is { } entry ? places.Stores.Origin(error.List, entry) : null;
        var table = origin?.Places.Table ?? tables.Loaded.FirstOrDefault(table => table.Name == error.List);
        GridRow[] rows = error.List == "rules" ? _ruleRows : [.. table?.Rows ?? []];
        if (
            table is null
            || (origin?.Row ?? (error.Index < rows.Length ? rows[error.Index.Value] : null)) is not { } row
        )
        {
            var isOfOneLevel = table is null && error.List == "levels";
            var remedy = isOfOneLevel
                ? ". Without a table of levels, such values are settings, as in --set maxAttractiveness=VALUE"
                : "";
            return new InputException($"{table?.Label ?? tables.Path}: {error.Message}{remedy}");
        }

        var key = error.Key is [.. var stem, '[', var digit, ']'] ? $"{stem}{digit - '0' + 1}" : error.Key ?? "";
        var coordinates = Array.Find(places.All, own => own.Table == table)?.Fields;
        var field = key switch
        {
            "x" => coordinates?.X,
            "y" => coordinates?.Y,
            _ => table.Used.FirstOrDefault(used => Spelling.Key(used.Name) == Spelling.Key(key.Split('.')[^1])),
        };
        if (field is not null)
        {
            var text = field.Index is { } column && key is not ("x" or "y") ? row[column].Text.Trim() : "";
            var mayBeCode = text is ['-', >= '1' and <= '9', ..];
            var advice = mayBeCode
                ? $". If it is a code for no value, add --set {Wording.Word($"{table.Name}.missing={text}")}"
                : "";
            return field.Fault(row, error.Cause + advice);
        }

        var hint =
            key is "x" or "y" && table.System is not null
                ? $". If the file is in a projection, name it with --set {table.Name}.crs=EPSG:CODE"
                : "";
        return table.Fault(row, null, error.Cause + hint);
    }
}
