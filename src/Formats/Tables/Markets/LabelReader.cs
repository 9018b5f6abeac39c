using Cohilp.Formats.Instances;
using Cohilp.Formats.Tables.Cells;
using Cohilp.Model;

namespace Cohilp.Formats.Tables.Markets;

/// <summary>Reads the places' names, the competitors' brands and the customers' districts, which only reports use.</summary>
internal static class LabelReader
{
    public static MarketLabels Read(TableSet tables, MarketPlaces places) =>
        MarketLabels.None.With(key => tables.Settings[key]) with
        {
            Brands = Brands(places.Stores),
            Traits = Traits(places.Customers.Table),
            Names = Names(places),
            Districts = Column(places.Customers.Table, "district") is { } column
                ? [.. column.Table.Rows.Select(column.OptionalText)]
                : ByPolygon(tables, places.Customers, places.Frame),
        };

    /// <summary>Null also for two columns that could be it, which are no reason to refuse a market.</summary>
    public static Field? Column(Table table, string name) =>
        table.Set.Settings.HeaderFor(table.Name, name) is not null || table.Candidates(name).Length == 1
            ? table[name]
            : null;

    // A text column's most common value is the one that the others are measured against.
    private static CustomerTraits? Traits(Table customers)
    {
        if (customers.Set.Settings.HeaderFor(customers.Name, "trait") is not { } header)
        {
            return null;
        }

        var field = customers["trait"];
        var column = new AttributeColumn(header, [field]);
        var stated = customers.Rows.ConvertAll(row =>
            column.Read(customers, row) ?? throw field.Fault(row, "the value is missing")
        );
        var byFrequency = stated
            .CountBy(value => value.Name)
            .OrderByDescending(name => name.Value)
            .Select(name => name.Key);
        string[] names = [.. byFrequency.Skip(column.IsText ? 1 : 0)];
        return new CustomerTraits(
            [.. names],
            [.. names.Select(name => stated.Select(value => value.Name == name ? value.Value : 0).ToImmutableArray())]
        );
    }

    private static Dictionary<string, string> Names(MarketPlaces places)
    {
        // A column "name" is the label, unless it has had to stand in for the id.
        static Field? LabelsOf(Table table) =>
            Column(table, "label")
            ?? (
                table.Matches(header => header.Is("name") || header.Is("store_name")) is [var only]
                && only != table["id"].Index
                    ? table.Use("label", only)
                    : null
            );

        var columns = places.All.ToDictionary(own => own, own => LabelsOf(own.Table));
        var names = new Dictionary<string, string>();
        void Add(string list, string id, (PlaceTable Places, Sources.GridRow Row)? origin)
        {
            if (
                origin is var (own, row)
                && columns[own] is { Index: { } column }
                && row[column] is { IsBlank: false, Fault: null } cell
            )
            {
                names[MarketLabels.KeyOf(list, id)] = cell.Text.Trim();
            }
        }

        foreach (var (id, row) in places.Customers.Ids.Zip(places.Customers.Table.Rows))
        {
            Add("customers", id, (places.Customers, row));
        }

        foreach (var (index, site) in places.Stores.HasOwnSites ? places.Stores.Sites.Index() : [])
        {
            Add("sites", site.Id, places.Stores.Origin("sites", index));
        }

        foreach (var (index, rival) in places.Stores.Competitors.Index())
        {
            Add("competitors", rival.Id, places.Stores.Origin("competitors", index));
        }

        return names;
    }

    private static Dictionary<string, string> Brands(StoreLists stores)
    {
        var columns = new Dictionary<Table, Field?>();
        var brands = new Dictionary<string, string>();
        foreach (var (index, rival) in stores.Competitors.Index())
        {
            if (stores.Origin("competitors", index) is not var (places, row))
            {
                continue;
            }

            if (!columns.TryGetValue(places.Table, out var column))
            {
                columns[places.Table] = column = Column(places.Table, "brand");
            }

            if (column?.OptionalText(row) is { } brand)
            {
                brands[rival.Id] = brand;
            }
        }

        return brands;
    }

    private static string?[] ByPolygon(TableSet tables, PlaceTable customers, CommonFrame frame)
    {
        try
        {
            if (tables.Optional("districts") is not { } table)
            {
                return [];
            }

            var polygons = new Polygons(new Layer(table, customers, frame));
            var name = table.Require("id");
            return Array.ConvertAll(customers.Points, point =>
                point is { } place && polygons.RowsAt(place) is [var row, ..] ? name.Text(table.Rows[row]) : null
            );
        }
        catch (InputException error)
        {
            tables.Account.Warn($"Reports give no shares by district, since {error.Message}.");
            return [];
        }
    }
}
