using Cohilp.Exact.BranchAndBound.Parameters;
using Cohilp.Heuristics.Descents;
using Cohilp.Model.Moves;
using Cohilp.Model.Runs;

namespace Cohilp.Exact.BranchAndBound.Tree;

/// <summary>A rough plan from a node, which local search might make into a good one.</summary>
/// <param name="Layout">An allowed layout.</param>
/// <param name="Attractiveness">By level, where the search starts.</param>
/// <param name="Promise">About what the node's best plan earns.</param>
internal sealed record DescentStart(int[] Layout, double[] Attractiveness, double Promise);

/// <summary>
/// Looks for better plans beside a tree, in tasks that run with a round's dives. <i>Descents</i> start from its
/// rounded plans. Where the run has a heuristic, its <i>walks</i> start from the incumbent.
/// </summary>
internal sealed class PrimalHeuristics(
    MarketRun run,
    Incumbent incumbent,
    IImprovesPlans? search,
    HeuristicParameters parameters
)
{
    // A row that a search visits costs about as much as this many of the tree's vectors.
    private const int WorkPerRow = 12;

    // What a task is taken to cost for each row of the market, until one has been done.
    private const double FirstWorkPerRow = 4000;

    // A long task would leave the other threads idle at the end of its round.
    private const int TasksPerRoundOfWork = 3;
    private const long LeastRowsPerTask = 300_000;

    private readonly WorkShare _descents = new(
        parameters.FirstShareOfDescents,
        parameters.LeastShare,
        FirstWorkPerRow * run.Market.Demand.Length
    );
    private readonly WorkShare _walks = new(
        parameters.FirstShareOfWalks,
        parameters.LeastShare,
        double.PositiveInfinity
    );
    private List<DescentStart> _starts = [];
    private DescentStart[] _followed = [];
    private LocalOptimum[] _outcomes = [];
    private long _rowsPerTask;
    private long _treeWork;
    private int _turns;
    private int[]? _lookedAround;

    /// <summary>Chooses a round's tasks, and returns how many there are.</summary>
    public int BeginRound()
    {
        // Moves are priced as if the competitor stood still, so against a reply they would mislead.
        if (run.Market.HasReply)
        {
            return 0;
        }

        OfferNeighbours();
        _followed = [.. _starts.Where(start => start.Promise > incumbent.Cutoff).Take(_descents.Due)];
        _starts.RemoveRange(0, _followed.Length);
        _outcomes = new LocalOptimum[_followed.Length + (search is null ? 0 : _walks.Due)];
        return _outcomes.Length;
    }

    /// <summary>Safe on any thread.</summary>
    public void Run(int task) =>
        _outcomes[task] =
            task >= _followed.Length && search is not null
                ? search.Improve(run, incumbent.Layout, _turns + task, _rowsPerTask)
                : LocalOptimum.From(run, _followed[task].Layout, _followed[task].Attractiveness, _rowsPerTask);

    /// <summary>Offers the incumbent the round's plans, and shares out the next round's work.</summary>
    /// <param name="starts">What the dives have found.</param>
    /// <param name="treeWork">What they took.</param>
    /// <param name="boundBefore">The tree's bound before them.</param>
    /// <param name="bound">And after.</param>
    public void EndRound(IEnumerable<DescentStart> starts, long treeWork, double boundBefore, double bound)
    {
        var treeRate =
            Math.Max(boundBefore - bound, parameters.UnseenProgress * (bound - incumbent.Plan.Profit)) / (1 + treeWork);
        Settle(_descents, "descent", _outcomes[.._followed.Length], treeRate);
        Settle(_walks, "search", _outcomes[_followed.Length..], treeRate);
        _turns += _outcomes.Length;

        // A descent that was cut short on a record goes on first.
        var unfinished = _outcomes[.._followed.Length]
            .Where(found => found.Plan.Layout == incumbent.Layout && found.Work > _rowsPerTask)
            .Select(found => new DescentStart(found.Plan.Layout, found.Attractiveness, double.PositiveInfinity));
        var waiting = unfinished.Concat(_starts).Concat(starts);
        _starts = [.. waiting.OrderByDescending(start => start.Promise).Take(WorkShare.MostAtOnce)];

        _rowsPerTask = Math.Max(treeWork / TasksPerRoundOfWork / WorkPerRow, LeastRowsPerTask);
        _descents.Credit(treeWork, WorkPerRow * _rowsPerTask);
        _treeWork += treeWork;
        _walks.Credit(_treeWork > parameters.WorkBeforeWalks ? treeWork : 0, WorkPerRow * _rowsPerTask);
    }

    // Where several plans are wanted, the last of them decides what is pruned.
    private void OfferNeighbours()
    {
        if (incumbent.Wanted > 1 && _lookedAround != incumbent.Layout)
        {
            _lookedAround = incumbent.Layout;
            Neighbours.Of(run, incumbent.Layout, incumbent.Wanted).ForEach(incumbent.Offer);
        }
    }

    private void Settle(WorkShare share, string worker, LocalOptimum[] plans, double treeRate)
    {
        var before = incumbent.Profit;
        foreach (var found in plans)
        {
            incumbent.Offer(found.Plan with { FoundBy = worker });
        }

        share.Settle(plans.Length, WorkPerRow * plans.Sum(plan => plan.Work), incumbent.Profit - before, treeRate);
    }
}
