using Cohilp.Exact.BranchAndBound.Bounds.Nearest;
using Cohilp.Exact.BranchAndBound.Bounds.Replies;
using Cohilp.Exact.BranchAndBound.Bounds.Sets;
using Cohilp.Exact.BranchAndBound.Bounds.Tangents;
using Cohilp.Exact.BranchAndBound.Certificates;
using Cohilp.Exact.BranchAndBound.Lagrangian;
using Cohilp.Exact.BranchAndBound.Nodes;
using Cohilp.Exact.BranchAndBound.Parameters;
using Cohilp.Exact.BranchAndBound.Tree;
using Cohilp.Model.Constraints;
using Cohilp.Model.Runs;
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
        ICustomerDual Dual(SolverRun run) =>
            bound switch
            {
                "tangents" => new TangentBound(run, Trees.Usual).CreateDual(),
                "sets" => new SetBound(run, Trees.Usual).CreateDual(),
                _ => new MixtureDual(run, new RelativePulls(run.Market), run.Market.Game.NoReply, new()),
            };

        Explore(instance, run => new BoundOf(run, Dual(run)));
        Assert.Throws<AuditException>(() => Explore(instance, run => new BoundOf(run, new Forgetful(Dual(run)))));
    }

    [Theory]
    [InlineData(600_000)]
    [InlineData(0)]
    public void ANearestBoundOnTooLittleDemandIsCaught(long matrixFreeAbove)
    {
        var parameters = new TreeParameters { MatrixFree = new() { Above = matrixFreeAbove } };
        Explore(Nearest, run => new NearestBound(run, parameters));
        var poorer = new SolverRun(
            "test",
            new Instance(Nearest.Parts with { Customers = Nearest.Customers[1..], Sites = Nearest.Sites }),
            null,
            default
        );
        Assert.Throws<AuditException>(() => Explore(Nearest, _ => new NearestBound(poorer, parameters)));
    }

    [Fact]
    public void AWrongPruneIsNamed() => Check.Mentions(Failure(_ => []), "a prune");

    [Fact]
    public void AWrongFixingIsNamed() =>
        Check.Mentions(
            Failure(node =>
            {
                Array.ForEach(Trees.FreeColumns(node), column => node.Domain.Decide(column, Decision.Closed));
                return [node];
            }),
            "a fixing"
        );

    [Fact]
    public void ASplitThatLosesAChildIsNamed() =>
        Check.Mentions(Failure(node => [node.Child(new Branch(Trees.FreeColumns(node)[0], false, 0, 0))]), "a split");

    [Fact]
    public void WithoutAnAuditABoundBelowTheIncumbentStillEndsTheRun()
    {
        var run = new SolverRun("test", Chain, null, default);
        var best = new BranchAndBoundSolver().Solve(Chain).Best!;
        var incumbent = new Incumbent(new(run.Scale, 1e-6), run.Evaluator.Score(run.Evaluator.Plans.Layout(best.Plan)));
        var tree = new SearchTree(
            run,
            incumbent,
            new BoundOf(run, new Forgetful(new TangentDual(run, new()))),
            Trees.Usual
        );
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

    // Takes the step on every node, until the audit objects.
    private static string Failure(Func<Node, Node[]> step)
    {
        var (run, incumbent, audit) = AtOptimum(Chain);
        var open = new Stack<Node>([PrimalDualRelaxation.Root(run.Market)]);

        return Assert
            .Throws<AuditException>(() =>
            {
                while (open.TryPop(out var node))
                {
                    Array.ForEach(audit.Visit(node, incumbent, _ => step(node)), open.Push);
                }
            })
            .Message;
    }

    private static void Explore(Instance instance, Func<SolverRun, IBound> bound)
    {
        var (run, incumbent, audit) = AtOptimum(instance);
        new SearchTree(run, incumbent, bound(run), Trees.Usual) { Audit = audit }.Explore();
    }

    // The incumbent is the optimum already, which is when a wrong bound is hardest to see.
    private static (SolverRun Run, Incumbent Incumbent, Audit Audit) AtOptimum(Instance instance)
    {
        var best = new BranchAndBoundSolver().Solve(instance).Best!;
        var run = Trees.Run(instance);
        var layout = run.Evaluator.Plans.Layout(best.Plan);
        return (run, new Incumbent(new(run.Scale, 1e-6), new(layout, best.Profit)), new Audit(layout, best));
    }

    private sealed class BoundOf(SolverRun run, ICustomerDual dual) : IBound
    {
        public string Name => "test";

        public IEnumerable<Node> Roots() => [PrimalDualRelaxation.Root(run.Market)];

        public IRelaxation CreateRelaxation() => new PrimalDualRelaxation(run, dual);
    }

    private sealed class Forgetful(ICustomerDual dual) : ICustomerDual
    {
        public long Work => dual.Work;

        public NodeParameters Parameters => dual.Parameters;

        public bool Takes(int step) => dual.Takes(step);

        public WorkingSetParameters? WorkingSet => dual.WorkingSet;

        public void Begin(IWarmStart? start) => dual.Begin(start);

        public void Load(Node node, FractionalPlan plan, ColumnProblem problem, double cutoff) =>
            dual.Load(node, plan, problem, cutoff);

        public void Step(FractionalPlan plan) => dual.Step(plan);

        public double Price(Pricing pricing) => 0.97 * dual.Price(pricing);

        public Step Explain(ColumnProblem problem) => dual.Explain(problem);

        public IWarmStart Save() => dual.Save();
    }
}
