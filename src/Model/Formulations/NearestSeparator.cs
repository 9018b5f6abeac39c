using Cohilp.Model.Algebra;
using Cohilp.Model.Markets;

namespace Cohilp.Model.Formulations;

/// <summary>
/// Stands in for the assignments of the convex formulation, as in Benders decomposition. It has a <see cref="ShareCut"/> for
/// each customer, and McCormick's inequalities on the node's own interval of attractiveness.
/// </summary>
internal sealed class NearestSeparator(Market market, MasterColumns columns, (int Share, Offer[] Offers)[] customers)
    : ISeparator
{
    // Attractiveness is split while its error is above this share of the gap. From about 2 on, trees grow manyfold.
    private const double ErrorToSplit = 0.4;

    // An interval from 0 has no geometric mean, so it is split at this share of its upper end.
    private const double LeastSplit = 1.0 / 3;

    // No split of a narrower interval, as a share of its upper end, has anything to gain.
    private const double LeastWidth = 0.02;

    private readonly int[] _levels = [.. Enumerable.Range(0, market.Levels)];

    private IEnumerable<(int X, int W, int A)> Products =>
        from site in Enumerable.Range(0, market.SiteCount)
        from level in _levels
        select (columns.X[site][level], columns.W[site][level], columns.A[level]);

    public void Propagate(Box box)
    {
        var (lower, upper) = box;
        var a = columns.A;
        for (var level = 1; level < a.Length; level++)
        {
            lower[a[level]] = Math.Max(lower[a[level]], lower[a[level - 1]]);
            upper[a[^(level + 1)]] = Math.Min(upper[a[^(level + 1)]], upper[a[^level]]);
        }

        foreach (var level in _levels.Where(level => upper[columns.Count[level]] == 0))
        {
            Array.ForEach(columns.X, ofSite => upper[ofSite[level]] = 0);
        }

        foreach (var (x, w, size) in Products)
        {
            upper[w] = Math.Min(upper[w], upper[x] * upper[size]);
        }
    }

    public IEnumerable<SparseRow> RowsOf(Box box)
    {
        foreach (var (x, w, a) in Products)
        {
            yield return SparseRow.AtMost([(w, 1), (x, -box.Upper[a])], 0);
            yield return SparseRow.AtMost([(w, -1), (x, box.Lower[a])], 0);
        }
    }

    public List<SparseRow> Separate(double[] point, Box box, double tolerance)
    {
        // What all the stores of a level pay for is a product too: their count times A.
        var ofLevels = _levels.SelectMany(level =>
            McCormick([.. columns.W.Select(ofSite => ofSite[level])], columns.Count[level], columns.A[level], box)
        );
        var products = Products
            .Where(product => point[product.X] > 0)
            .SelectMany(product => McCormick([product.W], product.X, product.A, box))
            .Concat(ofLevels)
            .Where(row => row.Violation(point) > tolerance * (1 + Math.Abs(row.Most) + box.Upper[columns.A[^1]]));
        var shares = customers.Select(customer =>
            new ShareCut(columns, customer.Offers, point, box).Find(customer.Share, tolerance)
        );
        return [.. products, .. shares.OfType<SparseRow>()];
    }

    /// <summary>The error of the cuts grows with what is spent on a level, and with the square of its interval's width.</summary>
    public SpatialSplit? FindSplit(double[] point, Box box, double gap)
    {
        double Error(int level)
        {
            var (low, high) = (box.Lower[columns.A[level]], box.Upper[columns.A[level]]);
            var width = high > 0 ? (high - low) / (high + low) : 0;
            var unitCost = columns.X.Select((x, site) => market.UnitCost(site, level) * point[x[level]]).Sum();
            return width < LeastWidth ? 0 : unitCost * high * width * width;
        }

        var widest = _levels.MaxBy(Error);
        var column = columns.A[widest];
        var middle = Math.Max(Math.Sqrt(box.Lower[column] * box.Upper[column]), LeastSplit * box.Upper[column]);
        return Error(widest) > ErrorToSplit * gap ? new SpatialSplit(column, middle) : null;
    }

    // A sum that equals count * a lies on one side of the plane through each corner of their limits.
    private static IEnumerable<SparseRow> McCormick(int[] sum, int count, int a, Box box)
    {
        SparseRow Plane(double atCount, double atSize, int side) =>
            SparseRow.AtMost(
                [.. sum.Select(w => (w, (double)side)), (count, -side * atSize), (a, -side * atCount)],
                -side * atCount * atSize
            );

        var (lower, upper) = box;
        return
        [
            Plane(lower[count], lower[a], side: -1),
            Plane(upper[count], upper[a], side: -1),
            Plane(lower[count], upper[a], side: 1),
            Plane(upper[count], lower[a], side: 1),
        ];
    }
}
