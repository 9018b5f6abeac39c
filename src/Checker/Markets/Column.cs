using Cohilp.Checker.Arithmetic;

namespace Cohilp.Checker.Markets;

/// <summary>One site at one level, with its costs and its range of sizes. Here levels count from 0.</summary>
internal sealed class Column
{
    public Column(Instance instance, int site, int level)
    {
        var own = instance.Sites[site];
        var usual = instance.Levels[level];
        Number = site * instance.Levels.Length + level;
        Site = site;
        Level = level;
        IsNew = own.Open is null;
        IsAllowed = IsNew ? own.Levels?.Contains(level + 1) != false : own.Open == level + 1;
        FixedCost = own.FixedCost?[level] ?? usual.FixedCost;
        UnitCost = own.AttractivenessCost?[level] ?? usual.AttractivenessCost;
        FixedInvestment = IsNew ? own.Investment?[level] ?? usual.Investment : 0;
        UnitInvestment = IsNew ? usual.AttractivenessInvestment : 0;
        Least = own.Attractiveness ?? usual.MinAttractiveness;
        Most = own.Attractiveness ?? usual.MaxAttractiveness;
        IsShared = own.Attractiveness is null && instance.Sizing == Sizing.PerLevel;
    }

    public int Number { get; }

    public int Site { get; }

    public int Level { get; }

    public bool IsNew { get; }

    public bool IsAllowed { get; }

    public double FixedCost { get; }

    /// <summary>For each unit of size, which is what attractiveness is called here.</summary>
    public double UnitCost { get; }

    public double FixedInvestment { get; }

    public double UnitInvestment { get; }

    public double Least { get; }

    /// <summary>May be infinite.</summary>
    public double Most { get; }

    /// <summary>Whether it has the one size of its level.</summary>
    public bool IsShared { get; }

    public Interval Cost(double size) => FixedCost + (Interval)UnitCost * size;

    public Interval Investment(double size) => FixedInvestment + (Interval)UnitInvestment * size;
}
