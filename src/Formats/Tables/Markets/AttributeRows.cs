using Cohilp.Formats.Instances;
using Cohilp.Formats.Messages;
using Cohilp.Formats.Tables.Cells;
using Cohilp.Formats.Tables.Sources;
using Cohilp.Model;

namespace Cohilp.Formats.Tables.Markets;

/// <summary>Reads the columns that have a weight among the settings, and the customers' own weights.</summary>
internal sealed class AttributeRows
{
    /// <summary>A column may have this before its attribute's name, which keeps it apart from the model's own columns.</summary>
    public const string ValuePrefix = "attribute_";

    /// <summary>A column of the customers has this before the name of the attribute that it weighs.</summary>
    public const string WeightPrefix = "weight_";

    private readonly MarketPlaces _places;
    private readonly Table? _levels;
    private readonly Table? _designs;
    private readonly Table[] _tables;

    public AttributeRows(TableSet tables, MarketPlaces places)
    {
        _places = places;
        _levels = tables.Optional("levels");
        _designs = tables.Optional("designs");
        var ofStores = places.All.Skip(1).Select(own => own.Table);
        _tables = [.. ofStores.Append(_levels).Append(_designs).OfType<Table>()];
    }

    /// <summary>Gives each attribute a weight of 0, which the settings then change.</summary>
    public InstanceParts AddTo(InstanceParts parts, Setting[] settings)
    {
        var names = settings
            .Where(setting => !setting.IsNone)
            .Select(WeightSettings.NameIn)
            .OfType<string>()
            .Concat(_places.Customers.Table.Set.Settings[WeightSettings.ColumnsKey]?.Items() ?? []);
        var headers = names
            .Select(name => FieldsOf(name).Length > 0 ? name : AttributeColumn.Of(name))
            .DistinctBy(Spelling.Key);
        foreach (var header in headers)
        {
            parts = FieldsOf(header) is [_, ..] fields ? With(parts, new AttributeColumn(header, fields)) : parts;
        }

        return WithOwnWeights(parts);
    }

    private bool HasPrefix(string name) =>
        Array.Exists(_tables, table => table.Search(name, [ValuePrefix + name]) is not null);

    private Field[] FieldsOf(string name) =>
        [
            .. from table in _tables
            let index = table.Search(name, [HasPrefix(name) ? ValuePrefix + name : name])
            where index is not null
            select table.Use($"attribute {name}", index),
        ];

    private InstanceParts With(InstanceParts parts, AttributeColumn column)
    {
        (string Name, double Value)? InList(string list, int index) =>
            _places.Stores.Origin(list, index) is var (places, row) ? column.Read(places.Table, row) : null;

        (string Name, double Value)? InTable(Table? table, int index) =>
            table is null ? null : column.Read(table, table.Rows[index]);

        var sites = (parts.Sites ?? []).Select((_, index) => InList("sites", index)).ToArray();
        var levels = parts.Levels.Select((_, index) => InTable(_levels, index)).ToArray();
        var designs = parts.Designs.Select((_, index) => InTable(_designs, index)).ToArray();

        // A store has one text of a column, so a row that states one rules out those that its store could inherit.
        var zeros = sites
            .Concat(levels)
            .Concat(designs)
            .OfType<(string Name, double Value)>()
            .DistinctBy(value => value.Name)
            .ToImmutableDictionary(value => value.Name, _ => 0.0);
        ImmutableDictionary<string, double> Ours(
            ImmutableDictionary<string, double> known,
            (string Name, double Value)? stated
        ) => stated is var (name, value) ? known.SetItems(zeros).SetItem(name, value) : known;

        Competitor Theirs(Competitor rival, int index) =>
            InList("competitors", index) is var (name, value)
                ? rival with
                {
                    Attributes = rival.Attributes.SetItem(name, value),
                }
                : rival;

        return parts with
        {
            AttributeWeights = parts.AttributeWeights.SetItems(
                column.Names.Select(name => KeyValuePair.Create(name, 0.0))
            ),
            Sites = parts
                .Sites?.Zip(sites, (site, own) => site with { Attributes = Ours(site.Attributes, own) })
                .ToImmutableArray(),
            Levels =
            [
                .. parts.Levels.Zip(levels, (level, own) => level with { Attributes = Ours(level.Attributes, own) }),
            ],
            Designs =
            [
                .. parts.Designs.Zip(designs, (design, own) =>
                    design with
                    {
                        Attributes = Ours(design.Attributes, own),
                    }
                ),
            ],
            Competitors = [.. parts.Competitors.Select(Theirs)],
        };
    }

    private InstanceParts WithOwnWeights(InstanceParts parts)
    {
        var table = _places.Customers.Table;
        (string Name, Field Field)[] columns =
        [
            .. from name in parts.AttributeWeights.Keys.Order(StringComparer.Ordinal)
            let index = table.Search(name, [WeightPrefix + name])
            where index is not null
            select (name, table.Use(WeightPrefix + name, index)),
        ];
        Customer Weighing(Customer customer, GridRow row)
        {
            var stated = columns
                .Select(column => (column.Name, Weight: column.Field.OptionalNumber(row)))
                .Where(own => own.Weight is not null);
            return customer with
            {
                AttributeWeights = stated.ToImmutableDictionary(own => own.Name, own => own.Weight.GetValueOrDefault()),
            };
        }

        return columns.Length == 0 ? parts : parts with { Customers = [.. parts.Customers.Zip(table.Rows, Weighing)] };
    }
}
