using Cohilp.Exact.BranchAndBound.Bounds.Nearest.Boxes;
using Cohilp.Exact.BranchAndBound.Bounds.Nearest.Table;
using Cohilp.Exact.BranchAndBound.Lagrangian;
using Cohilp.Exact.BranchAndBound.Nodes;
using Cohilp.Model.Constraints;
using Cohilp.Model.Markets;
using Cohilp.Model.Support;

namespace Cohilp.Tests;

/// <summary>The parts of the nearest rule's bound, on the worked example of docs/bounds/nearest.md.</summary>
public sealed class TableBoundTests
{
    private static readonly Instance Example = new(
        [new Level(7, 4)],
        [new("c", new(0, 0), [1000])],
        [new("near", new(3, 0)), new("far", new(5, 0))],
        [new("r", new(0, 1), 1, 10)]
    );

    private static readonly Market Market = new(Example);
    private static readonly AttractivenessBox Whole = AttractivenessBox.Cover(Market).Last();

    [Fact]
    public void ABoxEndsAtTheCeiling()
    {
        Assert.Equal(0, Whole[0].Low);
        Assert.InRange(Whole[0].High, 62.5, 62.5 + 1e-9);
    }

    [Fact]
    public void TheHalvesOfABoxMeet() =>
        Assert.Equal(
            [new Envelope(20, Whole[0].High), new Envelope(0, 20)],
            Whole.Split(0, 20).Select(half => half![0])
        );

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
    public void AnyMultiplierGivesABound(double multiplier, double bound) =>
        Check.Close(bound, Priced(multiplier).Problem.Bound, 1e-9);

    [Fact]
    public void AColumnThatCannotPayIsFixedClosed()
    {
        var (problem, node) = Priced(400);

        problem.Fix(node.Domain, Trees.Earning(300));

        Assert.Equal([Decision.Free, Decision.Closed], node.Domain.Columns.ToArray());
    }

    // At attractiveness 60 exactly, the near site is worth 600 and the far one 400, and each costs 247.
    private static (ColumnProblem Problem, Node Node) Priced(double multiplier)
    {
        var level = new Level(7, 4) { MinAttractiveness = 60, MaxAttractiveness = 60 };
        var run = Trees.Run(new Instance(Example.Parts with { Levels = [level] }));
        var node = RootBoxes.Wide(run.Market).Last();
        var problem = new ColumnProblem(run.Market);
        var scanner = new RowScanner(run.Market, new NearbySites(run.Market, long.MaxValue));
        var dual = new DualFunction(run.Market, problem.Live);

        problem.Begin(node, [0]);
        scanner.Load((AttractivenessBox)node.Sizes, problem.Live);
        dual.Load(scanner, new TableStart([run.Market.Demand[0] * (multiplier / 1000)], []), run);
        problem.Minimise(dual.Evaluate(problem.Revenue));
        return (problem, node);
    }
}
