using Cohilp.Formats.Tables.Cells;
using Cohilp.Formats.Tables.Sources;
using Cohilp.Model;
using Cohilp.Model.Support;

namespace Cohilp.Formats.Tables.Routes;

/// <summary>One pass over the rows of a table of distances, in one direction.</summary>
/// <param name="layout">Where the table keeps what.</param>
/// <param name="ids">The market's places.</param>
/// <param name="fault">Names a row and a column.</param>
internal sealed class DistancePass(DistanceLayout layout, PlaceIds ids, Func<int, int?, string, InputException> fault)
{
    /// <summary>Whether the customers are each pair's second place.</summary>
    public required bool IsReversed { get; init; }

    public required DistanceCells Cells { get; init; }

    /// <summary>Null only counts the pairs.</summary>
    public DistanceMatrix? Matrix { get; init; }

    /// <summary>
    /// Whether it only fills gaps, and only from pairs whose ids leave no doubt which is the customer.
    /// </summary>
    public bool FillsGaps { get; init; }

    public long Pairs { get; private set; }

    /// <summary>The pairs that lead from a customer to a facility, in this direction.</summary>
    public long Fitting { get; private set; }

    /// <summary>Those that would in the other direction.</summary>
    public long FittingOtherWay { get; private set; }

    public long Stored { get; private set; }

    public List<int> TotalRows { get; } = [];

    public void Run(RowCursor rows, int mostRows = int.MaxValue)
    {
        var hasDelimiter = rows.Delimiter.Length > 0 && layout.Header.Cells.Length > 0;
        for (var index = 0; index < mostRows && rows.MoveNext(); index++)
        {
            if (index < layout.FirstData)
            {
                continue;
            }

            if (
                hasDelimiter
                && rows.Count > layout.Header.Cells.Length
                && rows.Row().Width > layout.Header.Cells.Length
            )
            {
                throw fault(
                    rows.Number,
                    null,
                    TableContext.Overlong(rows.Count, layout.Header.Cells.Length, rows.Delimiter)
                );
            }

            ReadRow(rows);
        }
    }

    private void ReadRow(RowCursor row)
    {
        if (layout.To == layout.From)
        {
            var pair = DistanceLayout.Split(row.TextAt(layout.From), ids)
                ?? throw fault(
                    row.Number,
                    layout.From,
                    $"{Wording.Quote(row.CellAt(layout.From).Text)} is not two known ids with \" - \" between"
                );
            Take(pair.From, pair.To, row, layout.Measure);
            return;
        }

        var from = ids[row.TextAt(layout.From)];
        if (!from.IsKnown && Tables.Cells.TotalRows.IsLabel(row.CellAt(layout.From).Text))
        {
            TotalRows.Add(row.Number);
            return;
        }

        Require(from, row, layout.From, isCustomer: !IsReversed);
        if (layout.To is { } column)
        {
            var to = ids[row.TextAt(column)];
            Require(to, row, column, isCustomer: IsReversed);
            Take(from, to, row, layout.Measure);
        }

        foreach (var (cell, to) in layout.Columns)
        {
            Take(from, to, row, cell);
        }
    }

    private void Require(NamedPlace place, RowCursor row, int column, bool isCustomer)
    {
        if (!place.IsKnown && Matrix is not null && !ids.AreFiltered)
        {
            var cell = row.CellAt(column);
            throw fault(
                row.Number,
                column,
                cell.Fault ?? (cell.IsBlank ? "the value is missing" : ids.Unmatched(cell.Text.Trim(), isCustomer))
            );
        }
    }

    // A pair of two customers or two facilities is part of an all-to-all table, and is not needed.
    private void Take(NamedPlace first, NamedPlace second, RowCursor row, int column)
    {
        var (customer, facility) = IsReversed ? (second, first) : (first, second);
        var fitsOtherWay = facility.IsCustomer && customer.IsFacility;
        Pairs++;
        FittingOtherWay += fitsOtherWay ? 1 : 0;
        if (!customer.IsCustomer || !facility.IsFacility)
        {
            return;
        }

        Fitting++;
        if (Matrix is null)
        {
            return;
        }

        ref var cell = ref Matrix.Cell(customer.Customer, facility);
        if (FillsGaps && (!double.IsNaN(cell) || customer.IsFacility || facility.IsCustomer))
        {
            return;
        }

        var distance = Cells.Read(row, column);
        if (!double.IsNaN(cell) && cell != distance)
        {
            throw fault(row.Number, column, Invariant($"this customer and facility already have the distance {cell}"));
        }

        cell = distance;
        Stored++;
    }
}
