using Cohilp.Model.Bounds.Nearest.Lagrangian;
using Cohilp.Model.Bounds.Nearest.Method;
using Cohilp.Model.Bounds.Nearest.Sifting;
using Cohilp.Model.Bounds.Nearest.Survey;
using Cohilp.Model.Bounds.Tree;
using Cohilp.Model.Rules;

namespace Cohilp.Model.Bounds.Nearest;

/// <summary>
/// Bounds a node, decides the columns that it can, looks for plans in it, and splits the rest. One for each thread.
/// </summary>
internal sealed class NodeSolver : INodeSolver<Node>
{
    // A round's table costs about as much to build as this many steps take, and this many show if more would pay.
    private const int StepsPerRound = 9;
    private const int MostRounds = 50;

    // Shares of the gap. A round that closed the first is worth another; a box that adds the second must be split.
    private const double PayingProgress = 0.5;
    private const double BlamedExcess = 1.2;

    // Shares of all demand: a box whose width adds more than the first is hopeless, and a gap below the second is
    // nearly closed.
    private const double HopelessExcess = 0.025;
    private const double NearlyClosed = 0.003;

    // Shares of the gap while sifting: the part of it that shows a box to be too wide, and a visit's least gain.
    private const double MostlyExcess = 0.6;
    private const double LeastSiftingProgress = 0.02;

    // Below this share of the gap, splitting the box would not help a node that sifting has left as it was.
    private const double BlamelessExcess = 0.3;

    private readonly TableLimits _limits;
    private readonly SolverRun _run;
    private readonly Market _market;
    private readonly NearbySites _nearby;
    private readonly PrimalDualMethod _method;
    private readonly ListScanner _scanner;
    private readonly Branching _branching;
    private readonly Roundings _roundings;
    private readonly Lazy<Strips> _strips;
    private readonly BranchGains _gains;
    private Surveyor? _surveyor;
    private Sifter? _sifter;

    public NodeSolver(SolverRun run, NearbySites nearby, Lazy<Strips> strips, TableLimits limits, BranchGains gains)
    {
        _limits = limits;
        _run = run;
        _market = run.Market;
        _nearby = nearby;
        _strips = strips;
        _gains = gains;
        _method = new PrimalDualMethod(run);
        _scanner = new ListScanner(_market, _method.Relaxation.Columns, nearby);
        _branching = new Branching(_market, _method, gains);
        _roundings = new Roundings(_market, _method);
    }

    public long Work => _method.Work + (_sifter?.Pricing.Work ?? 0) + (_surveyor?.Work ?? 0);

    public Node[] Solve(Node node, Incumbent incumbent)
    {
        var children = Visit(node, incumbent);
        if (node.Branch is { } branch)
        {
            _gains.Report(branch, Math.Max(node.Bound, incumbent.Cutoff));
            node.Branch = null;
        }

        return children;
    }

    private Node[] Visit(Node node, Incumbent incumbent)
    {
        var reached = double.PositiveInfinity;
        for (var round = 0; ; round++)
        {
            if (incumbent.Discards(node.Bound) || !node.Propagate(out var free))
            {
                return [];
            }

            if (free == 0)
            {
                _roundings.Settle(node, incumbent);
                return [];
            }

            _run.ThrowIfStopped();
            if (node.Survey is { } start && node.Box.Pools.All(QuickEnvelope.Suits))
            {
                _surveyor ??= new Surveyor(_run, _strips.Value, _roundings);
                return _surveyor.Visit(node, start, incumbent);
            }

            if (node.Working is not null)
            {
                return Sift(node, incumbent);
            }

            var bound = _method.Minimise(node, _scanner, StepsPerRound, incumbent.Cutoff, isRestricted: false);
            node.Tighten(bound);
            if (incumbent.Discards(node.Bound))
            {
                return [];
            }

            node.Multipliers = _method.Save();
            var decided = _method.Relaxation.Columns.Fix(node, incumbent);
            var gap = bound - incumbent.Cutoff;
            var progress = Math.Min(reached, _method.First) - bound;
            var excess = Overstatement.InTable(_market, _method, node.Box);
            reached = Math.Min(reached, bound);

            var roundPaid = progress > PayingProgress * gap || decided > free / 2;
            var boxIsToBlame = excess.Sum() > BlamedExcess * gap;
            if (!roundPaid || boxIsToBlame || round == MostRounds)
            {
                _roundings.OfferBoth(node, incumbent, excess);
                _roundings.Suggest(node, incumbent, node.Bound - excess.Sum());
                return incumbent.Discards(node.Bound) ? [] : _branching.Split(node, excess, bound - incumbent.Cutoff);
            }
        }
    }

    private Node[] Sift(Node node, Incumbent incumbent)
    {
        _sifter ??= new Sifter(_run, _method);
        var before = node.Bound;
        var restricted = _sifter.Fit(node, incumbent.Cutoff);
        var excess = Overstatement.InTable(_market, _method, node.Box);

        // Pricing is dear, and wasted on a box so wide that it must be split anyway.
        if (IsHopeless(excess, restricted - incumbent.Cutoff))
        {
            return _branching.Split(node, excess, 0);
        }

        var bound = _sifter.Bound(node);
        node.Tighten(bound);
        if (incumbent.Discards(node.Bound))
        {
            return [];
        }

        _run.ThrowIfStopped();
        _sifter.Pricing.Columns.Fix(node, incumbent);
        _roundings.OfferBoth(node, incumbent, excess);
        _roundings.Suggest(node, incumbent, Math.Min(node.Bound, restricted) - excess.Sum());
        var gap = bound - incumbent.Cutoff;
        var visitPaid = before - bound > LeastSiftingProgress * gap;

        // Only a table has the nearest rule, so a node that sifting cannot lower is worth a dear one.
        var isStuck = !visitPaid && excess.Sum() < BlamelessExcess * gap;
        if (TableIsAffordable(_sifter.Pricing.Entries, isStuck || gap < NearlyClosed * _market.TotalDemand))
        {
            node.Working = null;
            return [node];
        }

        // More columns are the remedy while the working set is what holds the bound up.
        var workingSetIsToBlame = bound - restricted > excess.Sum();
        if (workingSetIsToBlame && visitPaid)
        {
            return [node];
        }

        var restrictedGap = Math.Min(gap, restricted - incumbent.Cutoff);
        return _branching.Split(node, excess, Math.Max(restrictedGap, gap / 2));
    }

    private bool IsHopeless(double[] excess, double gap)
    {
        var wasNotNarrowed = excess.Length > Roots.MostNarrowedPools;
        var isFarOff = Math.Min(excess.Sum(), gap) > HopelessExcess * _market.TotalDemand;
        return wasNotNarrowed && isFarOff && excess.Sum() > MostlyExcess * gap;
    }

    private bool TableIsAffordable((long Total, int Longest) entries, bool mayBeDear)
    {
        var listsSuffice = _nearby.MostSites == _market.SiteCount || 2 * entries.Longest < _nearby.MostSites;
        var allowance = mayBeDear ? _limits.Dear : _limits.Cheap;
        return listsSuffice && entries.Total < allowance;
    }
}
