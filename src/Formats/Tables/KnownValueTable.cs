using Cohilp.Formats.Messages;
using Cohilp.Formats.Tables.Sources;
using Cohilp.Model;
using Cohilp.Model.Support;

namespace Cohilp.Formats.Tables;

/// <summary>An instance's optimum, or the best profit that is known for it.</summary>
public sealed record KnownValue(string Instance, double Profit, bool IsOptimum);

/// <summary>Reads a table of <c>instance</c> with <c>optimum</c> or <c>best</c>, such as a paper prints.</summary>
public static class KnownValueTable
{
    private const string Name = "known";
    private const int MostRows = 1_000_000;

    /// <exception cref="InputException">The file cannot be read, or a row is at fault.</exception>
    public static KnownValue[] Read(string path, IReadOnlyDictionary<string, string> settings, Action<string>? warn)
    {
        var table = SideTable.Load(Name, path, settings, new Account(warn), MostRows);
        var instance = table.Require("instance");
        var optimum = table["optimum"];
        var best = optimum.Exists ? table["best"] : table.Require("best");
        if (table.Unused.Any())
        {
            warn?.Invoke(
                $"{table.Label}: these columns are not used: {string.Join(", ", table.Unused.Select(table.NameOf))}."
            );
        }

        var seen = new HashSet<string>();
        KnownValue Of(GridRow row) =>
            (instance.Text(row), optimum.OptionalNumber(row), best.OptionalNumber(row)) switch
            {
                var (name, _, _) when !seen.Add(name) => throw instance.Fault(
                    row,
                    $"{Wording.Quote(name)} is listed twice"
                ),
                (_, { } proved, { } found) when found > proved => throw best.Fault(row, "it is above the optimum"),
                (var name, { } proved, _) => new(name, proved, IsOptimum: true),
                (var name, _, { } found) => new(name, found, IsOptimum: false),
                _ => throw table.Fault(row, null, "it has neither an optimum nor a best value"),
            };

        return [.. table.Rows.Select(Of)];
    }
}
