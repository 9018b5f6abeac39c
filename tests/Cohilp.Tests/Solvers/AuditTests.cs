using Cohilp.Model.Bounds.Nearest;
using Cohilp.Model.Bounds.Priced;
using Cohilp.Model.Bounds.Replies;
using Cohilp.Model.Bounds.Sets;
using Cohilp.Model.Bounds.Tangents;
using Cohilp.Model.Bounds.Tree;
using Cohilp.Model.Solving;

namespace Cohilp.Tests;

/// <summary>The audit bites: each bound, and each kind of step, is broken on purpose.</summary>
public sealed class AuditTests : Workspace
{
    private static readonly Instance Chain = InstanceGenerator.Chain(new ChainDesign(120, 16) { MaxNew = 4 });
    private static readonly Instance Nearest = InstanceGenerator.Market(new MarketDesign(30));

    [Theory]
    [InlineData("tangents")]
    [InlineData("sets")]
    [InlineData("mixture")]
    public void ABoundThatForgetsAFewCustomersIsCaught(string bound)
    {
        var instance = new Instance(
            Chain.Parts with
            {
                Choice = bound == "tangents" ? Chain.Choice : new ChoiceRule(bound == "sets" ? 2 : 1),
                Reaction = bound == "mixture" ? new Reaction(1, 1, 20) : null,
            }
        );
        ICustomerSide Side(SolverRun run) =>
            bound switch
            {
                "tangents" => new TangentSide(run),
                "sets" => new SetBound(run).CreateSide(),
                _ => new MixtureSide(run, new RelativePulls(run.Market), run.Market.Game.NoReply),
            };
        Explore(instance, run => new PricedBound(run, Side(run)));
        Assert.Throws<AuditException>(() => Explore(instance, run => new PricedBound(run, new Forgetful(Side(run)))));
    }

    [Theory]
    [InlineData(600_000)]
    [InlineData(0)]
    public void ANearestBoundOnTooLittleDemandIsCaught(long siftAbove)
    {
        var limits = new TableLimits(SiftAbove: siftAbove);
        Explore(Nearest, run => new NearestBound(run, limits));
        var poorer = new SolverRun(
            "test",
            new Instance(Nearest.Parts with { Customers = Nearest.Customers[1..], Sites = Nearest.Sites }),
            null,
            default
        );
        Assert.Throws<AuditException>(() => Explore(Nearest, _ => new NearestBound(poorer, limits)));
    }

    [Fact]
    public void AWrongPruneIsNamed() => Check.Mentions(Failure((_, _) => []), "a prune");

    [Fact]
    public void AWrongFixingIsNamed() =>
        Check.Mentions(
            Failure(
                (node, _) =>
                {
                    node.Columns.AsSpan().Replace(Decision.Free, Decision.Closed);
                    return [node];
                }
            ),
            "a fixing"
        );

    [Fact]
    public void ASplitThatLosesAChildIsNamed() =>
        Check.Mentions(
            Failure((node, _) => [node.Child(new Branch(Array.IndexOf(node.Columns, Decision.Free), false, 0, 0))]),
            "a split"
        );

    [Fact]
    public void WithoutAnAuditABoundBelowTheIncumbentStillEndsTheRun()
    {
        var run = new SolverRun("test", Chain, null, default);
        var best = new BranchAndBoundSolver().Solve(Chain).Best!;
        var incumbent = new Incumbent(new(run.Scale, 1e-6), run.Evaluator.Score(run.Evaluator.Rules.Layout(best.Plan)));
        var tree = new SearchTree<PlanSet>(run, incumbent, new PricedBound(run, new Forgetful(new TangentSide(run))));
        tree.Explore();
        Assert.Throws<InvalidBoundException>(() => run.ConcludeProof(best, tree.Bound));
    }

    [Fact]
    public void TheCommandLineAuditsAResult()
    {
        var market = Put("market.json", Nearest);
        Cli("solve", market, "--output", At("best.json"));
        Check.Mentions(Cli("solve", market, "--solver", "bnb", "--audit", At("best.json")).Output, "optimal");
        Check.Mentions(Cli("solve", market, "--audit", At("best.json")).Errors, "--solver bnb");
    }

    private static string Failure(Func<PlanSet, Incumbent, PlanSet[]> step) =>
        Assert.Throws<AuditException>(() => Explore(Chain, run => new Scripted(run, step))).Message;

    // The incumbent is the optimum already, which is when a wrong bound is hardest to see.
    private static void Explore<TNode>(Instance instance, Func<SolverRun, IBound<TNode>> bound)
        where TNode : ITreeNode
    {
        var best = new BranchAndBoundSolver().Solve(instance).Best!;
        var run = new SolverRun("test", instance, new SolveOptions { Threads = 1 }, default);
        var layout = run.Evaluator.Rules.Layout(best.Plan);
        var incumbent = new Incumbent(new(run.Scale, 1e-6), new(layout, best.Profit));
        new SearchTree<TNode>(run, incumbent, bound(run), new Audit(run.Market, layout, best)).Explore();
    }

    private sealed class PricedBound(SolverRun run, ICustomerSide side) : IBound<PlanSet>
    {
        private readonly BranchGains _gains = new(run.Market.Columns.Count);

        public IEnumerable<PlanSet> Roots() => [PlanSet.Root(run.Market)];

        public INodeSolver<PlanSet> CreateSolver() => new PlanSetSolver(run, side, _gains);
    }

    private sealed class Scripted(SolverRun run, Func<PlanSet, Incumbent, PlanSet[]> step)
        : IBound<PlanSet>,
            INodeSolver<PlanSet>
    {
        public long Work => 0;

        public IEnumerable<PlanSet> Roots() => [PlanSet.Root(run.Market)];

        public INodeSolver<PlanSet> CreateSolver() => this;

        public PlanSet[] Solve(PlanSet node, Incumbent incumbent) => step(node, incumbent);
    }

    private sealed class Forgetful(ICustomerSide side) : ICustomerSide
    {
        public long Work => side.Work;

        public int StepsPerRound => side.StepsPerRound;

        public double PayingProgress => side.PayingProgress;

        public bool Sifts => side.Sifts;

        public void Begin(ICustomerPrices? start) => side.Begin(start);

        public void Load(PlanSet node, FractionalColumns plan) => side.Load(node, plan);

        public void Step(FractionalColumns plan) => side.Step(plan);

        public double Price(PlanSet node, ColumnScores scores) => 0.97 * side.Price(node, scores);

        public ICustomerPrices Save() => side.Save();
    }
}
