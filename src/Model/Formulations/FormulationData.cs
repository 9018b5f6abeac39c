using Cohilp.Model.Constraints;
using Cohilp.Model.Markets;
using Cohilp.Model.Problem;
using Cohilp.Model.Runs;
using Cohilp.Model.Sizes;
using Cohilp.Model.Support;

namespace Cohilp.Model.Formulations;

/// <summary>A site at a level, as one customer sees it for one service.</summary>
internal readonly record struct Offer(int Site, int Level, double Distance, double BreakEven)
{
    /// <summary>Its place among the customer's offers, from 0.</summary>
    public int Rank { get; init; }

    /// <summary>The attractiveness exponent in its customer's future.</summary>
    public double Exponent { get; init; }

    /// <summary>It is weighed if fewer than this many open offers come before it.</summary>
    public int Room { get; init; }

    public double Strength(double size) => Math.Pow(size, Exponent);
}

/// <summary>
/// One customer's demand for one segment, with the reachable offers in the order of the nearest rule.
/// </summary>
internal sealed record Contest(int Customer, int Segment, double Demand, Offer[] Offers)
{
    /// <summary>How many of our facilities the customer weighs.</summary>
    public int Weighs { get; init; } = 1;

    /// <summary>By the number of stores that it weighs, what their pull grows by. Empty unless that ever changes.</summary>
    public double[] Factors { get; init; } = [];

    /// <summary>An offer as it is among so many weighed ones.</summary>
    public Offer Among(int count, Offer offer) =>
        Factors.Length == 0
            ? offer
            : offer with
            {
                BreakEven = double.IsInfinity(Factors[count]) ? 0 : offer.BreakEven / Factors[count],
            };
}

/// <summary>The numbers that both formulations are written in.</summary>
public sealed class FormulationData
{
    private const double MostAssignments = 1_000_000;

    // A tighter limit would gain nothing, and would be lost in a solver's tolerances.
    private const double SmallestCeiling = 0.01;

    // General solvers have absolute tolerances, which suit a total demand in this range.
    private const double LeastPlainDemand = 100;
    private const double MostPlainDemand = 1e7;
    private const double RescaledDemand = 1000;

    // Well below the 1e20 that SCIP takes for infinity.
    private const double MostRescaledCost = 1e15;

    // Beyond this pull a share is 1 to within a solver's tolerance, and the pull itself too large a coefficient.
    private const double SaturatingPull = 1e8;

    private readonly double[] _soloPeaks;

    internal FormulationData(Market market, RunClock clock)
    {
        Market = market;
        Clock = clock;
        var contests = new List<Contest>();
        for (var block = 0; block < market.Blocks.Count; block++)
        {
            clock.ThrowIfStopped();
            Lanes[] distances =
            [
                .. Enumerable.Range(0, market.SiteCount).Select(site => market.Sites.Distance(block, site)),
            ];
            contests.AddRange(
                from lane in Enumerable.Range(0, Simd.Width)
                where !market.Blocks.IsPadding(block, lane)
                from segment in Enumerable.Range(0, market.Segments)
                select ContestOf(block, lane, segment, distances)
            );
        }

        Contests = [.. contests.OrderBy(contest => contest.Customer).ThenBy(contest => contest.Segment)];
        _soloPeaks = FindSoloPeaks();

        Ceiling = new double[market.Levels];
        for (var level = 0; level < market.Levels; level++)
        {
            // Pooling can lift a level to the peak of one below it, but no higher.
            var limits = market.Instance.Levels[level];
            Ceiling[level] = Math.Max(
                Math.Clamp(
                    Math.Max(HighestSoloPeak(level), SmallestCeiling),
                    limits.MinAttractiveness,
                    limits.MaxAttractiveness
                ),
                level > 0 ? Ceiling[level - 1] : 0
            );
        }
    }

    internal Market Market { get; }

    /// <summary>Building stops with this run.</summary>
    internal RunClock Clock { get; }

    /// <summary>A power of two that brings profit to a size that general solvers' tolerances suit.</summary>
    internal double MoneyFactor
    {
        get
        {
            if (Market.TotalDemand is 0 or (>= LeastPlainDemand and <= MostPlainDemand))
            {
                return 1;
            }

            var dearest = Enumerable
                .Range(0, Market.SiteCount)
                .SelectMany(
                    _ => Enumerable.Range(0, Market.Levels),
                    (site, level) =>
                        Market.FixedCost(site, level) + Market.UnitCost(site, level) + Market.Closing.SavedBy(site)
                )
                .DefaultIfEmpty()
                .Max();
            var factor = Math.Min(RescaledDemand / Market.TotalDemand, Math.Max(1, MostRescaledCost / dearest));
            return Math.ScaleB(1, Math.ILogB(Math.Min(factor, 1e200)));
        }
    }

    internal Contest[] Contests { get; }

