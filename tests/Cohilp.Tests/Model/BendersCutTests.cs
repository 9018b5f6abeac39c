using Cohilp.Model.Algebra;
using Cohilp.Model.Formulations;
using Cohilp.Model.Markets;

namespace Cohilp.Tests;

/// <summary>The cuts that stand in for the assignments, and the general solvers that use them.</summary>
public sealed class BendersCutTests
{
    private static readonly SolveOptions Loose = new() { Gap = 1e-4 };

    [Fact]
    public void ALineOverAnExcessIsAboveItAndAboveZero()
    {
        var random = new Random(1);
        double Wide() => random.Next(8) == 0 ? 0 : Math.Pow(10, 6 * random.NextDouble() - 3);
        for (var trial = 0; trial < 50_000; trial++)
        {
            var (r, low) = (Wide(), Wide());
            var high = low + Wide();
            double Inside() => low + (high - low) * Math.Pow(random.NextDouble(), 3);
            var threshold = trial % 2 == 0 ? ShareLine.Tangent(Wide(), Inside(), high) : new(random.NextDouble(), 0);
            var line = threshold.OverExcess(r, low, high, Inside());
            foreach (var a in (double[])[low, high, Inside(), Inside()])
            {
                Check.AtLeast(Math.Max(0, Response.Share(a, r) - threshold.At(a)) - 1e-9, line.At(a), trial);
            }
        }
    }

    [Fact]
    public void NoCutOfABoxCutsOffAPlanInIt()
    {
        var cuts = 0;
        foreach (var (master, separator, plans, random) in Cases())
        {
            foreach (var plan in plans.Take(6))
            {
                var box = Around(plan, master, random);
                separator.Propagate(box);
                double[] point =
                [
                    .. box.Upper.Select(
                        (upper, n) => box.Lower[n] + (upper - box.Lower[n]) * random.Next(3) * random.NextDouble() / 2
                    ),
                ];
                foreach (var cut in separator.Separate(Greedy(point, master), box, 1e-9).Concat(separator.RowsOf(box)))
                {
                    cuts++;
                    Assert.All(plans.Where(other => Holds(box, other)), other =>
                        Assert.InRange(cut.Violation(other), double.MinValue, 1e-7)
                    );
                }
            }
        }

        Assert.True(cuts > 5000, $"{cuts}");
    }

    [Fact]
    public void AWholePointIsCutExactlyWhereAShareIsOverstated()
    {
        foreach (var (master, separator, plans, _) in Cases())
        {
            var box = Box.Of(master.Model);
            foreach (var plan in plans.Take(10))
            {
                Assert.Empty(separator.Separate(plan, box, 1e-7));
                double[] raised = [.. plan.Select((value, n) => IsShare(master, n) ? value + 0.01 : value)];
                var shares = Enumerable.Range(0, plan.Length).Count(n => IsShare(master, n));
                Assert.Equal(shares, separator.Separate(raised, box, 1e-3).Count);
            }
        }
    }

    [Theory]
    [InlineData("sbb")]
    [InlineData("scip")]
    public void AnAddedConstraintIsKeptAndProvedAtTheThesissSize(string name)
    {
        var instance = InstanceGenerator.Thesis(20, 3, seed: 7);
        var banned = new BranchAndBoundSolver().Solve(instance).Best!.Facilities[0].Site;
        var formulation = new Formulation(instance);
        formulation.Model.Add("banned", formulation.Open(banned) <= 0);
        ModelSolver solver = name == "sbb" ? new SbbSolver() : new ScipSolver();

        var result = solver.SolveFormulation(formulation, Loose);

        var without = new Instance(
            instance.Parts with
            {
                Sites = [.. instance.Sites.Where(site => site.Id != banned)],
            }
        );
        Assert.Equal(SolveStatus.Optimal, result.Status);
        Check.Close(new BranchAndBoundSolver().Solve(without).Profit, result.Profit, 1e-4);
    }

    [Theory]
    [InlineData(5403)]
    [InlineData(5423)]
    public void AnLpThatScipGivesUpOnEndsInAResult(int seed)
    {
        var instance = RandomInstances.Tiny(seed, mostCustomers: 10).Widened(seed);
        var result = new ScipSolver().Solve(instance);
        Assert.Null(result.Bound);
        Check.Mentions(result.Note!, "Use bnb");
    }

