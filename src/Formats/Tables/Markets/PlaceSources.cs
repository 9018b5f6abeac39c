using Cohilp.Formats.Messages;
using Cohilp.Formats.Tables.Cells;
using Cohilp.Formats.Tables.Sources;
using Cohilp.Model;

namespace Cohilp.Formats.Tables.Markets;

/// <summary>The tables of customers and stores, and the checks that need none of their coordinates.</summary>
internal sealed class PlaceSources
{
    public PlaceSources(TableSet tables)
    {
        Customers = tables.Required("customers");
        Sites = tables.Optional("sites");
        Table?[] rivals = [tables.Optional("competitors"), Sites is null ? null : SiteRoles.TakeCompetitors(Sites)];
        Rivals = [.. rivals.OfType<Table>()];
        BothChains = tables.Settings["stores.ours"] is null ? null : tables.Required("stores");
    }

    public Table Customers { get; }

    public Table? Sites { get; }

    public Table[] Rivals { get; }

    public Table? BothChains { get; }

    /// <summary>Settles the rows that are no places of the market, and so may well lack a place or a size.</summary>
    public void Screen(Level[] levels)
    {
        ScreenParents(levels);
        foreach (var table in Rivals.Append(BothChains).OfType<Table>())
        {
            PassOverFloor(table);
            ClosedStores.Screen(table, _ => true);
        }

        if (Sites is { } sites)
        {
            PassOverFloor(sites);
            ClosedStores.Screen(sites, row => SiteRows.SaysOpen(sites["open"].OptionalText(row)));
        }
    }

    // In OpenStreetMap, whose tag "shop" gives it away, a level is the floor of a building.
    private static void PassOverFloor(Table table)
    {
        var hasTags = table.Matches(header => header.Text is "shop" or "amenity").Length > 0;
        if (hasTags && table.Set.Settings.HeaderFor(table.Name, "level") is null && table.Search("level") is not null)
        {
            table.Use("level", null);
            table.Notes.Add("its \"level\" is OpenStreetMap's floor");
        }
    }

    private void ScreenParents(Level[] levels)
    {
        var demands = LevelColumns.Find(Customers, "demand", levels);
        double Amount(GridRow row) => demands.Sum(demand => OddValues.Rough(demand, row));
        GridRow[] parents =
        [
            .. ParentRows.Among([.. Customers.Rows.Select(Amount)]).Select(index => Customers.Rows[index]),
        ];
        DoubtfulRows.Settle(Customers, Suspicion.Totals, parents, () =>
            $"the demand of {Account.SomeQuoted(parents.Select(Customers.Require("id").Text))} is the sum of other rows, so it seems to count twice."
        );
    }
}
