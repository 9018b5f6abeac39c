using Cohilp.Exact.BranchAndBound.Bounds.Nearest;
using Cohilp.Exact.BranchAndBound.Bounds.Replies;
using Cohilp.Exact.BranchAndBound.Bounds.Sets;
using Cohilp.Exact.BranchAndBound.Bounds.Tangents;
using Cohilp.Exact.BranchAndBound.Lagrangian;
using Cohilp.Model.Constraints;
using Cohilp.Model.Markets;
using Cohilp.Model.Scoring;
using Cohilp.Model.Solving;

namespace Cohilp.Tests;

/// <summary>
/// Each relaxation by itself. It claims a constant and an amount for each column, and that must cover every plan, not only
/// the best one.
/// </summary>
public sealed class RelaxationTests
{
    private static readonly Dictionary<string, Func<int, Instance>> Markets = new()
    {
        ["table"] = seed => RandomInstances.Tiny(seed, mostLevels: 3),
        ["matrix-free"] = seed => RandomInstances.Tiny(seed, mostLevels: 3),
        ["tangents"] = seed => MixedInstances.Tiny(seed),
        ["best sets"] = seed => Chain(seed, ours: 1 + seed % 3, reaction: null),
        ["replies"] = seed => Chain(seed, ours: 1, new Reaction(1 + seed % 2, 1, 20)),
    };

    public static TheoryData<string> Names => [.. Markets.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void ItsReducedProfitsCoverEveryPlanInEveryRound(string name)
    {
        var checks = 0;
        foreach (
            var instance in Enumerable
                .Range(0, Check.Cases / 5)
                .Select(Markets[name])
                .Where(instance => instance.FindClash() is null)
        )
        {
            var run = Trees.Run(instance);
            var plans = PlainModel.Layouts(instance).Select(levels => Scored(run, levels)).ToArray();
            var bound = BoundOf(name, run);
            var relaxation = bound.CreateRelaxation();
            foreach (var root in bound.Roots())
            {
                var inside = Array.FindAll(plans, plan => root.Holds(plan.Layout, plan.Sizes!));
                relaxation.Begin(root, Trees.Undemanding(run));
                for (var round = 0; round < 3 && inside.Length > 0; round++)
                {
                    root.Tighten(relaxation.Improve(root, inside.Max(plan => plan.Profit) - 1).Bound);
                    Array.ForEach(inside, plan =>
                        Check.AtLeast(
                            plan.Profit - 1e-8,
                            Limit(relaxation.Problem, run.Market, plan.Layout),
                            instance.Name
                        )
                    );
                    checks += inside.Length;
                }
            }
        }

        Check.AtLeast(Check.Cases, checks);
    }

    [Theory]
    [InlineData("best sets")]
    [InlineData("replies")]
    [InlineData("tangents")]
    public void ItsRootIsWithinAFifthOfAllDemand(string name)
    {
        var run = Trees.Run(name == "tangents" ? Chain(2, ChoiceRule.All, null) : Markets[name](2));
        var best = new EnumerationSolver().Solve(run.Market.Instance).Best!;
        var bound = BoundOf(name, run);
        var relaxation = bound.CreateRelaxation();
        var root = bound.Roots().Single();

        relaxation.Begin(root, Trees.Undemanding(run));
        for (var round = 0; round < 20; round++)
        {
            root.Tighten(relaxation.Improve(root, best.Profit - 1).Bound);
        }

        Assert.InRange(root.Bound, best.Profit - 1e-9, best.Profit + 0.2 * run.Market.TotalDemand);
    }

    // Four sites of one level earn 9, 7, 4 and -2 above their costs.
    [Theory]
    [InlineData(0, 4, 20)]
    [InlineData(0, 2, 16)]
    [InlineData(4, 4, 18)]
    public void TheColumnProblemMeetsACountExactly(int least, int most, double bound)
    {
        var level = new Level(10, 0)
        {
            MinAttractiveness = 1,
            MaxAttractiveness = 1,
            MinOpen = least,
            MaxOpen = most,
        };
        var market = new Market(
            new Instance([level], Enumerable.Range(0, 4).Select(n => new Customer($"{n}", new(n, 0), [1])))
        );
        var problem = new ColumnProblem(market);

        problem.Begin(PrimalDualRelaxation.Root(market), [0]);
        ((double[])[19, 17, 14, 8]).CopyTo(problem.Revenue, 0);

        Check.Close(bound, problem.Minimise(0), 1e-9);
    }

    // The bound, less what the plan loses at each site against that site's best choice.
    private static double Limit(ColumnProblem problem, Market market, int[] layout)
    {
        var taken = Layouts
            .OpenColumns(layout)
            .Sum(store => problem.Reduced[problem.Live.SlotOf[market.Columns.Of(store)]]);
        return double.IsFinite(problem.Bound)
            ? problem.Bound - problem.Chosen.ToArray().Sum(slot => problem.Reduced[slot]) + taken
            : problem.Bound;
    }

    private static ScoredLayout Scored(SolverRun run, int[] levels)
    {
        var layout = Array.ConvertAll(levels, level => level - 1);
        var plan = run.Score(layout);
        return new ScoredLayout(layout, plan.Profit) { Sizes = run.Evaluator.Plans.Sizes(plan) };
    }

    private static IBound BoundOf(string name, SolverRun run) =>
        name switch
        {
            "table" => new NearestBound(run, Trees.Usual),
            "matrix-free" => new NearestBound(run, Trees.MatrixFreeAlone),
            "tangents" => new TangentBound(run, Trees.Usual),
            "best sets" => new SetBound(run, Trees.Usual),
            _ => new ReplyBound(run, run.Market.Rules.Today(), Trees.Usual),
        };

    private static Instance Chain(int seed, int ours, Reaction? reaction)
    {
        var chain = InstanceGenerator.Chain(new ChainDesign(40, 6) { Existing = seed % 2, MaxNew = 3 }, seed).Parts;
        return new Instance(chain with { Choice = chain.Choice with { Ours = ours }, Reaction = reaction });
    }
}
