using Cohilp.Exact.BranchAndBound.Certificates;
using Cohilp.Exact.BranchAndBound.Lagrangian;
using Cohilp.Exact.BranchAndBound.Nodes;
using Cohilp.Exact.BranchAndBound.Parameters;
using Cohilp.Model.Constraints;
using Cohilp.Model.Markets;
using Cohilp.Model.Runs;

namespace Cohilp.Exact.BranchAndBound.Tree;

/// <summary>
/// Splits a node by the column whose two children promise to lower the bound the most. A few columns
/// without pseudocosts may be tried both ways first (reliability branching). One for each thread.
/// </summary>
/// <param name="market">The market.</param>
/// <param name="pseudocosts">What past splits have gained.</param>
/// <param name="parameters">What steers it.</param>
/// <param name="staysOpen">Bounds a child, and says whether anything is left of it.</param>
internal sealed class Branching(
    Market market,
    Pseudocosts pseudocosts,
    BranchingParameters parameters,
    Func<Node, Incumbent, bool> staysOpen
)
{
    // A share of all demand that every column is taken to cost at least, so that all can be ranked.
    private const double LeastCharge = 1e-9;

    /// <summary>The more promising child comes first.</summary>
    public Node[] Split(Node node, OpenColumn[] plan, IRelaxation relaxation, Incumbent incumbent)
    {
        var candidates = Candidates(node, plan, relaxation.Problem);
        var limits = relaxation.Parameters;
        var trials = node.Depth == 0 ? limits.StrongCandidatesAtRoot : limits.StrongCandidates;
        return ByColumn(node, candidates, trials, incumbent);
    }

    private static Node[] Children(Node node, Candidate column) =>
        [
            node.Child(new Branch(column.Column, Opens: true, column.Open, node.Bound)),
            node.Child(new Branch(column.Column, Opens: false, column.Open, node.Bound)),
        ];

    private static Node[] Adopt(Node node, Candidate column, Node[] children)
    {
        node.Log?.Split(new Step(StepKind.SplitColumn).Whole(column.Column), children[0].Log, children[1].Log);
        return children;
    }

    // Those with the most at stake first. With none open, the one that comes nearest to paying.
    private Candidate[] Candidates(Node node, OpenColumn[] plan, ColumnProblem problem)
    {
        Candidate WithCharge(OpenColumn column)
        {
            var slot = problem.Live.SlotOf[column.Column];
            var charge = slot < 0 ? 0 : Math.Abs(problem.Charge[slot]);
            return new Candidate(column.Column, column.Open, charge + LeastCharge * market.TotalDemand);
        }

        var free = Array.FindAll(plan, column => node.Domain[column.Column] == Decision.Free);
        var candidates = Array.FindAll(free, column => column.Open >= parameters.LeastOpen);
        if (candidates.Length > 0)
        {
            return [.. candidates.Select(WithCharge).OrderByDescending(Stake)];
        }

        if (free.Length > 0)
        {
            return [WithCharge(free.MaxBy(column => column.Open))];
        }

        var live = problem.Live.Columns.ToArray().Index().Where(column => node.Domain[column.Item] == Decision.Free);
        return [WithCharge(new OpenColumn(live.MaxBy(column => problem.Reduced[column.Index]).Item, 0))];
    }

    // Revenue would be a worse measure: it favours large stores that are wholly open, about which there is no doubt.
    private double Stake(Candidate column) => column.Open * (1 - column.Open + parameters.LeastDoubt) * column.Charge;

    private Node[] ByColumn(Node node, Candidate[] candidates, int trials, Incumbent incumbent)
    {
        var gap = node.Bound - incumbent.Cutoff;
        double Score(double ifOpen, double ifClosed) =>
            Math.Clamp(ifOpen / gap, parameters.LeastGain, 1) * Math.Clamp(ifClosed / gap, parameters.LeastGain, 1);

        var known = Array.FindAll(candidates, column => pseudocosts.Knows(column.Column));
        var unknown = Array.FindAll(candidates, column => !pseudocosts.Knows(column.Column));

        // A column without pseudocosts is taken to gain as much for its charge as the others have.
        double Expected(Candidate column, bool opens) =>
            pseudocosts.Distance(opens, column.Open)
            * (
                pseudocosts.Knows(column.Column)
                    ? pseudocosts.Rate(column.Column, opens)
                    : column.Charge * known.Average(other => pseudocosts.Rate(other.Column, opens) / other.Charge)
            );

        Candidate[] estimated = trials > 0 ? known : [.. known, .. unknown.Take(1)];
        var best = (Score: 0.0, Column: candidates[0], Children: (Node[]?)null);
        foreach (var column in known.Length > 0 ? estimated : [])
        {
            var score = Score(Expected(column, opens: true), Expected(column, opens: false));
            best = score > best.Score ? (score, column, null) : best;
        }

        foreach (var column in unknown.Take(trials))
        {
            var children = Children(node, column);
            var left = Array.FindAll(children, child => staysOpen(child, incumbent));
            if (left.Length < 2)
            {
                Adopt(node, column, children);
                return left;
            }

            var score = Score(node.Bound - children[0].Bound, node.Bound - children[1].Bound);
            best = score > best.Score ? (score, column, children) : best;
        }

        return Adopt(node, best.Column, best.Children ?? Children(node, best.Column));
    }

    /// <summary>A column to split on. Its charge is its cost, with its rows' multipliers.</summary>
    private readonly record struct Candidate(int Column, double Open, double Charge);
}
