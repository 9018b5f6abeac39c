using Cohilp.Model.Bounds.Nearest;
using Cohilp.Model.Bounds.Nearest.Boxes;
using Cohilp.Model.Bounds.Nearest.Lagrangian;
using Cohilp.Model.Bounds.Nearest.Method;
using Cohilp.Model.Bounds.Tree;
using Cohilp.Model.Rules;
using Cohilp.Model.Solving;
using Cohilp.Model.Support;

namespace Cohilp.Tests;

/// <summary>The tree and the parts of the nearest rule's bound, on the worked example of docs/algorithms.md.</summary>
public sealed class BoundPartTests
{
    private static readonly Instance Example = new(
        [new Level(7, 4)],
        [new("c", new(0, 0), [1000])],
        [new("near", new(3, 0)), new("far", new(5, 0))],
        [new("r", new(0, 1), 1, 10)]
    );

    private static readonly Market Market = new(Example);
    private static readonly AttractivenessBox Whole = AttractivenessBox.Cover(Market).Single();

    [Fact]
    public void ABoxEndsAtTheCeiling() => Assert.Equal(new Envelope(0, 62.5), Whole[0]);

    [Fact]
    public void TheHalvesOfABoxMeet() =>
        Assert.Equal([new Envelope(15.625, 62.5), new Envelope(0, 15.625)], Whole.Split(0).Select(half => half[0]));

    [Fact]
    public void TheEnvelopeTakesTheHigherEnd()
    {
        var envelope = new Envelope(40, 62.5);
        Check.Close(50, envelope.Charged);
        Check.Close(0.5625, envelope.Share(Simd.All(40))[0]);
        Check.Close(0.36146, envelope.Share(Simd.All(90))[0], 1e-5);
    }

    [Theory]
    [InlineData(0, 506)]
    [InlineData(170, 353)]
    [InlineData(900, 653)]
    public void AnyPriceGivesABound(double price, double bound)
    {
        var relaxation = Loaded(price, out _);
        Check.Close(bound, relaxation.Evaluate(), 1e-9);
    }

    [Fact]
    public void AColumnThatCannotPayIsFixedClosed()
    {
        var relaxation = Loaded(400, out var node);
        relaxation.Evaluate();
        relaxation.Columns.Fix(node, Earning(300, gap: 0));
        Assert.Equal([Decision.Open, Decision.Closed], node.Columns);
    }

    [Fact]
    public void AFullLevelClosesItsOtherColumnsAndAnUnreachableCountEmptiesTheNode()
    {
        var full = new Node(Whole, [Decision.Open, Decision.Free], [1], [1]);
        Assert.True(full.Propagate(out var free));
        Assert.Equal((0, Decision.Closed), (free, full.Columns[1]));
        Assert.False(new Node(Whole, [Decision.Closed, Decision.Free], [2], [2]).Propagate(out _));
    }

    [Fact]
    public void TheIncumbentKeepsTheHighestBoundThatItDiscarded()
    {
        var incumbent = Earning(100, gap: 0.1);
        Assert.Equal((true, false), (incumbent.Discards(105), incumbent.Discards(120)));
        Assert.Equal(105, incumbent.Ceiling);
    }

    [Fact]
    public void TheTreeTakesAnyBound()
    {
        var incumbent = Earning(0, gap: 0);
        var tree = new SearchTree<Interval>(
            new SolverRun("test", Example, null, default),
            incumbent,
            new LargestOddNumber()
        );
        tree.Explore();
        Assert.Equal((63, 63), (incumbent.Profit, tree.Bound));
        Assert.InRange(tree.Nodes, 7, 20);
    }

    [Fact]
    public void AGoodPlanDoesNotRaiseABoundThatIsTooLow()
    {
        var incumbent = Earning(100, gap: 0);
        incumbent.Discards(70);
        incumbent.Offer(new([], 120));
        Assert.Equal(70, incumbent.Ceiling);
    }

    private static Incumbent Earning(double profit, double gap) => new(new(GapScale.Ordinary, gap), new([], profit));

    // At attractiveness 60 exactly, the near site is worth 600 and the far one 400, and each costs 247.
    private static Relaxation Loaded(double price, out Node node)
    {
        var market = new Market(
            new Instance(
                Example.Parts with
                {
                    Levels = [new Level(7, 4) { MinAttractiveness = 60, MaxAttractiveness = 60 }],
                }
            )
        );
        var relaxation = new Relaxation(market);
        node = Node.Root(market, AttractivenessBox.Cover(market).Single(), sifts: false)!;
        var scanner = new ListScanner(market, relaxation.Columns, new NearbySites(market, long.MaxValue));
        relaxation.Load(node, scanner, Multipliers.Of([market.Demand[0] * (price / 1000)]));
        return relaxation;
    }

    private sealed record Interval(int Low, int High) : ITreeNode
    {
        public double Bound => High;

        public long Bytes => 8;

        public bool Holds(Audit plan) => false;
    }

    private sealed class LargestOddNumber : IBound<Interval>, INodeSolver<Interval>
    {
        public long Work => 0;

        public IEnumerable<Interval> Roots() => [new(1, 64)];

        public INodeSolver<Interval> CreateSolver() => this;

        public Interval[] Solve(Interval node, Incumbent incumbent)
        {
            if (node.Low == node.High)
            {
                incumbent.Settle(new([], node.Low % 2 * node.Low));
                return [];
            }

            var middle = (node.Low + node.High) / 2;
            return incumbent.Discards(node.Bound) ? [] : [new(middle + 1, node.High), new(node.Low, middle)];
        }
    }
}
