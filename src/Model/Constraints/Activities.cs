namespace Cohilp.Model.Constraints;

/// <summary>Each row's activity for a layout that changes, so that a move is checked in a few steps.</summary>
public sealed class Activities(PlanRules rules)
{
    /// <summary>Stands for no column.</summary>
    public const int None = -1;

    private readonly double[] _values = new double[rules.Rows.Length];

    // Sums of fractions drift as terms come and go, so the rounding is carried along (Neumaier's summation).
    private readonly double[] _errors = new double[rules.Rows.Length];

    public double this[int row] => _values[row] + _errors[row];

    public static Activities Of(PlanRules rules, int[] layout)
    {
        var activities = new Activities(rules);
        for (var site = 0; site < layout.Length; site++)
        {
            if (layout[site] != Layouts.Closed)
            {
                activities.Open(rules.Sites.Columns.Of(site, layout[site]));
            }
        }

        return activities;
    }

    public void Open(int column) => Add(column, 1);

    public void Close(int column) => Add(column, -1);

    /// <summary>Whether opening one column and closing another takes no row out of its range, or farther out.</summary>
    public bool AllowMove(int open, int close)
    {
        var gained = open == None ? [] : rules.RowsOf(open);
        var lost = close == None ? [] : rules.RowsOf(close);
        foreach (var (row, coefficient) in gained)
        {
            if (!AllowChange(row, coefficient - CoefficientIn(lost, row)))
            {
                return false;
            }
        }

        foreach (var (row, coefficient) in lost)
        {
            if (!AllowChange(row, CoefficientIn(gained, row) - coefficient))
            {
                return false;
            }
        }

        return true;
    }

    private static double CoefficientIn(ReadOnlySpan<RowEntry> entries, int row)
    {
        foreach (var entry in entries)
        {
            if (entry.Row == row)
            {
                return entry.Coefficient;
            }
        }

        return 0;
    }

    private bool AllowChange(int row, double change) =>
        change > 0
            ? this[row] + change <= rules.Rows[row].Most
            : change == 0 || this[row] + change >= rules.Rows[row].Least;

    private void Add(int column, double sign)
    {
        foreach (var (row, coefficient) in rules.RowsOf(column))
        {
            var term = sign * coefficient;
            var before = _values[row];
            _values[row] += term;
            _errors[row] +=
                Math.Abs(before) >= Math.Abs(term) ? before - _values[row] + term : term - _values[row] + before;
        }
    }
}
