using Cohilp.Model.Formulations;
using Cohilp.Model.Markets;
using Cohilp.Model.Runs;
using Cohilp.Model.Support;
using Google.OrTools.LinearSolver;

namespace Cohilp.Benchmarks;

/// <summary>
/// With one level and fixed attractiveness the problem is uncapacitated facility location. This is its usual MILP, for
/// HiGHS.
/// </summary>
internal static class TextbookMilp
{
    public static HighsRun Solve(Instance instance, TimeSpan limit)
    {
        if (
            instance.Levels is not [{ MinOpen: 0, MaxOpen: null } level]
            || level.MinAttractiveness != level.MaxAttractiveness
            || instance.Sites.Any(site => site.Open is not null || site.Levels is not null)
        )
        {
            throw new SolverException(
                $"{instance.Name}: the textbook MILP needs one level with fixed attractiveness, "
                    + "and no count limits or site rules."
            );
        }

        using var solver = Build(new Market(instance), level.MinAttractiveness);
        return HighsRun.Of(solver, limit);
    }

    private static Solver Build(Market market, double attractiveness)
    {
        var solver = Solver.CreateSolver("HIGHS");
        var objective = solver.Objective();
        var open = solver.MakeBoolVarArray(market.SiteCount);
        objective.SetMaximization();
        for (var site = 0; site < open.Length; site++)
        {
            objective.SetCoefficient(
                open[site],
                -market.FixedCost(site, 0) - market.UnitCost(site, 0) * attractiveness
            );
        }

        foreach (var contest in new FormulationData(market, new RunClock(null, default)).Contests)
        {
            var once = solver.MakeConstraint(double.NegativeInfinity, 1);
            foreach (var offer in contest.Offers)
            {
                var assigned = solver.MakeNumVar(0, 1, "");
                var onlyIfOpen = solver.MakeConstraint(double.NegativeInfinity, 0);
                objective.SetCoefficient(
                    assigned,
                    contest.Demand * Response.Share(Simd.All(attractiveness), Simd.All(offer.BreakEven))[0]
                );
                once.SetCoefficient(assigned, 1);
                onlyIfOpen.SetCoefficient(assigned, 1);
                onlyIfOpen.SetCoefficient(open[offer.Site], -1);
            }
        }

        return solver;
    }
}