    [Fact]
    public void AConstraintOnAnAssignmentKeepsTheWholeModel()
    {
        var formulation = new Formulation(InstanceGenerator.Market(new MarketDesign(4), seed: 1));
        Assert.NotSame(formulation, formulation.Master());
        formulation.Model.Add("own", formulation.Model.Variables.First(variable => variable.Name[0] == 'y') <= 0);
        Assert.Same(formulation, formulation.Master());
    }

    [Fact]
    public void SbbTakesOnePathOnAnyNumberOfThreads()
    {
        string[] Log(int threads)
        {
            var lines = new List<string>();
            new SbbSolver { NodeLog = lines.Add }.Solve(
                InstanceGenerator.Thesis(20, 6, seed: 7),
                Loose with
                {
                    Threads = threads,
                }
            );
            return [.. lines];
        }

        var alone = Log(1);
        Assert.True(alone.Length > 10);
        Assert.Equal(alone, Log(3));
    }

    [Fact]
    public void TheThesissFormulationGivesAPlanOfItsOwnAtTheRoot()
    {
        var solver = new SbbSolver { Formulation = FormulationKind.Thesis, NodeLimit = 1 };
        Assert.True(solver.Solve(InstanceGenerator.Thesis(20, 3, seed: 7)).Profit > 0);
    }

    [Fact]
    public void ARunWithoutAPlanOfItsOwnSaysSo()
    {
        var instance = InstanceGenerator.Thesis(20, 3);
        var stopped = new SolveOptions { TimeLimit = TimeSpan.Zero };
        var result = new SbbSolver().Solve(instance, stopped);
        Assert.Equal((SolveStatus.Unknown, null), (result.Status, result.Profit));
        Check.Mentions(result.Note!, "no plan of its own");

        var start = new Plan([new Facility(instance.Sites[0].Id, 2)]);
        var started = new SbbSolver { NodeLimit = 0 }.Solve(instance, new SolveOptions { Start = start });
        Assert.Equal(SolveStatus.Feasible, started.Status);
        Check.Mentions(started.Note!, "no plan of its own");
    }

    private static IEnumerable<(Formulation Master, ISeparator Separator, double[][] Plans, Random Random)> Cases()
    {
        foreach (var seed in Enumerable.Range(0, 100))
        {
            var instance = RandomInstances.Tiny(seed);
            var random = new Random(seed);
            var market = new Market(instance);
            var master = new Formulation(instance).Master();
            var layouts = Enumerable
                .Range(0, 60)
                .Select(_ => instance.Sites.Select(_ => Math.Max(-1, random.Next(-2, market.Levels))).ToArray())
                .Where(layout => market.Rules.Allows(layout));
            yield return (
                master,
                master.Separator!,
                [.. layouts.Select(layout => master.PointOf(new Evaluator(market), layout, null, null))],
                random
            );
        }
    }

    private static bool IsShare(Formulation master, int column) =>
        master.Model.Variables[column].Name.StartsWith("share", StringComparison.Ordinal);

    private static double[] Greedy(double[] point, Formulation master) =>
        [.. point.Select((value, n) => IsShare(master, n) ? 1 : value)];

    // Each attractiveness gets a narrower interval, and a few other variables are fixed.
    private static Box Around(double[] plan, Formulation master, Random random)
    {
        var box = Box.Of(master.Model);
        foreach (var variable in master.Model.Variables)
        {
            var n = variable.Index;
            var isFixed = variable.Kind != VariableKind.Continuous && random.Next(5) == 0;
            var kept =
                isFixed ? 0
                : variable.Name[0] == 'A' ? random.NextDouble()
                : 1;
            box.Lower[n] = plan[n] - kept * (plan[n] - box.Lower[n]);
            box.Upper[n] = plan[n] + kept * (box.Upper[n] - plan[n]);
        }

        return box;
    }

    private static bool Holds(Box box, double[] point) =>
        point
            .Index()
            .All(value => value.Item >= box.Lower[value.Index] - 1e-12 && value.Item <= box.Upper[value.Index] + 1e-12);
}
