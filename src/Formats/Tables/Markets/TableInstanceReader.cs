using Cohilp.Common;
using Cohilp.Core.Problem;
using Cohilp.Formats.Tables.Cells;
using Cohilp.Formats.Tables.Geography;
using Cohilp.Formats.Tables.Routes;
using Cohilp.Formats.Tables.Sources;
using Cohilp.Formats.Tables.Travel;
using Cohilp.Model;

namespace Cohilp.Formats.Tables.Markets;

/// <summary>Builds an instance from tables.</summary>
internal sealed class TableInstanceReader(TableSet tables)
{
    private readonly OrderedDictionary<string, PlaceTable> _places = [];

    // By rule, since one row may make several.
    private GridRow[] _ruleRows = [];
    private StoreLists? _stores;

    /// <summary>Once the instance is read.</summary>
    public MapShapes Shapes { get; private set; } = MapShapes.None;

    /// <summary>Once the instance is read.</summary>
    public MarketLabels Labels { get; private set; } = MarketLabels.None;

    public Instance Read(string defaultName)
    {
        var metric = ChooseMetric();
        var roads = metric is null ? RoadSource.Find(tables) : null;

        // Places meet the roads in degrees.
        metric = roads is null ? metric : Metric.GreatCircle;

        // Every table is opened before a number is read, since one may show how another's numbers are written.
        var levelTable = tables.Optional("levels");
        Table?[] placeTables =
        [
            tables.Required("customers"),
            tables.Optional("sites"),
            tables.Optional("competitors"),
            tables.Settings["stores.ours"] is null ? null : tables.Required("stores"),
        ];
        foreach (
            var table in placeTables.OfType<Table>().Where(table => table.Rows.Count > 0 || table.Name != "competitors")
        )
        {
            _places[table.Name] = new PlaceTable(table, metric);
        }

        var rules = tables.Optional("rules");
        var frame = roads is null
            ? CommonFrame.Unify(_places.Values, metric, tables.Account)
            : CommonFrame.OfDegrees(_places.Values);
        try
        {
            var (parts, distances) = Build(
                levelTable is null ? [OneLevel()] : LevelRows.Read(levelTable),
                metric,
                frame,
                defaultName
            );
            var settings = tables.Settings.Parameters(parts.Levels);
            var times = roads is null ? null : new TravelTimes(roads, parts, tables.Account);
            var layers = new SiteLayers(tables, _places["customers"], frame);
            parts = CandidateGrid.From(settings) is { } grid ? layers.WithGrid(parts, grid, times?.Router) : parts;
            parts = rules is null ? parts : WithRules(layers.WithDistricts(parts), rules, layers.Districts);
            parts = times?.AddTo(parts) ?? parts;
            Setting[] others = Array.FindAll(settings, setting => !CandidateGrid.Takes(setting));
            var instance = InstanceParameters.Apply(parts, others, ReadingSettings.KnownKeys, tables.Account.Warn);
            Shapes = new ShapeReader(_places["customers"], frame).Read(tables.Optional("background")) with
            {
                Roads = times is null
                    ? null
                    : new RoadMap(times.Router, [.. _places["customers"].Points.OfType<Point>()], roads?.Credit),
            };
            StrayPlaces.Check([.. _places.Values], frame.IsGeographic);
            if (metric is null)
            {
                StrayPlaces.CheckForDegrees([.. _places.Values]);
            }

            Labels = _stores is null ? Labels : LabelReader.Read(tables, _places["customers"], _stores, frame);
            TableAccount.Write(tables, times?.Description ?? distances, hasRoads: roads is not null);
            return instance;
        }
        catch (InstanceException error)
        {
            throw Locate(error);
        }
    }

    private (InstanceParts Parts, string Distances) Build(
        Level[] levels,
        Metric? metric,
        CommonFrame frame,
        string name
    )
    {
        var customers = CustomerRows.Read(_places["customers"], levels);
        _stores = new StoreLists(_places, levels, numbersRepeats: metric != Metric.Matrix);
        StoreDoubts.Warn(_stores, frame.IsGeographic);
        var (distances, description) = metric switch
        {
            Metric.Matrix when customers.Length > 0 => ReadMatrix(frame, _stores),
            Metric.GreatCircle or null when frame.IsGeographic || metric is not null => (
                Distances.GreatCircle,
                $"great-circle, in km, between {frame.Description}"
            ),
            _ => (Distances.Euclidean, $"straight lines between {frame.Description}"),
        };
        var parts = new InstanceParts([.. levels], [.. customers])
        {
            Sites = _stores.HasOwnSites ? [.. _stores.Sites] : null,
            Competitors = [.. _stores.Competitors],
            Distances = distances,
            Name = name,
        };
        return (parts, description);
    }

    // Free stores without a limit would all be opened, so something must say what holds them back.
    private Level OneLevel()
    {
        Level[] free = [new Level(0, 0)];
        string[] limits = ["fixedcost", "attractivenesscost", "maxnew", "maxopen", "budget"];
        bool IsLimit(string name) => limits.Any(limit => Spelling.Key(name).Contains(limit, StringComparison.Ordinal));
        var isLimited =
            tables.Settings.Parameters(free).Concat(tables.Settings.Of("sites")).Any(setting => IsLimit(setting.Key))
            || _places.GetValueOrDefault("sites")?.Table.Headers.Any(header => IsLimit(header.Text)) == true;
        return isLimited
            ? free[0]
            : throw tables.Missing(
                "levels",
                ". One level needs no table, only --set fixedCost=VALUE and --set attractivenessCost=VALUE"
            );
    }

    private InstanceParts WithRules(InstanceParts parts, Table table, string[]? districts)
    {
        var hasGrid = parts.Sites?.Any(site => CandidateGrid.CellOf(site) is not null) == true;
        var sites = _places.GetValueOrDefault("sites") ?? (hasGrid ? null : _places["customers"]);
        var rules = new RuleRows(table, parts, sites, districts).Read();
        _ruleRows = Array.ConvertAll(rules, rule => rule.Row);
        return parts with { StoreRules = [.. rules.Select(rule => rule.Rule)] };
    }

    private (Distances, string) ReadMatrix(CommonFrame frame, StoreLists stores)
    {
        // Checked first, since in the matrix a duplicate id would surface as something else.
        var customers = _places["customers"];
        InstanceValidator.CheckIds("customers", customers.Ids);
        InstanceValidator.CheckIds("sites", [.. stores.Sites.Select(site => site.Id)]);
        InstanceValidator.CheckIds("competitors", [.. stores.Competitors.Select(rival => rival.Id)]);

        var source = tables.Catalogue.SourcesOf("distances").FirstOrDefault() ?? throw tables.Missing("distances");
        var ids = new PlaceIds(customers, stores)
        {
            AreFiltered = _places.Values.Any(places => places.Table.IsFiltered),
        };
        var (matrix, description) = new DistanceTable(tables.Context, source, ids).Read(frame.IsGeographic);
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
    private InputException Locate(InstanceException error)
    {
        var origin = error.Index is { } entry ? _stores?.Origin(error.List, entry) : null;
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
        var field = key switch
        {
            "x" => _places[table.Name].Fields?.X,
            "y" => _places[table.Name].Fields?.Y,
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
