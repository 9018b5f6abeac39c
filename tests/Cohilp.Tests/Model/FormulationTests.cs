using Cohilp.Model.Algebra;

namespace Cohilp.Tests;

public sealed class FormulationTests
{
    [Theory]
    [InlineData(FormulationKind.Convex)]
    [InlineData(FormulationKind.Thesis)]
    public void APlanIsAFeasiblePointWithItsProfitAndAWrongAssignmentIsNot(FormulationKind kind)
    {
        var wrongOnes = 0;
        for (var seed = 0; seed < 150; seed++)
        {
            var instance = RandomInstances.Tiny(seed, mostCustomers: 6);
            if (RandomInstances.AllowedPlan(instance, RandomInstances.Seeded(seed)) is not { } plan)
            {
                continue;
            }

            var formulation = new Formulation(instance, kind);
            var (model, point) = (formulation.Model, formulation.PointOf(plan));
            Assert.Empty(model.Violations(point, 1e-8));
            Check.Close(new Evaluator(instance).Evaluate(plan).Profit, model.Objective.Evaluate(point), context: seed);
            Assert.True(kind == FormulationKind.Thesis || model.IsConvex);

            // In the thesis, every other assignment of a customer, or none, must break a rule of assignment itself.
            string[] rules = ["3.15", "3.16", "3.18"];
            foreach (
                var choices in model
                    .Variables.Where(y =>
                        kind == FormulationKind.Thesis && y.Name.StartsWith("y[", StringComparison.Ordinal)
                    )
                    .GroupBy(y => string.Join(',', y.Name.Split(',')[^2..]))
            )
            {
                foreach (
                    var wrong in choices
                        .Where(y => point[y.Index] == 0)
                        .Concat(choices.Any(y => point[y.Index] == 1) ? new Variable?[] { null } : [])
                )
                {
                    double[] changed = [.. point];
                    choices.ToList().ForEach(y => changed[y.Index] = y.Equals(wrong) ? 1 : 0);
                    Assert.Contains(model.Violations(changed), violation =>
                        rules.Any(rule => violation.Name.StartsWith(rule, StringComparison.Ordinal))
                    );
                    wrongOnes++;
                }
            }
        }

        Assert.True(kind == FormulationKind.Convex || wrongOnes > 1000);
    }

    // The convex model lets a customer take a worse store than its nearest, which never pays. It must not take a better one.
    [Fact]
    public void WithItsSitesFixedTheWholeConvexModelEarnsThePlansProfit()
    {
        for (var seed = 0; seed < Check.Cases; seed++)
        {
            var instance = RandomInstances.Tiny(seed, mostCustomers: 6);
            if (RandomInstances.AllowedPlan(instance, RandomInstances.Seeded(seed)) is not { } plan)
            {
                continue;
            }

            var formulation = new Formulation(instance);
            var point = formulation.PointOf(plan);
            foreach (var x in formulation.X.SelectMany(levels => levels))
            {
                formulation.Model.Add("fixed", x == point[x.Index]);
            }

            var profit = new Evaluator(instance).Evaluate(new Plan(plan.Facilities)).Profit;
            Check.Close(profit, new SbbSolver().SolveModel(formulation.Model).Bound, 1e-4, seed);
        }
    }

    [Fact]
    public void ThesisFamiliesAreNamedForTheirEquations() =>
        Assert.Equal(
            ["3.15", "3.16", "3.17", "3.18", "3.19", "3.20"],
            new Formulation(InstanceGenerator.SmallSuite().First(), FormulationKind.Thesis)
                .Model.Constraints.Select(constraint => constraint.Family)
                .Distinct()
                .Order(StringComparer.Ordinal)
        );

    [Fact]
    public void AnAddedConstraintBindsTheSolver()
    {
        var instance = InstanceGenerator.Market(new MarketDesign(12) { Sites = 4 }, seed: 2);
        var best = new BranchAndBoundSolver().Solve(instance).Best!;
        var (formulation, site) = (new Formulation(instance), best.Facilities[0].Site);
        formulation.Model.Add("closed", formulation.Open(site) <= 0);
        var index = instance.Sites.ToList().FindIndex(candidate => candidate.Id == site);
        Check.Close(
            PlainModel.BruteForce(instance, levels => levels[index] == 0),
            new ScipSolver().SolveFormulation(formulation).Profit
        );

        var capped = new Formulation(instance);
        capped.Model.Add("modest", capped.Attractiveness(2) <= 1);
        capped.Model.Add("present", capped.Open(instance.Sites[0].Id, 2) >= 1);
        Check.Each(new SbbSolver().SolveFormulation(capped).Best!.Attractiveness.OfType<double>(), value =>
            Check.AtMost(1 + 1e-6, value)
        );
    }

    [Fact]
    public void ATooLargeModelIsRefusedWithItsSize() =>
        Check.Mentions(
            Assert
                .Throws<SolverException>(() => new ScipSolver().Solve(InstanceGenerator.Market(new MarketDesign(1000))))
                .Message,
            "3,000,000",
            "bnb"
        );
}
