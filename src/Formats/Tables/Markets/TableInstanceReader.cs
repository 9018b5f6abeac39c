using Cohilp.Core.Problem;
using Cohilp.Formats.Tables.Cells;
using Cohilp.Formats.Tables.Geography;
using Cohilp.Formats.Tables.Routes;
using Cohilp.Formats.Tables.Sources;
using Cohilp.Model;

namespace Cohilp.Formats.Tables.Markets;

/// <summary>Builds an instance from tables.</summary>
internal sealed class TableInstanceReader(TableSet tables)
{
    private readonly OrderedDictionary<string, PlaceTable> _places = [];

    // By rule, since one row may make several.
    private GridRow[] _ruleRows = [];

    /// <summary>Once the instance is read.</summary>
    public MapShapes Shapes { get; private set; } = MapShapes.None;

    public Instance Read(string defaultName)
    {
        var metric = ChooseMetric();

        // Every table is opened before a number is read, since one may show how another's numbers are written.
        var levelTable = tables.Required("levels");
        Table?[] placeTables = [tables.Required("customers"), tables.Optional("sites"), tables.Optional("competitors")];
        foreach (
            var table in placeTables.OfType<Table>().Where(table => table.Rows.Count > 0 || table.Name != "competitors")
        )
        {
            _places[table.Name] = new PlaceTable(table, metric);
        }

        var rules = tables.Optional("rules");
        var frame = CommonFrame.Unify(_places.Values, metric, tables.Account);
        try
        {
            var (parts, distances) = Build(LevelRows.Read(levelTable), metric, frame, defaultName);
            var settings = tables.Settings.Parameters(parts.Levels);
            var layers = new SiteLayers(tables, _places["customers"], frame);
            parts = CandidateGrid.From(settings) is { } grid ? layers.WithGrid(parts, grid) : parts;
            parts = rules is null ? parts : WithRules(layers.WithDistricts(parts), rules, layers.Districts);
            Setting[] others = Array.FindAll(settings, setting => !CandidateGrid.Takes(setting));
            var instance = InstanceParameters.Apply(parts, others, ReadingSettings.KnownKeys, tables.Account.Warn);
            Shapes = new ShapeReader(_places["customers"], frame).Read(tables.Optional("background"));
            StrayPlaces.Check([.. _places.Values], frame.IsGeographic);
            if (metric is null)
            {
                StrayPlaces.CheckForDegrees([.. _places.Values]);
            }

            TableAccount.Write(tables, distances);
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
        var sites = _places.TryGetValue("sites", out var siteTable) ? new SiteRows(siteTable, levels).Read() : null;
        var competitors = _places.TryGetValue("competitors", out var rivalTable)
            ? CompetitorRows.Read(rivalTable, levels, numbersRepeats: metric != Metric.Matrix)
            : [];

        var (distances, description) = metric switch
        {
            Metric.Matrix when customers.Length > 0 => ReadMatrix(frame),
            Metric.GreatCircle or null when frame.IsGeographic || metric is not null => (
                Distances.GreatCircle,
                $"great-circle, in km, between {frame.Description}"
            ),
            _ => (Distances.Euclidean, $"straight lines between {frame.Description}"),
        };
        var parts = new InstanceParts([.. levels], [.. customers])
        {
            Sites = sites?.ToImmutableArray(),
            Competitors = [.. competitors],
            Distances = distances,
            Name = name,
        };
        return (parts, description);
    }

    private InstanceParts WithRules(InstanceParts parts, Table table, string[]? districts)
    {
        var hasGrid = parts.Sites?.Any(site => CandidateGrid.CellOf(site) is not null) == true;
        var sites = _places.GetValueOrDefault("sites") ?? (hasGrid ? null : _places["customers"]);
        var rules = new RuleRows(table, parts, sites, districts).Read();
        _ruleRows = Array.ConvertAll(rules, rule => rule.Row);
        return parts with { StoreRules = [.. rules.Select(rule => rule.Rule)] };
    }

    private (Distances, string) ReadMatrix(CommonFrame frame)
    {
        // Checked first, since in the matrix a duplicate id would surface as something else.
        foreach (var (name, places) in _places)
        {
            InstanceValidator.CheckIds(name, places.Ids);
        }

        var source = tables.Catalogue.SourcesOf("distances").FirstOrDefault() ?? throw tables.Missing("distances");
        var customers = _places["customers"];
        var ids = new PlaceIds(
            customers,
            _places.GetValueOrDefault("sites") ?? customers,
            _places.GetValueOrDefault("competitors")
        );
        return new DistanceTable(tables.Context, source, ids).Read(frame.IsGeographic);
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
        var table = tables.Loaded.FirstOrDefault(table => table.Name == error.List);
        GridRow[] rows = error.List == "rules" ? _ruleRows : [.. table?.Rows ?? []];
        if (table is null || error.Index is not { } index || index >= rows.Length)
        {
            return new InputException($"{table?.Label ?? tables.Path}: {error.Message}");
        }

        var key = error.Key is [.. var stem, '[', var digit, ']'] ? $"{stem}{digit - '0' + 1}" : error.Key ?? "";
        var field = key switch
        {
            "x" => _places[error.List].Fields?.X,
            "y" => _places[error.List].Fields?.Y,
            _ => table.Used.FirstOrDefault(used => Spelling.Key(used.Name) == Spelling.Key(key.Split('.')[^1])),
        };
        var hint =
            key is "x" or "y" && table.System is not null
                ? $". If the file is in a projection, name it with --set {table.Name}.crs=EPSG:CODE"
                : "";
        return field?.Fault(rows[index], error.Cause) ?? table.Fault(rows[index], null, error.Cause + hint);
    }
}
