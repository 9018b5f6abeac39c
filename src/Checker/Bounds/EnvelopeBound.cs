using Cohilp.Checker.Arithmetic;
using Cohilp.Checker.Markets;
using Cohilp.Checker.Nodes;
using Cohilp.Checker.Reading;

namespace Cohilp.Checker.Bounds;

/// <summary>
/// The bound within a box. Where profit has no slope at a pool's size A, it equals its own tangent there at any size v. That
/// gives each offer a value which no longer depends on A. A demand then earns at most its multiplier, plus what each open
/// column is worth beyond that.
/// </summary>
internal sealed class EnvelopeBound(Market market, Node node, ColumnProblem problem)
{
    private readonly double[] _revenue = new double[market.Columns.Length];

    // By column, the multiplier of the present demand's cut: if that column is open, the demand takes none that it rules out.
    private readonly double[] _cuts = new double[market.Columns.Length];

    /// <summary>The proof needs a box, and those exist only in the markets that <see cref="Boxes.Suit"/> names.</summary>
    public static string? FindUncovered(Node node) => node.Region.IsFlat is null ? "the node is not in a box" : null;

    public void Read(CertificateReader reader)
    {
        var isFlat = node.Region.IsFlat ?? [];

        // A pool on a limit has a slope, and one at 0 may have. Either is charged at its own size.
        var points = reader.NotNegatives(market.Levels);
        for (var level = 0; level < market.Levels; level++)
        {
            var first = Array.IndexOf(node.Region.Pools ?? [], node.Region.Pools?[level] ?? 0);
            points[level] =
                isFlat[level] && node.Region.Sizes[level].Low > 0 ? points[first] : node.Region.Sizes[level].Low;
        }

        foreach (var demand in market.Demands)
        {
            var multiplier = reader.NotNegative();
            var cuts = reader.List(market.Columns.Length, "a column");
            problem.AddConstant(multiplier);
            Array.ForEach(cuts, column => AddCut(demand, market.Columns[column], reader.NotNegative()));
            Collect(demand, multiplier, points);
            Array.ForEach(cuts, column => _cuts[column] = 0);
        }

        foreach (var column in market.Columns.Where(node.IsLive))
        {
            problem.SetReduced(column, problem.Reduced(column, _revenue[column.Number], points[column.Level]));
        }
    }

    // The tangent of the share at a size, taken at v: (w^2 + v u) / (1 + w)^2 for the pull w = size * u.
    private static double Tangent(Interval unit, double size, double point)
    {
        var share = size == 0 ? 0 : ShareUp(Up(size * unit.High));
        var total = Down(1 + Down(size * unit.Low));

        // The second limit on u / (1 + w) serves where u has overflowed.
        var rate = Math.Min(Up(unit.High / total), Up(1 / size));
        return Up(Up(share * share) + (point == 0 ? 0 : Up(Up(point * rate) / total)));
    }

    // As a function of the size, that tangent falls and then rises, so it is largest at an end.
    private static double MostShare(Interval unit, Interval sizes, double point) =>
        unit.IsInfinite ? 1 : Math.Max(Tangent(unit, sizes.Low, point), Tangent(unit, sizes.High, point));

    private void AddCut(Demand demand, Column column, double multiplier)
    {
        if (market.Offers(column.Level, demand.Service))
        {
            _cuts[column.Number] = multiplier;
            _revenue[column.Number] = Up(_revenue[column.Number] - multiplier);
            problem.AddConstant(multiplier);
        }
    }

    // A column rules out the offers behind it, and the others at its own site.
    private void Collect(Demand demand, double multiplier, double[] points)
    {
        var due = multiplier;
        foreach (var (column, _, unit) in demand.Offers.AsSpan(0, node.Visible(demand)))
        {
            if (node.IsLive(column))
            {
                var value = Up(demand.Amount * MostShare(unit, node.Region.Sizes[column.Level], points[column.Level]));
                var paid = due;
                for (var lower = column.Number - column.Level; lower < column.Number; lower++)
                {
                    paid = _cuts[lower] > 0 ? Down(paid + _cuts[lower]) : paid;
                }

                _revenue[column.Number] =
                    value <= paid ? _revenue[column.Number] : Up(_revenue[column.Number] + Up(value - paid));
            }

            due = _cuts[column.Number] > 0 ? Down(due + _cuts[column.Number]) : due;
        }
    }
}
