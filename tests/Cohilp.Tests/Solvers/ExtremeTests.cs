using Cohilp.Auto;

namespace Cohilp.Tests;

public sealed class ExtremeTests
{
    private static readonly Instance Plain = InstanceGenerator.Market(
        new MarketDesign(14) { Sites = 6, Competitors = 3 }
    );

    private static readonly Dictionary<string, Instance> Cases = new()
    {
        ["tiny demand and costs"] = Scaled(1e-6, 1e-6),
        ["tiny demand"] = Scaled(1e-6, 1),
        ["huge demand and costs"] = Scaled(1e12, 1e12),
        ["huge demand"] = Scaled(1e12, 1),
        ["no demand"] = Scaled(0, 1),
        ["one place"] = Moved(_ => new(3, 3), new Decay()),
        ["one place, no offset"] = Moved(_ => new(3, 3), new Decay(Offset: 0)),
        ["far from the origin"] = Moved(point => new(point.X + 1e9, point.Y - 1e9), new Decay()),
        ["one customer"] = new(Plain.Levels, Plain.Customers.Take(1), Plain.Sites, Plain.Competitors),
        ["no competitor"] = new(Plain.Levels, Plain.Customers, Plain.Sites),
        ["no site"] = new(Plain.Levels, Plain.Customers, [], Plain.Competitors),
        ["steep power"] = Plain.With(decay: new Decay(Exponent: 60)),
        ["steep exponential"] = Plain.With(decay: new Decay(DecayFunction.Exponential, 25)),
        ["no decay"] = Plain.With(decay: new Decay(Exponent: 0)),
    };

    public static TheoryData<string> Names => [.. Cases.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void EverySolverStaysHonest(string name)
    {
        var (instance, optimum) = (Cases[name], PlainModel.BruteForce(Cases[name]));
        foreach (
            var solver in new ISolver[]
            {
                new BranchAndBoundSolver(),
                new BranchAndBoundSolver { Parameters = Trees.MatrixFreeFirst },
                new EnumerationSolver(),
                new AutoSolver(),
            }
        )
        {
            var result = solver.Solve(instance);
            Check.Honest(instance, optimum, result);
            Assert.Equal(SolveStatus.Optimal, result.Status);
        }

        foreach (
            var solver in new ISolver[] { new SearchSolver(), Annealer.Sarad(), new SbbSolver(), new ScipSolver() }
        )
        {
            Check.Honest(
                instance,
                optimum,
                solver.Solve(instance, new SolveOptions { TimeLimit = TimeSpan.FromSeconds(0.5) }),
                boundSlack: 1e-6
            );
        }
    }

    private static Instance Scaled(double demand, double cost) =>
        new(
            Plain.Levels.Select(level => new Level(level.FixedCost * cost, level.AttractivenessCost * cost)),
            Plain.Customers.Select(customer =>
                customer with
                {
                    Demand = [.. customer.Demand.Select(value => value * demand)],
                }
            ),
            Plain.Sites,
            Plain.Competitors
        );

    private static Instance Moved(Func<Point, Point> move, Decay decay) =>
        new(
            Plain.Levels,
            Plain.Customers.Select(customer => customer with { Location = move(customer.Location!.Value) }),
            Plain.Sites.Select(site => site with { Location = move(site.Location!.Value) }),
            Plain.Competitors.Select(rival => rival with { Location = move(rival.Location!.Value) }),
            decay: decay
        );
}
