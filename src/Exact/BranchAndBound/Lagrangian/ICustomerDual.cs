using Cohilp.Exact.BranchAndBound.Certificates;
using Cohilp.Exact.BranchAndBound.Nodes;
using Cohilp.Exact.BranchAndBound.Parameters;

namespace Cohilp.Exact.BranchAndBound.Lagrangian;

/// <summary>What a pricing of all columns works with.</summary>
/// <param name="Node">The node.</param>
/// <param name="Problem">Gives the columns and their charges, and takes their revenues.</param>
/// <param name="Plan">The fractional plan.</param>
/// <param name="Sizes">By column, where to look for its best size. A column that is not in use gets the best found.</param>
/// <param name="Tolerance">By how much the revenue of a column that counts may be overstated.</param>
internal sealed record Pricing(Node Node, ColumnProblem Problem, FractionalPlan Plan, double[] Sizes, double Tolerance)
{
    /// <summary>A pricing may add this to its bound, so it is never negative, whatever steered it.</summary>
    public double Tolerance { get; } = Tolerance > 0 ? Tolerance : 0;
}

/// <summary>
/// The customers' side of a Lagrangian dual. It limits revenue by a constant plus an amount for each open column, and fits
/// those to a fractional plan. Only <see cref="Price"/> has to be right: the rest chooses multipliers. One for each thread.
/// </summary>
internal interface ICustomerDual
{
    long Work { get; }

    NodeParameters Parameters { get; }

    /// <summary>Chooses the columns that the steps work with. It is null where they work with all that are live.</summary>
    WorkingSetParameters? WorkingSet { get; }

    /// <summary>Forgets the last node.</summary>
    void Begin(IWarmStart? start);

    /// <summary>The fractional plan that a round starts from, given the one that the last round left.</summary>
    OpenColumn[] Seed(Node node, OpenColumn[] plan) => plan;

    /// <summary>Prepares to step and to price, with the node's decisions as they are now.</summary>
    /// <param name="node">The node.</param>
    /// <param name="plan">The plan, which has the working columns.</param>
    /// <param name="problem">Without a working set, it has the same columns in the same slots.</param>
    /// <param name="cutoff">A bound this low prunes the node.</param>
    void Load(Node node, FractionalPlan plan, ColumnProblem problem, double cutoff);

    /// <summary>Whether this step of the round is worth taking. It is asked once for each, in order.</summary>
    bool Takes(int step);

    /// <summary>Moves the multipliers toward the plan, and tells it what each of its columns then earns.</summary>
    void Step(FractionalPlan plan);

    /// <summary>Gives every live column its revenue, and returns the constant.</summary>
    double Price(Pricing pricing);

    /// <summary>Ends a round with the bound at its multipliers, and leaves the column problem there.</summary>
    Round Conclude(Pricing pricing)
    {
        pricing.Problem.Begin(pricing.Node, pricing.Plan.Multipliers);
        return new Round(pricing.Problem.Minimise(Price(pricing)));
    }

    /// <summary>A split of the sizes that only this dual knows how to judge.</summary>
    SizeSplit? FindSizeSplit(Node node, OpenColumn[] plan) => null;

    /// <summary>Tells what the live columns earned at the last pricing. It returns false if it cannot.</summary>
    bool TryCredit(Earnings earnings, ColumnSet live) => false;

    /// <summary>A step of a certificate with the multipliers of the last pricing.</summary>
    Step Explain(ColumnProblem problem) => throw new NotSupportedException("This bound writes no certificate.");

    IWarmStart Save();
}
