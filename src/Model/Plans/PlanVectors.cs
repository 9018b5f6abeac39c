using Cohilp.Model.Constraints;
using Cohilp.Model.Markets;
using Cohilp.Model.Runs;

namespace Cohilp.Model.Plans;

/// <summary>A move from a plan vector, with what it would gain. An entry that takes no part is -1.</summary>
public readonly record struct VectorMove(int Close, int Open, int Level, double Gain);

/// <summary>
/// Plans as vectors, for heuristics in other languages. A vector holds a level for each <i>entry</i>, or 0 where that has no store.
/// The entries are the instance's sites, each listed once for every design and opening year that it allows.
/// </summary>
public sealed class PlanVectors
{
    /// <summary>Stands for the entry of a move that closes nothing, or opens nothing.</summary>
    public const int NoEntry = -1;

    // A task of this many plans takes far longer than waking a thread for it.
    private const int PlansPerTask = 64;

    private readonly Market _market;

    // By entry, the blueprints that it stands for. There are several where its levels differ in their appeal.
    private readonly int[][] _blueprints;
    private readonly int[] _entryOf;
    private readonly Evaluator?[] _evaluators = new Evaluator?[Environment.ProcessorCount];

    public PlanVectors(Instance instance)
    {
        Prepared = new PreparedMarket(instance);
        _market = Prepared.Market;
        var entries = Prepared.Sites.Index().GroupBy(site => site.Item, site => site.Index).ToArray();
        Entries = [.. entries.Select(entry => entry.Key)];
        _blueprints = Array.ConvertAll(entries, entry => entry.ToArray());
        _entryOf = new int[_market.SiteCount];
        foreach (var (entry, blueprints) in _blueprints.Index())
        {
            Array.ForEach(blueprints, blueprint => _entryOf[blueprint] = entry);
        }
    }

    public PreparedMarket Prepared { get; }

    public ImmutableArray<(string Id, string? Design, int Opens)> Entries { get; }

    /// <summary>Each plan's profit at its best sizes, or negative infinity where it breaks a rule. Call it from one thread at a time.</summary>
    public double[] Score(IReadOnlyList<byte[]> plans, CancellationToken cancellation)
    {
        var profits = new double[plans.Count];
        var tasks = (plans.Count + PlansPerTask - 1) / PlansPerTask;
        new RunClock(new SolveOptions { Threads = _evaluators.Length }, cancellation).ForEach(tasks, (task, worker) =>
        {
            var evaluator = _evaluators[worker] ??= new Evaluator(_market);
            var end = Math.Min(plans.Count, (task + 1) * PlansPerTask);
            for (var plan = task * PlansPerTask; plan < end; plan++)
            {
                cancellation.ThrowIfCancellationRequested();
                var layout = LayoutOf(plans[plan]);
                profits[plan] = _market.Rules.Allows(layout) ? evaluator.BestProfit(layout) : double.NegativeInfinity;
            }
        });
        return profits;
    }

    /// <summary>The stores of a vector, whether or not the rules allow them.</summary>
    public Plan PlanOf(byte[] levels) =>
        new(Layouts.OpenColumns(LayoutOf(levels)).Select(store => Facility.At(_market, store)));

    public byte[] VectorOf(WorkingPlan plan)
    {
        var levels = new byte[Entries.Length];
        foreach (var site in plan.OpenSites)
        {
            levels[_entryOf[site]] = (byte)plan.LevelAt(site);
        }

        return levels;
    }

    /// <summary>Every add, drop and, if asked, swap that the rules allow.</summary>
    public IEnumerable<VectorMove> Moves(WorkingPlan plan, bool withSwaps)
    {
        int[] stores = [.. plan.OpenSites.Order()];
        foreach (var store in stores.Where(plan.CanDrop))
        {
            yield return new VectorMove(_entryOf[store], NoEntry, 0, plan.PriceDrop(store));
        }

        int[] closings = withSwaps ? stores : [];
        for (var site = 0; site < _market.SiteCount; site++)
        {
            for (var level = 1; level <= _market.Levels; level++)
            {
                if (plan.CanAdd(site, level))
                {
                    yield return new VectorMove(NoEntry, _entryOf[site], level, plan.PriceAdd(site, level));
                }

                foreach (var store in closings)
                {
                    if (plan.CanSwap(store, site, level))
                    {
                        var gain = plan.PriceSwap(store, site, level);
                        yield return new VectorMove(_entryOf[store], _entryOf[site], level, gain);
                    }
                }
            }
        }
    }

    /// <summary>Makes a move, and then gives every store its best size.</summary>
    /// <exception cref="InputException">The rules do not allow it. The plan is then as it was.</exception>
    public void Apply(WorkingPlan plan, int close, int open, int level)
    {
        var closing = close == NoEntry ? NoEntry : _blueprints[close].MaxBy(plan.LevelAt);
        var opening = open == NoEntry ? NoEntry : BlueprintAt(open, level);
        switch (closing, opening)
        {
            case (NoEntry, not NoEntry) when plan.CanAdd(opening, level):
                plan.Add(opening, level);
                break;
            case (not NoEntry, NoEntry) when plan.CanDrop(closing):
                plan.Drop(closing);
                break;
            case (not NoEntry, not NoEntry) when plan.CanSwap(closing, opening, level):
                plan.Swap(closing, opening, level);
                break;
            default:
                throw new InputException(
                    "this move is not allowed: it must close a store, open one at an empty site, or do both, and keep every rule"
                );
        }

        plan.OptimiseAttractiveness();
    }

    // Where no blueprint allows the level, any will do, since the rules then refuse the plan.
    private int BlueprintAt(int entry, int level)
    {
        foreach (var blueprint in _blueprints[entry])
        {
            if (_market.Rules.Allows(blueprint, level - 1))
            {
                return blueprint;
            }
        }

        return _blueprints[entry][0];
    }

    private int[] LayoutOf(byte[] levels)
    {
        var layout = new int[_market.SiteCount];
        Array.Fill(layout, Layouts.Closed);
        for (var entry = 0; entry < levels.Length; entry++)
        {
            if (levels[entry] > 0)
            {
                layout[BlueprintAt(entry, levels[entry])] = levels[entry] - 1;
            }
        }

        return layout;
    }
}
