using Cohilp.Model.Constraints;

namespace Cohilp.Exact.BranchAndBound.Nodes;

/// <summary>The sizes that a node's plans have at their best. Never changed.</summary>
internal abstract class SizeRegion
{
    /// <summary>The number that a certificate knows a root by.</summary>
    public virtual int RootNumber => 0;

    /// <summary>The sizes at which a relaxation may charge a column. Low is above High where it cannot open.</summary>
    public abstract (double Low, double High) RangeOf(int column);

    /// <summary>Whether it holds a layout whose best sizes, by site, are these.</summary>
    public abstract bool Holds(int[] layout, double[] sizes);

    /// <summary>A size at which a descent may start for a level.</summary>
    public abstract double Typical(int level);

    /// <summary>Closes the columns that cannot open. False if one is decided open.</summary>
    public virtual bool Propagate(Domain domain) => true;
}
