using Cohilp.Model.Bounds.Tree;
using Cohilp.Model.Rules;

namespace Cohilp.Model.Bounds.Priced;

/// <summary>
/// Bounds a node in rounds: steps that fit multipliers to the working columns, then a pricing of all columns, which
/// gives the bound and the next working set. One for each thread.
/// </summary>
internal sealed class NodeBounder(SolverRun run, ICustomerSide customers)
{
    // The root's bound is worth more, since all inherit it. It ends after this many rounds that close less of the gap.
    private const double PayingAtRoot = 0.003;
    private const int IdleRoundsAtRoot = 4;
    private const int MostRounds = 200;

    // A child's bound first swings above its parent's, which for this many rounds is no reason to give up.
    private const int SwingingRounds = 8;

    // The share of the gap that inexact scores may add. The gap counts as at most the second share of all demand.
    private const double ScoreTolerance = 0.01;
    private const double WidestGap = 0.05;

    // Closed columns in the working set: so many, and this many more for each one in use.
    private const int LeastSpare = 10;
    private const double SparePerOpen = 0.5;

    // A step of the plan costs about as much as this many rows for each column.
    private const long WorkPerColumn = 25;

    // A ceiling is about this many times a size that pays.
    private const double CeilingPerSize = 1e4;

    private readonly Market _market = run.Market;
    private readonly PlanRounding _rounding = new(run.Market, run);
    private readonly RecentUse _recent = new(run.Market.Columns.Count);
    private long _ownWork;

    public FractionalColumns Plan { get; } = new(run.Market);

    public ColumnScores Scores { get; } = new(run.Market);

    public long Work => customers.Work + _ownWork;

    /// <summary>Tightens a node and decides what columns it can. False if nothing is left of it.</summary>
    public bool Bound(PlanSet node, Incumbent incumbent)
    {
        _rounding.Forget();
        if (IsDone(node, incumbent))
        {
            return false;
        }

        var isRoot = node.Start is null;
        var prices = node.Start?.Limits ?? new LimitPrices(new double[_market.Levels], 0, 0);
        var working = Begin(node, incumbent);
        var reached = double.PositiveInfinity;
        var idleRounds = 0;
        for (var round = 0; round < MostRounds && idleRounds < (isRoot ? IdleRoundsAtRoot : 1); round++)
        {
            customers.Aim(node.Bound - incumbent.Cutoff);
            prices = Fit(node, working, prices);
            var bound = Price(node, prices, incumbent);
            Scores.Fix(incumbent);
            if (isRoot)
            {
                OfferRounded(node, incumbent);
            }

            if (IsDone(node, incumbent))
            {
                return false;
            }

            var paying = (isRoot ? PayingAtRoot : customers.PayingProgress) * (node.Bound - incumbent.Cutoff);
            var isSwinging = bound > node.Bound + paying && round < SwingingRounds;
            idleRounds = reached - bound > paying || isSwinging ? 0 : idleRounds + 1;
            reached = Math.Min(reached, bound);
            working = NextWorkingSet(node);
        }

        float[] sizes = _market.Sizes.AllAreFixed ? [] : Array.ConvertAll(Scores.Sizes, size => (float)size);
        node.Start = new WarmStart(
            working,
            Array.ConvertAll(working, column => (float)Scores.Open[column]),
            sizes,
            prices,
            customers.Save()
        );
        return true;
    }

    public void OfferRounded(PlanSet node, Incumbent incumbent) => _rounding.OfferRounded(node, Plan, incumbent);

    private static int[] Working(PlanSet node, Func<int, bool> isWanted) =>
        [
            .. Enumerable
                .Range(0, node.Columns.Length)
                .Where(column =>
                    node.Columns[column] == Decision.Open || (node.Columns[column] == Decision.Free && isWanted(column))
                ),
        ];

    private static double FirstSize((double Low, double High) range) =>
        Math.Sqrt(Math.Max(range.Low, range.High / CeilingPerSize) * range.High);

    // A leaf is scored exactly, so the search ends.
    private bool IsDone(PlanSet node, Incumbent incumbent)
    {
        if (incumbent.Discards(node.Bound) || !node.Settle(out var free))
        {
            return true;
        }

        if (free == 0)
        {
            _rounding.Settle(node, incumbent);
        }

        return free == 0;
    }

    // The root starts from the incumbent's plan.
    private int[] Begin(PlanSet node, Incumbent incumbent)
    {
        var start = node.Start;
        customers.Begin(start?.Customers);
        for (var column = 0; column < node.Columns.Length; column++)
        {
            var (site, level) = _market.Columns[column];
            Scores.Open[column] = start is null && incumbent.Layout[site] == level ? 1 : 0;
            Scores.Sizes[column] = start?.Sizes is [_, ..] sizes ? sizes[column] : FirstSize(node.Sizes[column]);
        }

        _recent.BeginNode();
        foreach (var (column, open) in (start?.Working ?? []).Zip(start?.Open ?? []))
        {
            Scores.Open[column] = open;
            if (Scores.IsInUse(column))
            {
                _recent.Note(column);
            }
        }

        var wasWorking = new HashSet<int>(start?.Working ?? []);
        return Working(node, column => !customers.Sifts || Scores.Open[column] > 0 || wasWorking.Contains(column));
    }

    private LimitPrices Fit(PlanSet node, int[] working, LimitPrices prices)
    {
        Plan.Load(node, working, Scores.Open, Scores.Sizes, prices);
        customers.Load(node, Plan);
        for (var step = 0; step < customers.StepsPerRound; step++)
        {
            run.ThrowIfStopped();
            customers.Step(Plan);
            Plan.Step();
        }

        _ownWork += WorkPerColumn * (customers.StepsPerRound * (Plan.Count + LeastSpare) + node.Columns.Length);
        Plan.Store(Scores.Open, Scores.Sizes);
        return Plan.Prices;
    }

    private double Price(PlanSet node, LimitPrices prices, Incumbent incumbent)
    {
        var stores = 1 + Plan.Open.Take(Plan.Count).Sum();
        var gap = Math.Min(node.Bound - incumbent.Cutoff, WidestGap * _market.TotalDemand);
        Scores.Begin(node, prices, ScoreTolerance * gap / stores);
        Scores.Conclude(node, customers.Price(node, Scores));
        node.Tighten(Scores.Bound);
        return Scores.Bound;
    }

    private int[] NextWorkingSet(PlanSet node)
    {
        int[] free = [.. Scores.Live.Where(column => node.Columns[column] == Decision.Free)];
        var spare = customers.Sifts ? LeastSpare + (int)(SparePerOpen * free.Count(Scores.IsInUse)) : free.Length;
        var best = free.Where(column => !Scores.IsInUse(column))
            .OrderByDescending(Scores.Reduced)
            .Take(spare)
            .ToHashSet();
        _recent.EndRound();
        foreach (var column in free.Where(Scores.IsInUse))
        {
            _recent.Note(column);
        }

        return Working(node, column => _recent.Has(column) || best.Contains(column));
    }
}
