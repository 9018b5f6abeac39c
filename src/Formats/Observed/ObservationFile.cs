using Cohilp.Formats.Messages;
using Cohilp.Formats.Observed;
using Cohilp.Formats.Tables;
using Cohilp.Formats.Tables.Cells;
using Cohilp.Formats.Tables.Markets;
using Cohilp.Formats.Tables.Sources;
using Cohilp.Model;
using Cohilp.Model.Support;

namespace Cohilp.Formats;

/// <summary>Reads what a calibration needs beside an instance, from any kind of table.</summary>
public static class ObservationFile
{
    private const int MostRows = 5_000_000;

    /// <summary>
    /// Reads a table of <c>customer</c>, <c>store</c>, <c>visits</c> and perhaps <c>service</c>, or of <c>store</c> and
    /// <c>revenue</c>.
    /// </summary>
    /// <param name="path">The file.</param>
    /// <param name="instance">The market whose ids it uses.</param>
    /// <param name="settings">How to read it, such as <c>observed.visits</c> for a header of your own.</param>
    /// <param name="warn">Told of anything that is read, but looks like a slip.</param>
    /// <exception cref="InputException">The file cannot be read, or a row is at fault.</exception>
    public static Observations Read(
        string path,
        Instance instance,
        IReadOnlyDictionary<string, string>? settings = null,
        Action<string>? warn = null
    )
    {
        var table = Load("observed", path, settings, warn);
        var hasVisits =
            table.Search("visits") is not null || table.Set.Settings.DefaultFor("observed", "visits") is not null;
        var isSales = !hasVisits && table.Search("customer") is null && table.Search("revenue") is not null;
        TotalRows.Remove(table, isSales ? "store" : "customer");
        var store = table.Require("store");
        var stores = new StoreIds(instance, takesCandidates: false);

        // Only the rows' numbers are kept, since their text takes far more memory than the fit.
        var numbers = table.Rows.ConvertAll(row => row.Number);
        var label = table.Label;
        string Place(int index) => TableContext.Place(label, isLayer: false, numbers[index], null);
        if (isSales)
        {
            var revenue = table.Require("revenue");
            return new Observations(table.Rows.Select(row => new Sales(stores.Find(store, row), revenue.Number(row))))
            {
                Summary = [SideTable.Close(table)],
                Place = Place,
            };
        }

        var customers = new IdIndex([.. instance.Customers.Select(customer => customer.Id)]);
        var customer = table.Require("customer");
        var count = table.Require("visits");
        var service = table["service"];
        Level[] levels = [.. instance.Levels];
        Visits Read(GridRow row) =>
            new(
                customers.Find(customer.Text(row))
                    ?? throw customer.Fault(row, customers.Unmatched(customer.Text(row), "customer")),
                stores.Find(store, row),
                count.Number(row),
                service.Exists ? LevelRows.Number(levels, service, row, service.Text(row)) - 1 : 0
            );

        if (!service.Exists && levels.Length > 1)
        {
            warn?.Invoke($"{label}: it has no column \"service\", so all visits are for service 1.");
        }

        return new Observations(table.Rows.Select(Read)) { Summary = [SideTable.Close(table)], Place = Place };
    }

    /// <summary>Reads a table of <c>store</c> and further columns. A column of text gives an attribute for each of its values.</summary>
    /// <param name="path">The file.</param>
    /// <param name="instance">The market whose ids it uses.</param>
    /// <param name="settings">How to read it, such as <c>attributes.ignore</c> for columns to pass over.</param>
    /// <param name="warn">Told of anything that is read, but looks like a slip.</param>
    /// <exception cref="InputException">The file cannot be read, or a row is at fault.</exception>
    public static StoreAttributes ReadAttributes(
        string path,
        Instance instance,
        IReadOnlyDictionary<string, string>? settings = null,
        Action<string>? warn = null
    )
    {
        var table = Load("attributes", path, settings, warn);
        var store = table.Require("store");
        int[] columns = [.. table.Unused.Intersect(table.Matches(header => !header.IsBlank))];
        if (columns.Length == 0)
        {
            throw table.Fault(null, null, $"there is no column beside the store's. {table.HeadersFound}");
        }

        if (
            columns.GroupBy(column => table.Headers[column].Text).FirstOrDefault(same => same.Count() > 1) is
            { } repeated
        )
        {
            throw table.Fault(null, repeated.Last(), "two columns have this name");
        }

        // Under a name of its own, since an attribute may be called anything.
        var fields = Array.ConvertAll(columns, column => table.Use($"attribute {table.Headers[column].Text}", column));
        var attributes = columns
            .Zip(fields, (column, field) =>
                (Field: field, Column: new AttributeColumn(table.Headers[column].Text, [field]))
            )
            .ToArray();
        IEnumerable<double> ValuesIn(GridRow row) =>
            from attribute in attributes
            let stated = attribute.Column.Read(table, row)
                ?? (attribute.Column.IsText ? default : (attribute.Column.Names.Single(), attribute.Field.Number(row)))
            from name in attribute.Column.Names
            select name == stated.Name ? stated.Value : 0;

        var stores = new StoreIds(instance, takesCandidates: true);
        var values = new Dictionary<StoreKey, ImmutableArray<double>>();
        foreach (var row in table.Rows)
        {
            if (!values.TryAdd(stores.Find(store, row), [.. ValuesIn(row)]))
            {
                throw store.Fault(row, $"{Wording.Quote(store.Text(row))} is listed twice");
            }
        }

        return new StoreAttributes([.. attributes.SelectMany(attribute => attribute.Column.Names)], values)
        {
            Summary = [SideTable.Close(table)],
        };
    }

    private static Table Load(
        string name,
        string path,
        IReadOnlyDictionary<string, string>? settings,
        Action<string>? warn
    )
    {
        var table = SideTable.Load(name, path, settings, new Account(warn), MostRows);
        return table.Rows.Count > 0 ? table : throw table.Fault(null, null, "the table has no rows");
    }
}