    /// <summary>By level, a limit that no plan's best attractiveness exceeds. It never falls with level.</summary>
    internal double[] Ceiling { get; }

    /// <summary>
    /// Whether some coefficient is so far from 1 that a general solver's tolerances decide its answer.
    /// </summary>
    internal bool IsIllScaled =>
        Ceiling.Any(ceiling => ceiling is > 1e7 or (> 0 and < 1e-4))
        || Market.TotalDemand * MoneyFactor is > 0 and < 1
        || Contests.Any(contest =>
            contest
                .Offers.Concat(contest.Offers.Select(offer => contest.Among(offer.Room, offer)))
                .Any(offer => offer.BreakEven > 0 && !Saturates(offer) && MostPull(offer) > SaturatingPull)
        );

    /// <summary>
    /// Whether an offer wins everything: r is 0, or too small beside any attractiveness for a solver to take 1 / r.
    /// </summary>
    internal bool IsCertain(Offer offer) => offer.BreakEven <= 1e-15 * Math.Max(Ceiling[^1], 1);

    /// <summary>
    /// Whether an offer wins everything at any size that it may have, under a rule other than the nearest.
    /// </summary>
    internal bool Saturates(Offer offer) =>
        !Market.IsNearest
        && offer.Strength(Market.Sizes.Least(offer.Site, offer.Level)) >= SaturatingPull * offer.BreakEven;

    internal double MostPull(Offer offer) => offer.Strength(SizeCeiling(offer.Site, offer.Level)) / offer.BreakEven;

    /// <summary>A limit that a facility's best size does not exceed in any plan.</summary>
    internal double SizeCeiling(int site, int level) =>
        Market.Sizes.IsShared(site) ? Ceiling[level] : _soloPeaks[Market.Columns.Of(site, level)];

    public static Instance RefuseIfTooLarge(Instance instance)
    {
        var levels = instance.Levels.Length;
        var assignments =
            (double)instance.Customers.Length
            * Blueprints.Count(instance)
            * Period.Cases(instance)
            * (instance.Hierarchy == Hierarchy.Inclusive ? levels * (levels + 1) / 2 : levels);
        if (assignments > MostAssignments)
        {
            throw new SolverException(
                Invariant($"The algebraic model would have about {assignments:N0} assignment variables, ")
                    + Invariant($"past the limit of {MostAssignments:N0}. Use bnb, which needs no such model.")
            );
        }

        return instance;
    }

    private Contest ContestOf(int block, int lane, int segment, Lanes[] distances)
    {
        var row = Market.Row(block, segment);
        var offers =
            from site in Enumerable.Range(0, Market.SiteCount)
            let distance = distances[site][lane]
            from level in Enumerable.Range(0, Market.Levels)
            where
                double.IsFinite(distance)
                && Market.Offers(new Column(site, level), segment)
                && Market.Rules.Allows(site, level)
            let room = (int)Market.Pulls.Room(row, site)[lane]
            where room > 0
            orderby ChoiceOrder.Key(Market, new Column(site, level), distance)
            select new Offer(site, level, distance, 1 / Market.Pulls.Unit(row, site)[lane])
            {
                Room = room,
                Exponent = Market.Sizes.ExponentOn(row),
            };
        var customer = Market.Blocks.Customer(block, lane);
        return new Contest(
            customer,
            segment,
            Market.Demand[row][lane],
            [.. offers.Select((offer, rank) => offer with { Rank = rank })]
        )
        {
            Weighs = Market.Instance.OursOf(Market.Instance.Customers[customer]),
            Factors = FactorsOf(row, lane),
        };
    }

    private double[] FactorsOf(int row, int lane)
    {
        if (Market.Pulls.Joint is not { } joint || joint.IsJoint(Market.BlockOf(row))[lane] == 0)
        {
            return [];
        }

        var most = (int)Math.Min(Market.Pulls.Counts[Market.BlockOf(row)][lane], Market.SiteCount);
        return [.. Enumerable.Range(0, most + 1).Select(count => joint.Factor(row, Simd.All(count))[lane])];
    }

    private double[] FindSoloPeaks()
    {
        var peaks = new SoloPeaks(Market);
        var sizes = new double[Market.Columns.Count];
        for (var number = 0; number < sizes.Length; number++)
        {
            Clock.ThrowIfStopped();
            var (site, level) = Market.Columns[number];
            var peak = Market.Rules.Allows(site, level) ? peaks.Of(site, level) : 0;
            sizes[number] = Math.Clamp(
                Math.Max(peak, SmallestCeiling),
                Market.Sizes.Least(site, level),
                Market.Sizes.Most(site, level)
            );
        }

        return sizes;
    }

    private double HighestSoloPeak(int level)
    {
        var sharing = Enumerable.Range(0, Market.SiteCount).Where(Market.Sizes.IsShared);
        return sharing.Select(site => _soloPeaks[Market.Columns.Of(site, level)]).DefaultIfEmpty().Max();
    }
}
