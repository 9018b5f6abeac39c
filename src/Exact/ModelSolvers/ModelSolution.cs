namespace Cohilp.Exact;

/// <summary>What a general solver found for an algebraic model.</summary>
/// <param name="Point">The best feasible point, by variable index, or null.</param>
/// <param name="Bound">
/// A limit on the objective, within the solver's tolerances. Null if nothing is proved; negative infinity if the model
/// is infeasible.
/// </param>
/// <param name="Nodes">The nodes visited, if known.</param>
public sealed record ModelSolution(ImmutableArray<double>? Point, double? Bound, long? Nodes)
{
    /// <summary>What ended the search before its time, if anything, as a sentence.</summary>
    internal string? EarlyEnd { get; init; }

    /// <summary>The outcome of a solver that was stopped before it had anything to say.</summary>
    internal static ModelSolution Nothing => new(null, null, 0);
}
