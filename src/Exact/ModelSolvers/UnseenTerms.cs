using Cohilp.Model.Algebra;

namespace Cohilp.Exact.ModelSolvers;

/// <summary>
/// A general solver's tolerances are on the scale of the whole objective, and not of the profit. Beside one huge
/// customer it may overlook all the others, and those may be the whole profit.
/// </summary>
internal static class UnseenTerms
{
    // Ten times the solvers' tolerance on reduced costs, which holds for the objective as given and as they scale it.
    private const double Tolerance = 1e-6;

    /// <summary>The most that the terms which are that small could add to a bound.</summary>
    /// <param name="model">The model.</param>
    /// <param name="moneyFactor">The solver was given the objective times this.</param>
    public static double Worth(AlgebraicModel model, double moneyFactor)
    {
        var terms = Sum.Of(model.Objective).Terms;
        var largest = terms.Select(term => Math.Abs(term.Coefficient)).DefaultIfEmpty().Max();
        var unseen = Tolerance * Math.Max(largest, 1 / moneyFactor);
        var worth = terms
            .Where(term => Math.Abs(term.Coefficient) < unseen)
            .Sum(term => Math.Abs(term.Coefficient) * (term.Factor.Range.High - term.Factor.Range.Low));

        // A finite amount leaves a proof that there is no plan as it is.
        return Math.Min(worth, double.MaxValue);
    }
}
