using System.Text.RegularExpressions;
using Cohilp.Formats.Tables.Sources;

namespace Cohilp.Formats.Tables.Cells;

/// <summary>
/// Takes out the rows that only add up the others. A name is not enough to tell, since Total also sells fuel: the
/// row must also stand nowhere, or its amounts must be the sums.
/// </summary>
internal static partial class TotalRows
{
    // A sum of figures that were rounded for display.
    private const double Tolerance = 1e-3;

    public static bool IsLabel(string text) => Label().IsMatch(text.Trim());

    /// <summary>A row that is labelled as a total, and has no id, cannot be a place.</summary>
    public static void RemoveNameless(Field id)
    {
        var table = id.Table;
        foreach (
            var row in table.Rows.FindAll(row =>
                id.OptionalText(row) is null && row.Cells.Any(cell => IsLabel(cell.Text))
            )
        )
        {
            table.Set.Account.Warn($"{table.Place(row, null)}: left out, as the Total of the rows above.");
            table.Rows.Remove(row);
        }
    }

    /// <param name="table">The table.</param>
    /// <param name="key">The column that names its rows.</param>
    public static void Remove(Table table, string key)
    {
        var name = table.Search(key);
        int[] places = [.. Columns.Of(table.Name).Intersect(Columns.Coordinates).SelectMany(table.Candidates)];
        bool StandsNowhere(GridRow row) =>
            row.Geometry is null && places.All(column => row[column].IsBlank || IsLabel(row[column].Text));
        var doubtful = new List<GridRow>();
        var othersStandSomewhere = table.Rows.Exists(row => !StandsNowhere(row));

        // From the end, so that a grand total is gone before the subtotals are looked at.
        for (var index = table.Rows.Count - 1; index > 0; index--)
        {
            var row = table.Rows[index];
            var isNameless = name is not { } column || row[column].IsBlank;
            var isLabelled = IsLabel(
                isNameless
                    ? Array.Find(row.Cells, cell => !cell.IsBlank).Text ?? ""
                    : row[name.GetValueOrDefault()].Text
            );
            var isLast = index == table.Rows.Count - 1;
            var isUnplaced = othersStandSomewhere && StandsNowhere(row);
            var isTotal = isLabelled
                ? isUnplaced || (isLast && AddsUp(table, index, places, isUnplaced || !othersStandSomewhere))
                : isNameless
                    && isLast
                    && table.Name != "levels"
                    && StandsNowhere(row)
                    && AddsUp(table, index, places, true);
            if (isTotal)
            {
                table.Set.Account.Warn($"{table.Place(row, null)}: left out, as the Total of the rows above.");
                table.Rows.RemoveAt(index);
            }
            else if (isLabelled && !othersStandSomewhere && table.Name is not ("competitors" or "stores"))
            {
                doubtful.Insert(0, row);
            }
        }

        DoubtfulRows.Settle(table, Suspicion.Totals, [.. doubtful], () =>
            "it is named like a total, but is not the sum of the rows above."
        );
    }

    // Whether every number in the row is the sum of those above. A row that stands somewhere must have summed its
    // coordinates too.
    private static bool AddsUp(Table table, int index, int[] places, bool isUnplaced)
    {
        bool IsSum(int column, Func<(double? WithPoint, double? WithComma), double?> reading)
        {
            double? Read(GridRow row) => row[column].Number ?? reading(NumberText.Readings(row[column].Text));
            var sum = table.Rows.Take(index).Sum(Read);
            return Math.Abs(sum - Read(table.Rows[index]) ?? double.NaN) <= Tolerance * Math.Abs(sum ?? 0);
        }

        bool IsSumEitherWay(int column) =>
            IsSum(column, both => both.WithPoint) || IsSum(column, both => both.WithComma);
        var known = Columns.Of(table.Name).Except(Columns.Textual).SelectMany(table.Candidates);
        int[] numbers = [.. known.Where(column => NumberText.IsNumber(table.Rows[index][column]))];
        return numbers.Length > 0 && numbers.All(IsSumEitherWay) && (isUnplaced || numbers.Intersect(places).Any());
    }

    [GeneratedRegex(
        @"^((grand|sub|.+ )[ -]?)?(totals?|totale|totaal|sum|summe|somme|suma|gesamt(summe|ergebnis)?|insgesamt|toplam|razem|итого|合計|合计)( g[eé]n[eé]ral)?:?$",
        RegexOptions.IgnoreCase
            | RegexOptions.CultureInvariant
            | RegexOptions.ExplicitCapture
            | RegexOptions.NonBacktracking
    )]
    private static partial Regex Label();
}
