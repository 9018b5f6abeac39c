namespace Cohilp.Model.Constraints;

/// <summary>
/// A depth-first search for an allowed layout: a column that helps a broken row is opened, and on the way back closed. It
/// restarts ever more rarely, and then mends those rows first that have led to dead ends (dom/wdeg).
/// </summary>
/// <param name="rules">The rules.</param>
/// <param name="siteOrder">Breaks ties between columns.</param>
/// <param name="shouldStop">Is asked at each step, and within a long one.</param>
internal sealed class RepairSearch(PlanRules rules, int[] siteOrder, Func<bool> shouldStop)
{
    private const int NoRow = -1;
    private const int DeadEndsBeforeRestart = 8;

    private readonly Dictionary<int, int> _rankOfSite = siteOrder
        .Index()
        .ToDictionary(site => site.Item, site => site.Index);
    private readonly Dictionary<Column, double> _strains = [];
    private readonly int[] _deadEndsOfRow = new int[rules.Rows.Length];

    private long _deadEnds;

    /// <summary>Whether the last run was stopped or gave up, so that finding no layout proves nothing.</summary>
    public bool WasStopped { get; private set; }

    /// <summary>Gives up after more than so many dead ends.</summary>
    public int[]? Run(Domain root, long mostDeadEnds)
    {
        _deadEnds = 0;
        var limit = Math.Min(DeadEndsBeforeRestart, mostDeadEnds);
        var found = Search(root.Copy(), limit);
        while (WasStopped && _deadEnds > limit && limit < mostDeadEnds)
        {
            limit = Math.Min(2 * limit, mostDeadEnds);
            found = Search(root.Copy(), limit);
        }

        return found;
    }

    private int[]? Search(Domain root, long mostDeadEnds)
    {
        // Each domain comes with the row that its last decision was to mend.
        var open = new Stack<(Domain Domain, int Row)>([(root, NoRow)]);
        WasStopped = false;
        while (open.TryPop(out var node))
        {
            WasStopped = _deadEnds > mostDeadEnds || shouldStop();
            if (WasStopped)
            {
                return null;
            }

            // Most searches meet no dead end, and then need none of the dearer test.
            var domain = node.Domain;
            if (!rules.Propagate(domain) || (_deadEnds > 0 && !Coverage.CanMeetMinima(rules, domain, shouldStop)))
            {
                NoteDeadEnd(node.Row);
                continue;
            }

            var layout = domain.Layout();
            if (rules.Allows(layout))
            {
                return layout;
            }

            var (row, helpful) = RowToMend(domain, layout);
            if (helpful.Length == 0)
            {
                NoteDeadEnd(row);
                continue;
            }

            var column = domain.Numbers.Of(helpful.MinBy(column => (Strain(column), _rankOfSite[column.Site])));
            var with = domain.Copy();
            with.Decide(column, Decision.Open);
            domain.Decide(column, Decision.Closed);
            open.Push((domain, row));
            open.Push((with, row));
        }

        return null;
    }

    private void NoteDeadEnd(int row)
    {
        _deadEnds++;
        if (row != NoRow)
        {
            _deadEndsOfRow[row]++;
        }
    }

    // With the free columns that move it toward its range. Where only a check beyond the rows fails, any may help.
    private (int Row, Column[] Helpful) RowToMend(Domain domain, int[] layout)
    {
        Column[] Free(IEnumerable<Column> columns) => [.. columns.Where(column => domain[column] == Decision.Free)];

        Column[] Helpful(LinearRow row)
        {
            var sign = row.Activity(layout) < row.Least ? 1 : -1;
            return Free(row.Columns.Where((_, n) => sign * row.Coefficients[n] > 0));
        }

        (int Row, Column[] Helpful)[] broken =
        [
            .. from row in rules.Rows.Index()
            where !row.Item.Allows(row.Item.Activity(layout))
            select (row.Index, Helpful(row.Item)),
        ];
        return broken.Length == 0
            ? (NoRow, Free(rules.Sites.AllowedColumns))
            : broken.MinBy(row => row.Helpful.Length / (1.0 + _deadEndsOfRow[row.Row]));
    }

    // The column that uses up the least room is the likeliest to leave some for the rest. Today's stores come first.
    private double Strain(Column column)
    {
        if (!_strains.TryGetValue(column, out var strain) && rules.IsNew(column.Site))
        {
            strain = 1 + rules.Nonlinear.Sum(constraint => constraint.Strain(column));
            foreach (var (row, coefficient) in rules.RowsOf(rules.Sites.Columns.Of(column)))
            {
                strain += coefficient > 0 && rules.Rows[row].Most > 0 ? coefficient / rules.Rows[row].Most : 0;
            }

            _strains[column] = strain;
        }

        return strain;
    }
}
