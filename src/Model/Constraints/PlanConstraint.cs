namespace Cohilp.Model.Constraints;

/// <summary>
/// One rule on which plans are allowed. It owns all that the solvers need of it, so neither the tree nor the search
/// names any kind. A rule that its rows state exactly has only to give those and its message.
/// </summary>
public abstract class PlanConstraint
{
    /// <summary>Every plan that keeps the rule meets these. They serve the bounds, the search and the formulations.</summary>
    public abstract IReadOnlyList<LinearRow> Rows { get; }

    /// <summary>What a message calls it, with its limit: "maxNew is 3".</summary>
    public abstract string Description { get; }

    /// <summary>What a table calls it: "maxNew".</summary>
    public virtual string Name => Description;

    /// <summary>False if a plan that meets the rows may still break the rule, so that it must be asked.</summary>
    public virtual bool IsLinear => true;

    /// <summary>The market without this rule; null if the rule is part of the model, or limits nothing.</summary>
    public virtual InstanceParts? Lift(InstanceParts parts) => null;

    /// <summary>
    /// Fits rows to one node, for a rule that is not linear. It may also decide columns. False if no plan of the domain
    /// keeps the rule.
    /// </summary>
    /// <param name="request">The node.</param>
    /// <param name="cuts">For each of <see cref="Rows"/>, any cut that stands in its place. It may put in others.</param>
    public virtual bool Separate(CutRequest request, Span<Cut?> cuts) => true;

    /// <summary>About what share of the rule's room a column would use up, beyond what the rows say.</summary>
    public virtual double Strain(Column column) => 0;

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
