using Cohilp.Formats.Fields;
using Cohilp.Formats.Messages;
using Cohilp.Formats.Tables.Cells;
using Cohilp.Formats.Tables.Sources;
using Cohilp.Model;
using Cohilp.Model.Support;

namespace Cohilp.Formats.Tables.Markets;

/// <summary>Reads the table of customers.</summary>
internal static class CustomerRows
{
    public static Customer[] Read(PlaceTable places, Level[] levels)
    {
        var table = places.Table;
        var demands = Demands(table, levels);
        Customer Placed(GridRow row, int index) =>
            new(places.Ids[index], places.Points[index], [.. demands.Select(demand => demand?.Number(row) ?? 0)]);
        return [.. table.Rows.Select((row, index) => InstanceFields.Customers.Read(table, row, Placed(row, index)))];
    }

    // Null for a service that has no demand.
    private static Field?[] Demands(Table table, Level[] levels)
    {
        var fields = LevelColumns.Find(table, "demand", levels);
        var extra = $"demand{levels.Length + 1}";
        if (table.Search(extra) is { } unread)
        {
            table.AskAbout(
                unread,
                $"is not read, since the market has {Wording.Count(levels.Length, "level")}. A further service needs its row in the table of levels"
            );
        }

        var settingKey = Spelling.Key(table.Set.Settings[$"{table.Name}.demand1"]?.Key ?? "");
        var isUnnumbered =
            settingKey.EndsWith("demand", StringComparison.Ordinal)
            || (fields[0].Index is { } first && table.Headers[first].Is("demand"));
        if (levels.Length > 1 && isUnnumbered && !fields.Skip(1).Any(field => field.Exists))
        {
            table.Set.Account.Warn(
                $"{table.Label}: its one column of demand is for service 1, and the other services have none."
            );
            return [fields[0], .. new Field?[levels.Length - 1]];
        }

        return [.. fields.Select(field => table.Require(field.Name))];
    }
}
