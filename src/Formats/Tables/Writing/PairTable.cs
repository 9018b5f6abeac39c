using Cohilp.Formats.Files;
using Cohilp.Formats.Tables.Sources;
using Cohilp.Model;
using Cohilp.Model.Problem;

namespace Cohilp.Formats.Tables.Writing;

/// <summary>Writes an instance's distances as a long table, with a blank where there is no route.</summary>
public static class PairTable
{
    public static string[] Extensions { get; } = [".csv", ".xlsx"];

    /// <summary>The sites and then the competitors, as a table of distances names them.</summary>
    internal static string[] FacilityIds(Instance instance)
    {
        var sites = instance.Sites.Select(site => site.Id).ToHashSet();
        return
        [
            .. instance.Sites.Select(site => site.Id),
            .. instance.Competitors.Select(rival =>
                sites.Contains(rival.Id) ? Columns.CompetitorPrefix + rival.Id : rival.Id
            ),
        ];
    }

    /// <summary>The distance to a facility, by its number among <see cref="FacilityIds"/>.</summary>
    internal static double Distance(Instance instance, int customer, int facility)
    {
        var rival = facility - instance.Sites.Length;
        if (instance.Distances.Metric == Metric.Matrix)
        {
            return rival < 0
                ? instance.Distances.ToSites[customer][facility]
                : instance.Distances.ToCompetitors[customer][rival];
        }

        var from = instance.Customers[customer].Location.GetValueOrDefault();
        var to = (
            rival < 0 ? instance.Sites[facility].Location : instance.Competitors[rival].Location
        ).GetValueOrDefault();
        return ClosePairs.Distance(instance, from, to);
    }

    public static void Write(Instance instance, string path)
    {
        var facilities = FacilityIds(instance);
        if (FileFaults.Extension(path, Extensions) == ".csv")
        {
            AtomicFile.WriteText(path, writer => WriteCsv(writer, instance, facilities));
            return;
        }

        var header = Columns.ByTable["distances"];
        Sheet.CheckFits(path, (long)header.Length * instance.Customers.Length * facilities.Length, header.Length, 0);
        object?[] Row(int customer, int facility) =>
            [
                instance.Customers[customer].Id,
                facilities[facility],
                Distance(instance, customer, facility) is < double.PositiveInfinity and var found ? found : null,
            ];
        var rows = Enumerable
            .Range(0, instance.Customers.Length)
            .SelectMany(customer => facilities.Select((_, facility) => Row(customer, facility)));
        Sheet.WriteWorkbook(path, [new Sheet("distances", header, rows)]);
    }

    private static string Field(string id) =>
        DelimitedText.Guard(id) is var text && (text.Any(",;\"\r\n\t".Contains) || text != text.Trim())
            ? $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\","
            : $"{text},";

    // There may be hundreds of millions of rows, so each id is quoted once, and no number becomes a string.
    private static void WriteCsv(TextWriter writer, Instance instance, string[] facilities)
    {
        string[] customers = [.. instance.Customers.Select(customer => Field(customer.Id))];
        var stores = Array.ConvertAll(facilities, Field);
        writer.Write(customers.Concat(stores).All(id => System.Text.Ascii.IsValid(id)) ? "" : "\uFEFF");
        writer.WriteLine(string.Join(',', Columns.ByTable["distances"]));
        Span<char> digits = stackalloc char[32];
        for (var customer = 0; customer < customers.Length; customer++)
        {
            for (var facility = 0; facility < stores.Length; facility++)
            {
                var distance = Distance(instance, customer, facility);
                distance.TryFormat(digits, out var length, provider: CultureInfo.InvariantCulture);
                writer.Write(customers[customer]);
                writer.Write(stores[facility]);
                writer.WriteLine(digits[..(double.IsFinite(distance) ? length : 0)]);
            }
        }
    }
}
