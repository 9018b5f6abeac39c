using Cohilp.Auto;
using Cohilp.Experiments.Tables;
using Cohilp.Model.Problem;
using Google.OrTools.LinearSolver;

namespace Cohilp.Benchmarks;

/// <summary>Maximal covering, beside HiGHS on the MILP of Church and ReVelle.</summary>
internal static class Covering
{
    private static readonly TimeSpan Limit = TimeSpan.FromSeconds(20);

    public static TextTable Section(Instance[]? given) =>
        new(
            "auto beside HiGHS on maximal covering, for at most 20 s",
            ["instance", "profit", "gap", "s", "HiGHS profit", "HiGHS gap", "HiGHS s"],
            [
                .. (
                    given
                    ??
                    [
                        Invented(1000, stores: 12, radius: 130),
                        Invented(1000, stores: 60, radius: 50),
                        Invented(3000, stores: 150, radius: 30),
                    ]
                ).Select(Row),
            ]
        );

    private static string[] Row(Instance instance)
    {
        var ours = new AutoSolver().Solve(instance, new SolveOptions { TimeLimit = Limit });
        using var model = Build(instance);
        var highs = HighsRun.Of(model, Limit);
        return
        [
            instance.Name,
            TextTable.Amount(ours.Profit),
            Sections.Gap(ours),
            TextTable.Seconds(ours.Seconds),
            TextTable.Amount(highs.Profit),
            highs.Proved ? "proved" : "open",
            TextTable.Seconds(highs.Seconds),
        ];
    }

    private static Solver Build(Instance instance)
    {
        var hasNoCosts = instance.Levels is [{ FixedCost: 0, AttractivenessCost: 0 }];
        if (!hasNoCosts || instance is not { Competitors: [], Choice.MaxDistance: { } radius, MaxNew: { } stores })
        {
            throw new SolverException(
                $"{instance.Name}: covering needs one level without costs, no competitor, a maxDistance and a maxNew."
            );
        }

        var solver = Solver.CreateSolver("HIGHS");
        var open = solver.MakeBoolVarArray(instance.Sites.Length);
        var count = solver.MakeConstraint(0, stores);
        Array.ForEach(open, site => count.SetCoefficient(site, 1));
        solver.Objective().SetMaximization();
        foreach (var customer in instance.Customers)
        {
            var covered = solver.MakeNumVar(0, 1, "");
            var onlyIfNear = solver.MakeConstraint(double.NegativeInfinity, 0);
            solver.Objective().SetCoefficient(covered, customer.Demand[0]);
            onlyIfNear.SetCoefficient(covered, 1);
            foreach (var (site, isOpen) in instance.Sites.Zip(open))
            {
                var (from, to) = (customer.Location.GetValueOrDefault(), site.Location.GetValueOrDefault());
                if (StraightLine.Distance(from, to, instance.Distances.Metric == Metric.GreatCircle) <= radius)
                {
                    onlyIfNear.SetCoefficient(isOpen, -1);
                }
            }
        }

        return solver;
    }

    private static Instance Invented(int points, int stores, double radius) =>
        new(
            Points.Scattered(points, seed: 101) with
            {
                Choice = new ChoiceRule { MaxDistance = radius },
                MaxNew = stores,
                Name = Invariant($"{points} points, {stores} stores"),
            }
        );
}
