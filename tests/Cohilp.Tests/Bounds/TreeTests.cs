using Cohilp.Exact.BranchAndBound.Lagrangian;
using Cohilp.Exact.BranchAndBound.Nodes;
using Cohilp.Exact.BranchAndBound.Parameters;
using Cohilp.Exact.BranchAndBound.Tree;
using Cohilp.Model.Constraints;
using Cohilp.Model.Markets;
using Cohilp.Model.Runs;

namespace Cohilp.Tests;

/// <summary>The tree, its incumbent and its log, whatever the bound.</summary>
public sealed class TreeTests : Workspace
{
    [Fact]
    public void TheIncumbentKeepsTheHighestBoundThatItPruned()
    {
        var incumbent = Trees.Earning(100, gap: 0.1);

        Assert.Equal((true, false), (incumbent.Prunes(105), incumbent.Prunes(120)));
        Assert.Equal(105, incumbent.PrunedBound);
    }

    [Fact]
    public void AGoodPlanDoesNotRaiseABoundThatIsTooLow()
    {
        var incumbent = Trees.Earning(100);

        incumbent.Prunes(70);
        incumbent.Offer(new([], 120));

        Assert.Equal(70, incumbent.PrunedBound);
    }

    [Fact]
    public void TheTreeTakesAnyBound() =>
        Check.Each(
            Enumerable
                .Range(0, 40)
                .Select(seed => MixedInstances.Tiny(seed))
                .Where(instance => instance.FindClash() is null),
            instance =>
            {
                var run = Trees.Run(instance);
                var incumbent = new Incumbent(
                    new(run.Scale, 0),
                    run.Evaluator.Score(Feasibility.Brief(run.Market.Rules).Smallest()!)
                );
                var tree = new SearchTree(run, incumbent, new AllDemand(run.Market), Trees.Usual);

                tree.Explore();

                Check.Close(PlainModel.BruteForce(instance), incumbent.Profit, 1e-7, instance.Name);
                Check.Close(incumbent.Profit, tree.Bound, 1e-6, instance.Name);
            }
        );

    [Fact]
    public void EveryStepOfARunNamesItsWorker()
    {
        var steps = new List<SolveProgress>();

        new BranchAndBoundSolver().Solve(InstanceGenerator.Thesis(50, 2), new SolveOptions { Progress = steps.Add });

        Check.Each(steps, step => Assert.NotNull(step.Worker));
        Assert.Superset(
            new HashSet<string?> { "greedy", "envelopes", "rounding" },
            steps.Select(step => step.Worker).ToHashSet()
        );
    }

    [Fact]
    public void TheLogGoesToStandardError()
    {
        var run = Cli("solve", Put("market.json", InstanceGenerator.Thesis(50, 2)), "--log", "--json");

        Assert.Equal("optimal", (string?)run.Json["status"]);
        Assert.Matches(@"plan +greedy +[\d,.]+", run.Errors);
        Assert.Matches(@"bound +envelopes +[\d,.]+", run.Errors);
    }

    // The weakest bound there is: all demand, less the costs. The tree does the rest.
    private sealed class AllDemand(Market market) : IBound, IRelaxation, IWarmStart
    {
        public string Name => "all demand";

        public long Work => 0;

        public long Bytes => 0;

        public NodeParameters Parameters { get; } = new() { PayingProgress = 1 };

        public ColumnProblem Problem { get; } = new(market);

        public IEnumerable<Node> Roots() => [PrimalDualRelaxation.Root(market)];

        public IRelaxation CreateRelaxation() => this;

        public Exact.BranchAndBound.Certificates.Step Explain() => throw new NotSupportedException();

        public void Begin(Node node, Incumbent incumbent) { }

        public Round Improve(Node node, double cutoff)
        {
            Problem.Begin(node, new double[market.Rules.Rows.Length]);
            return new Round(Problem.Minimise(market.TotalDemand));
        }

        public OpenColumn[] Plan() => [];

        public SizeSplit? FindSizeSplit(Node node, OpenColumn[] plan) => null;

        public IWarmStart Save() => this;
    }
}
