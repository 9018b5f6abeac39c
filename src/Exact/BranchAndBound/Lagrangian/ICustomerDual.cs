using Cohilp.Exact.BranchAndBound.Certificates;
using Cohilp.Exact.BranchAndBound.Nodes;
using Cohilp.Exact.BranchAndBound.Parameters;

namespace Cohilp.Exact.BranchAndBound.Lagrangian;

/// <summary>What a pricing of all columns works with.</summary>
/// <param name="Problem">Gives the columns and their charges, and takes their revenues.</param>
/// <param name="Plan">The fractional plan.</param>
/// <param name="Sizes">By column, where to look for its best size. A column that is not in use gets the best found.</param>
/// <param name="Tolerance">By how much the revenue of a column that counts may be overstated.</param>
internal sealed record Pricing(ColumnProblem Problem, FractionalPlan Plan, double[] Sizes, double Tolerance)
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

    /// <summary>How many steps are worth taking between two pricings.</summary>
    int StepsPerRound { get; }

    /// <summary>Whether the steps may leave out columns that do not pay.</summary>
    bool UsesWorkingSet { get; }

    /// <summary>Forgets the last node.</summary>
    void Begin(IWarmStart? start);

    /// <summary>Prepares to step and to price, with the node's decisions as they are now. Its gap may size the steps.</summary>
    void Load(Node node, FractionalPlan plan, double gap);

    /// <summary>Moves the multipliers toward the plan, and tells it what each of its columns then earns.</summary>
    void Step(FractionalPlan plan);

    /// <summary>Gives every live column its revenue, and returns the constant.</summary>
    double Price(Pricing pricing);

    /// <summary>A step of a certificate with the multipliers of the last pricing.</summary>
    Step Explain(ColumnProblem problem);

    IWarmStart Save();
}
