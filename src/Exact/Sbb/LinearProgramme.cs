using Cohilp.Model.Algebra;
using Cohilp.Model.Runs;

namespace Cohilp.Exact.Sbb;

/// <summary>The status of each column and row in a simplex basis. Rows that were added since are basic.</summary>
internal sealed record Basis(int[] Columns, int[] Rows);

/// <summary>An LP's optimum.</summary>
/// <param name="Bound">The dual bound, worked out from the rows, so that it owes nothing to the solver's tolerances.</param>
/// <param name="Point">The primal solution.</param>
/// <param name="Reduced">By column, the most that the bound changes by for a unit more.</param>
/// <param name="Basis">Where a similar LP can start.</param>
internal sealed record LpOptimum(double Bound, double[] Point, double[] Reduced, Basis Basis);

/// <summary>
/// An LP to maximise. Each solve has a HiGHS of its own, so it depends on nothing but the LP and the starting basis.
/// </summary>
internal sealed record LinearProgramme(double[] Objective, double Offset, Box Box, IReadOnlyList<SparseRow> Rows)
{
    private static readonly (string Name, string Value)[] Options =
    [
        ("presolve", "off"),
        // The clock is read between runs of so many iterations, which unlike a time limit keeps the path the same.
        ("simplex_iteration_limit", "200"),
        // Devex pricing needs no weights for a new basis, which would cost more than the few steps that follow.
        ("simplex_dual_edge_weight_strategy", "1"),
        ("small_matrix_value", "1e-12"),
        ("primal_feasibility_tolerance", "1e-8"),
    ];

    /// <summary>The optimum, if one was found. Otherwise the flag says whether there is no point at all.</summary>
    public (LpOptimum? Optimum, bool IsInfeasible) Solve(Basis? start, RunClock clock)
    {
        if (Box.Lower.Zip(Box.Upper).Any(limits => limits.First > limits.Second))
        {
            return (null, true);
        }

        // A start that has become singular can make it stumble, where a fresh one does not.
        var outcome = Attempt(start, clock);
        return outcome is (null, false) && start is not null && !clock.ShouldStop ? Attempt(null, clock) : outcome;
    }

    private (LpOptimum?, bool) Attempt(Basis? start, RunClock clock)
    {
        var highs = HighsApi.Create();
        try
        {
            if (!Load(highs, start))
            {
                return (null, false);
            }

            int status;
            do
            {
                _ = HighsApi.Run(highs);
                status = HighsApi.GetStatus(highs);
            } while (status == HighsApi.IterationLimit && !clock.ShouldStop);

            return (status == HighsApi.Optimal ? Read(highs) : null, status == HighsApi.Infeasible);
        }
        finally
        {
            HighsApi.Destroy(highs);
        }
    }

    private bool Load(nint highs, Basis? start)
    {
        _ = HighsApi.SetFlag(highs, "output_flag", 0);
        foreach (var (name, value) in Options)
        {
            _ = HighsApi.SetOption(highs, name, value);
        }

        var (starts, columns, coefficients) = Matrix();
        var status = HighsApi.PassLp(
            highs,
            Objective.Length,
            Rows.Count,
            starts[^1],
            HighsApi.RowWise,
            HighsApi.Maximise,
            Offset,
            Objective,
            Box.Lower,
            Box.Upper,
            [.. Rows.Select(row => row.Least)],
            [.. Rows.Select(row => row.Most)],
            starts,
            columns,
            coefficients
        );
        if (status != HighsApi.Error && start is not null)
        {
            int[] rows = [.. start.Rows, .. Enumerable.Repeat(HighsApi.Basic, Rows.Count - start.Rows.Length)];
            _ = HighsApi.SetBasis(highs, start.Columns, rows);
        }

        return status != HighsApi.Error;
    }

    // Columns that are fixed at 0 are left out of it. Deep in a tree they are most.
    private (int[] Starts, int[] Columns, double[] Coefficients) Matrix()
    {
        var starts = new int[Rows.Count + 1];
        var columns = new int[Rows.Sum(row => row.Columns.Length)];
        var coefficients = new double[columns.Length];
        var entries = 0;
        for (var number = 0; number < Rows.Count; number++)
        {
            var row = Rows[number];
            for (var n = 0; n < row.Columns.Length; n++)
            {
                columns[entries] = row.Columns[n];
                coefficients[entries] = row.Coefficients[n];
                entries += Box.Lower[row.Columns[n]] == 0 && Box.Upper[row.Columns[n]] == 0 ? 0 : 1;
            }

            starts[number + 1] = entries;
        }

        return (starts, columns, coefficients);
    }

    // Any duals give a bound: each row at the limit that its sign points to, and each column at its better end.
    private LpOptimum Read(nint highs)
    {
        var point = new double[Objective.Length];
        var duals = new double[Rows.Count];
        var basis = new Basis(new int[Objective.Length], new int[Rows.Count]);
        _ = HighsApi.GetSolution(highs, point, 0, 0, duals);
        _ = HighsApi.GetBasis(highs, basis.Columns, basis.Rows);

        var bound = Offset;
        double[] reduced = [.. Objective];
        foreach (var (row, dual) in Rows.Zip(duals))
        {
            var limit = dual > 0 ? row.Most : row.Least;
            if (dual != 0 && double.IsFinite(limit))
            {
                bound += dual * limit;
                for (var n = 0; n < row.Columns.Length; n++)
                {
                    reduced[row.Columns[n]] -= dual * row.Coefficients[n];
                }
            }
        }

        for (var column = 0; column < reduced.Length; column++)
        {
            // Towards an infinite end there is only the solver's word that nothing is to be gained.
            var end = reduced[column] > 0 ? Box.Upper[column] : Box.Lower[column];
            bound += reduced[column] * (double.IsFinite(end) ? end : point[column]);
        }

        return new LpOptimum(bound, point, reduced, basis);
    }
}
