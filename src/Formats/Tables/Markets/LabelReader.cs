using Cohilp.Formats.Tables.Cells;
using Cohilp.Model;

namespace Cohilp.Formats.Tables.Markets;

/// <summary>Reads the competitors' brands and the customers' districts, which only reports use.</summary>
internal static class LabelReader
{
    public static MarketLabels Read(TableSet tables, PlaceTable customers, StoreLists stores, CommonFrame frame) =>
        MarketLabels.From(key => tables.Settings[key]) with
        {
            Brands = Brands(stores),
            Districts = Column(customers.Table, "district") is { } column
                ? [.. customers.Table.Rows.Select(column.OptionalText)]
                : ByPolygon(tables, customers, frame),
        };

    // Two columns that could be it are no reason to refuse a market.
    private static Field? Column(Table table, string name) =>
        table.Set.Settings.HeaderFor(table.Name, name) is not null || table.Candidates(name).Length == 1
            ? table[name]
            : null;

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
