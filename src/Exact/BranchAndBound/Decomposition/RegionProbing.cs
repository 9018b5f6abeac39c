using System.Buffers;
using Cohilp.Exact.BranchAndBound.Bounds;
using Cohilp.Exact.BranchAndBound.Certificates;
using Cohilp.Exact.BranchAndBound.Lagrangian;
using Cohilp.Exact.BranchAndBound.Nodes;
using Cohilp.Exact.BranchAndBound.Parameters;
using Cohilp.Exact.BranchAndBound.Tree;
using Cohilp.Model.Constraints;
using Cohilp.Model.Moves;
using Cohilp.Model.Runs;
using Cohilp.Model.Scoring;

namespace Cohilp.Exact.BranchAndBound.Decomposition;

/// <summary>What probing has left of a region's plans.</summary>
/// <param name="Left">They hold every plan that was not set aside.</param>
/// <param name="SetAside">No other plan earns more.</param>
/// <param name="Steps">The probes that succeeded, as one tree of a certificate.</param>
internal sealed record Probed(Domain[] Left, double SetAside, byte[] Steps);

/// <summary>
/// Decides columns by one region alone. A better plan of the whole market must earn more than a threshold in each region. So a
/// column is fixed if a small tree shows that the region stays below that with the column the other way.
/// </summary>
internal sealed class RegionProbing
{
    private readonly MarketRun _run;
    private readonly ScoredLayout _best;
    private readonly double _threshold;
    private readonly TreeParameters _parameters;
    private readonly IBound _bound;
    private readonly Pseudocosts _pseudocosts;
    private readonly NodeSolver _solver;

    // By column, whether a plan above the threshold is known that has it the other way than the best plan.
    private readonly bool[] _isInDoubt;
    private double _setAside = double.NegativeInfinity;

    /// <param name="run">A run on the region.</param>
    /// <param name="best">The region's best plan.</param>
    /// <param name="threshold">Plans that earn no more than this may be set aside.</param>
    /// <param name="parameters">What steers it.</param>
    public RegionProbing(MarketRun run, ScoredLayout best, double threshold, TreeParameters parameters)
    {
        _run = run;
        _best = best;
        _threshold = threshold;
        _parameters = parameters;
        _bound = BoundChoice.For(run, best.Layout, parameters);
        _pseudocosts = new Pseudocosts(run.Market.Columns.Count, parameters.Branching);
        _solver = new NodeSolver(run, _bound.CreateRelaxation(), _pseudocosts, parameters);
        _isInDoubt = new bool[run.Market.Columns.Count];
    }

    /// <param name="columns">Those to probe.</param>
    /// <param name="work">About the most to do.</param>
    /// <param name="certifies">Whether it keeps its steps.</param>
    /// <exception cref="OperationCanceledException">The run was stopped.</exception>
    public Probed Probe(IEnumerable<int> columns, long work, bool certifies)
    {
        var steps = new ArrayBufferWriter<byte>();
        var certificate = new TreeWriter(steps.Write);
        certificate.Begin(_run.Market);

        var easiestFirst = EasiestFirst(columns);
        var left = new List<Domain>();
        foreach (var root in _bound.Roots())
        {
            root.Log = certifies ? new NodeLog(root.Sizes.RootNumber) : null;
            var incumbent = NewIncumbent();
            if (_solver.StaysOpen(root, incumbent))
            {
                left.Add(Narrowed(root, easiestFirst, work).Domain);
            }

            _setAside = Math.Max(_setAside, incumbent.PrunedBound);
            certificate.Write(root.Log ?? new NodeLog());
        }

        certificate.End();
        return new Probed([.. left], _setAside, steps.WrittenSpan.ToArray());
    }

    private Incumbent NewIncumbent() =>
        new(new Threshold(_run.Scale, _threshold), new ScoredLayout(_best.Layout, _threshold));

    private bool IsInBest(int column) =>
        _best.Layout[_run.Market.Columns[column].Site] == _run.Market.Columns[column].Level;

    // A column whose best move loses much is soon decided, and each that is decided helps with the next.
    private int[] EasiestFirst(IEnumerable<int> columns)
    {
        var numbers = _run.Market.Columns;
        var gains = new double[numbers.Sites];
        Array.Fill(gains, double.NegativeInfinity);
        foreach (var move in Neighbours.BestMoves(_run, _best.Layout))
        {
            foreach (var site in new[] { move.Open, move.Close }.Where(site => site != Move.NoSite))
            {
                gains[site] = Math.Max(gains[site], move.Gain);
            }

            if (_best.Profit + move.Gain > _threshold)
            {
                NoteDoubts(move.AppliedTo(_best.Layout));
            }
        }

        return [.. columns.OrderBy(IsInBest).ThenBy(column => gains[numbers[column].Site])];
    }

    private void NoteDoubts(int[] layout)
    {
        foreach (var store in Layouts.OpenColumns(layout).Concat(Layouts.OpenColumns(_best.Layout)))
        {
            _isInDoubt[_run.Market.Columns.Of(store)] |= layout[store.Site] != _best.Layout[store.Site];
        }
    }

    private Node Narrowed(Node node, int[] columns, long work)
    {
        foreach (var column in columns.Where(column => !_isInDoubt[column]))
        {
            if (node.Domain[column] != Decision.Free || _solver.Work > work)
            {
                continue;
            }

            Node[] children = [node.Child(), node.Child()];
            children[0].Domain.Decide(column, Decision.Open);
            children[1].Domain.Decide(column, Decision.Closed);
            var (kept, probed) = IsInBest(column) ? (children[0], children[1]) : (children[1], children[0]);

            if (StaysBelowThreshold(probed, work / _parameters.Decomposition.ProbesPerRegion))
            {
                node.Log?.Split(new Step(StepKind.SplitColumn).Whole(column), children[0].Log, children[1].Log);
                node = kept;
            }
        }

        return node;
    }

    private bool StaysBelowThreshold(Node node, long work)
    {
        var incumbent = NewIncumbent();
        var open = new Stack<Node>([node]);
        var end = _solver.Work + work;
        while (open.Count > 0 && _solver.Work < end && incumbent.Profit <= _threshold)
        {
            foreach (var child in Enumerable.Reverse(_solver.Visit(open.Pop(), incumbent, _ => { })))
            {
                open.Push(child);
            }
        }

        _pseudocosts.EndRound();
        NoteDoubts(incumbent.Layout);
        var isBelow = open.Count == 0 && incumbent.PrunedBound <= _threshold;
        _setAside = isBelow ? Math.Max(_setAside, incumbent.PrunedBound) : _setAside;
        return isBelow;
    }

    /// <summary>Prunes against one fixed value, whatever plans are found.</summary>
    private sealed class Threshold(GapScale scale, double threshold) : Objective(scale, gap: 0)
    {
        public override double Cutoff(double value) => threshold;
    }
}
