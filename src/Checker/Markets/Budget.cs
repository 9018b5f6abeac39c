using Cohilp.Checker.Arithmetic;

namespace Cohilp.Checker.Markets;

/// <summary>A limit on what the new stores take, in all or in one phase.</summary>
/// <param name="Row">The number of its row, whose weights are the fixed investments.</param>
/// <param name="Stated">The limit as the instance gives it.</param>
/// <param name="Year">The year of its phase, or null for the whole plan.</param>
internal sealed record Budget(int Row, double Stated, int? Year)
{
    // A share of the budget, so that three stores of 0.1 fit into 0.3.
    private const double Tolerance = 2e-12;

    public double Most => Stated * (1 + Tolerance);

    public bool Covers(Column store) => Year is null || store.Opens == Year;

    /// <summary>What some stores take at given sizes.</summary>
    public Interval Investment(IEnumerable<(Column Column, double Size)> stores) =>
        stores
            .Where(store => Covers(store.Column))
            .Aggregate((Interval)0, (sum, store) => sum + store.Column.Investment(store.Size));

    /// <summary>
    /// Whether some stores surely take the whole budget at their least sizes, as only whole amounts can show. The budget's
    /// tolerance then buys no size, since under a steep decay the least bit of that could win a customer.
    /// </summary>
    public bool SpendsAll(IEnumerable<Column> stores)
    {
        const double LargestExactSum = 1L << 52;
        stores = stores.Where(Covers);
        var invested = stores.Sum(store => store.FixedInvestment.Low + store.UnitInvestment * store.Least);
        bool IsWhole(Column store) =>
            store.FixedInvestment.IsWhole
            && (
                store.UnitInvestment == 0
                || store.Least == 0
                || (double.IsInteger(store.UnitInvestment) && double.IsInteger(store.Least))
            );
        return invested >= Stated && invested <= LargestExactSum && stores.All(IsWhole);
    }
}
