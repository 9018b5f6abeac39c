namespace Cohilp.Core.Constraints;

/// <summary>
/// One rule on which plans are allowed. It owns all that the solvers need of it, so neither the tree nor the search
/// names any kind. A rule that its rows state exactly has only to give those and its message.
/// </summary>
internal abstract class PlanConstraint
{
    /// <summary>Every plan that keeps the rule meets these. They serve the bounds, the search and the formulations.</summary>
    public abstract IReadOnlyList<LinearRow> Rows { get; }

    /// <summary>What a message calls it, with its limit: "maxNew is 3".</summary>
    public abstract string Description { get; }

    public virtual bool IsKeptBy(ReadOnlySpan<int> layout)
    {
        foreach (var row in Rows)
        {
            if (!row.Allows(row.Activity(layout)))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Decides what follows from the rule. False if no plan of the domain keeps it.</summary>
    public virtual bool Propagate(Domain domain)
    {
        foreach (var row in Rows)
        {
            if (!row.Propagate(domain))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Why a layout breaks the rule, with the numbers.</summary>
    public abstract string Explain(int[] layout);

    /// <summary>An activity of one of its rows in words: "4 new stores".</summary>
    public virtual string Describe(double activity) => Invariant($"{activity}");
}
