namespace Cohilp.Model.Runs;

/// <summary>
/// A search that proves bounds. Model scores a plan against any given reply, but needs one to find the worst reply, and
/// to find a first plan under tight rules. The package Cohilp.Exact supplies it.
/// </summary>
public interface IProver
{
    /// <summary>The prover of Cohilp.Exact, or null in a program that does not have that package.</summary>
    static IProver? Installed { get; } =
        Type.GetType("Cohilp.Exact.BranchAndBound.TreeProver, Cohilp.Exact") is { } type
            ? (IProver?)Activator.CreateInstance(type)
            : null;

    /// <summary>Offers the incumbent the plan in which a descent from its own plan ends.</summary>
    void Descend(MarketRun run, Incumbent incumbent);

    /// <summary>Offers the incumbent better plans for about so much work, and returns a bound on every plan's value.</summary>
    double Bound(MarketRun run, Incumbent incumbent, long mostWork);

    /// <summary>Searches only until the incumbent has a better plan. It returns true if it has proved that there is none.</summary>
    bool ProvesNoBetterPlan(MarketRun run, Incumbent incumbent, int mostRounds);
}
