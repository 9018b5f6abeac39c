using Cohilp.Exact.BranchAndBound.Lagrangian;
using Cohilp.Exact.BranchAndBound.Nodes;
using Cohilp.Exact.BranchAndBound.Parameters;
using Cohilp.Exact.BranchAndBound.Tree;
using Cohilp.Model.Constraints;
using Cohilp.Model.Runs;
using Cohilp.Model.Solving;

namespace Cohilp.Tests;

/// <summary>What tests of the tree's parts start from.</summary>
internal static class Trees
{
    public static TreeParameters Usual { get; } = new();

    /// <summary>Takes best sets wherever they are valid, although a tiny market has too few stores for them to pay.</summary>
    public static TreeParameters SetsFirst { get; } = new() { Sets = new() { LeastStoresPerWeighed = 0 } };

    /// <summary>Takes a small market down the path of a large one.</summary>
    public static TreeParameters MatrixFreeFirst { get; } = new() { MatrixFree = new() { Above = 0 } };

    public static TreeParameters MatrixFreeAlone { get; } =
        new()
        {
            MatrixFree = new()
            {
                Above = 0,
                CheapTable = -1,
                DearTable = -1,
            },
        };

    /// <summary>Splits even a tiny market into regions at once, after a root so rough that it leaves them something to do.</summary>
    public static TreeParameters RegionsFirst(TreeParameters parameters, int steps) =>
        parameters with
        {
            Tangents = parameters.Tangents with
            {
                Nodes = parameters.Tangents.Nodes with { IdleRoundsAtRoot = 1, PayingAtRoot = 1 },
            },
            Sets = parameters.Sets with
            {
                Nodes = parameters.Sets.Nodes with { IdleRoundsAtRoot = 1, PayingAtRoot = 1 },
            },
            Nearest = parameters.Nearest with { StepsPerRound = 1, MostExtension = 1 },
            Decomposition = new()
            {
                WorkBefore = 0,
                WorkBeforePerStore = 0,
                StoresPerRegion = 0.25,
                PayingAtRoot = 1e9,
                WorthwhileGap = 1e9,
                MostSteps = steps,
            },
        };

    /// <summary>So that tiny markets meet both bounds for a few weighed stores.</summary>
    public static TreeParameters ForSize(Instance instance) => instance.Customers.Length % 2 == 0 ? SetsFirst : Usual;

    public static SolverRun Run(Instance instance) => new("test", instance, new SolveOptions { Threads = 1 }, default);

    public static Incumbent Earning(double profit, double gap = 0) => new(new(GapScale.Ordinary, gap), new([], profit));

    /// <summary>With a gap far below zero, no bound is low enough to set anything aside.</summary>
    public static Incumbent Undemanding(MarketRun run) =>
        new(new Objective(run.Scale, -1e3), new(Feasibility.Brief(run.Market.Rules).Smallest()!, -1e3));

    public static NodeSolver Solver(MarketRun run, IRelaxation relaxation) =>
        new(run, relaxation, new Pseudocosts(run.Market.Columns.Count, Usual.Branching), Usual);

    public static int[] FreeColumns(Node node) =>
        [.. Enumerable.Range(0, node.Domain.Columns.Length).Where(column => node.Domain[column] == Decision.Free)];
}
