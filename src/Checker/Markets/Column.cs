using Cohilp.Checker.Arithmetic;

namespace Cohilp.Checker.Markets;

/// <summary>One site at one level, with its costs and its range of sizes. Here levels count from 0.</summary>
internal sealed class Column
{
    public Column(Instance instance, Blueprint blueprint, int site, int level)
    {
        var own = blueprint.Site;
        var usual = instance.Levels[level];
        Number = site * instance.Levels.Length + level;
        Site = site;
        Level = level;
        IsNew = own.Open is null;
        IsAllowed = IsNew ? own.Levels?.Contains(level + 1) != false : own.Open == level + 1;
        FixedCost = Sum(own.FixedCost?[level] ?? usual.FixedCost, blueprint.Design?.FixedCost ?? 0);
        CostOfSize = own.AttractivenessCost?[level] ?? usual.AttractivenessCost;
        FixedInvestment = IsNew
            ? Sum(own.Investment?[level] ?? usual.Investment, blueprint.Design?.Investment ?? 0)
            : 0;
        UnitInvestment = IsNew ? usual.AttractivenessInvestment : 0;
        Least = own.Attractiveness ?? usual.MinAttractiveness;
        Most = own.Attractiveness ?? usual.MaxAttractiveness;
        IsShared = own.Attractiveness is null && instance.Sizing == Sizing.PerLevel;
        Opens = blueprint.Opens;
        if (instance.Horizon is { } horizon && !blueprint.HasPresentCosts)
        {
            var running = Case.Annuity(horizon, Opens, horizon.Years);
            var invested = Case.Discount(horizon, Opens - 1);
            FixedCost = running * FixedCost + invested * FixedInvestment;
            CostOfSize = running * CostOfSize + invested * UnitInvestment;
        }
    }

    public int Number { get; }

    public int Site { get; }

    public int Level { get; }

    public bool IsNew { get; }

    public bool IsAllowed { get; }

    public Interval FixedCost { get; }

    /// <summary>For each unit of size, which is what attractiveness is called here.</summary>
    public Interval CostOfSize { get; }

    /// <summary>The least that this could be. Bounds hold for the market with these costs, in which no plan earns less.</summary>
    public double UnitCost => CostOfSize.Low;

    /// <summary>The first year in which its store stands.</summary>
    public int Opens { get; }

    public Interval FixedInvestment { get; }

    public double UnitInvestment { get; }

    public double Least { get; }

    /// <summary>May be infinite.</summary>
    public double Most { get; }

    /// <summary>Whether it has the one size of its level.</summary>
    public bool IsShared { get; }

    public Interval Cost(double size) => FixedCost + CostOfSize * size;

    public Interval Investment(double size) => FixedInvestment + (Interval)UnitInvestment * size;

    // Whole amounts add up exactly, which the rules on whole profits and budgets rely on.
    private static Interval Sum(double a, double b) =>
        double.IsInteger(a) && double.IsInteger(b) && a + b < 1L << 52 ? a + b : (Interval)a + b;
}
