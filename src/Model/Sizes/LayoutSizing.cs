using Cohilp.Model.Markets;

namespace Cohilp.Model.Sizes;

/// <summary>A layout's profit as a function of its sizes, and the peak of that. It is reusable, on one thread.</summary>
public abstract class LayoutSizing
{
    /// <summary>A precision that leaves profit within a billionth of its peak.</summary>
    public const double Exact = 1e-13;

    /// <summary>The general search, or under the nearest rule its fast case.</summary>
    /// <param name="market">The market.</param>
    /// <param name="shouldStop">Ends a long search early.</param>
    public static LayoutSizing For(Market market, Func<bool>? shouldStop = null) =>
        market.IsNearest ? new NearestSizing(market) : new SizeProblem(market, shouldStop);

    /// <summary>Turns to a layout that the budget can pay for.</summary>
    public abstract void Load(ReadOnlySpan<int> layout);

    /// <summary>Whether some store of the layout has its level's shared size.</summary>
    public abstract bool IsShared(int level);

    /// <summary>Replaces the sizes by site, from which the search starts, by the best ones.</summary>
    public abstract SizedProfit Solve(double[] sizes, double precision);

    /// <summary>After <see cref="Solve"/>, a profit that no sizes exceed.</summary>
    public abstract double UpperBound();

    /// <summary>Writes the best shared size of each level in use. Without their order, there must be no budget.</summary>
    public abstract void Peak(Span<double> byLevel, bool keepsOrder);

    /// <summary>The profit if each size that is not fixed were its level's here.</summary>
    public abstract double ProfitAt(double[] byLevel);
}
