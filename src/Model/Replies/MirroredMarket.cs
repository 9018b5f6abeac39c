using Cohilp.Model.Constraints;
using Cohilp.Model.Markets;
using Cohilp.Model.Support;

namespace Cohilp.Model.Replies;

/// <summary>
/// A plan's market from the competitor's side. With our pull P, its pull Q and the outside O, our share is
/// <c>P / (P + O)</c> times <c>1 - Q / (P + Q + O)</c>. So the worst reply is the competitor's best plan, at no cost,
/// where each demand is scaled by that first factor. Leaving a demand out can only overstate what a reply takes.
/// </summary>
internal sealed class MirroredMarket
{
    // By site of the mirror: the market's site, or past those, its competitor.
    private readonly int[] _places;
    private readonly Market _market;

    public MirroredMarket(Market market, int[] layout, double[] sizes, PlanPull pull, double negligible)
    {
        var instance = market.Instance;
        var reaction = market.Game.Reaction;
        _market = market;
        double SizeOf(int place) =>
            place < market.SiteCount
                ? reaction.Attractiveness
                : instance.Competitors[place - market.SiteCount].Attractiveness;
        _places =
        [
            .. Enumerable
                .Range(market.SiteCount, instance.Competitors.Length)
                .Concat(market.ReplySites)
                .OrderByDescending(SizeOf),
        ];
        int[] ours =
        [
            .. Enumerable
                .Range(0, layout.Length)
                .Where(site => layout[site] != Layouts.Closed)
                .OrderByDescending(site => layout[site]),
        ];

        // A store of no size still takes a customer whom nobody else pulls.
        Competitor AsRival(int site) =>
            new(
                instance.Sites[site].Id,
                instance.Sites[site].Location,
                layout[site] + 1,
                Math.Max(sizes[site], market.Sizes.SizeOf(1e-90))
            )
            {
                Appeal = instance.Sites[site].Appeal,
                Attributes = instance.Sites[site].Attributes,
            };
        var level = new Level(0, 0)
        {
            MinAttractiveness = reaction.Attractiveness,
            MaxAttractiveness = reaction.Attractiveness,
        };
        Instance = new Instance(
            new InstanceParts(
                [.. instance.Levels.Select((_, h) => level with { MaxOpen = MostAt(h + 1) })],
                Customers(pull, negligible)
            )
            {
                Sites = [.. _places.Select(AsSite)],
                Competitors = [.. ours.Select(AsRival)],
                Distances = instance.Distances.Regrouped(_places, ours),
                Decay = instance.Decay,
                Hierarchy = instance.Hierarchy,
                Choice = instance.Choice,
                AttributeWeights = instance.AttributeWeights,
                IsDerived = true,
                IsMirrored = true,
            }
        );
    }

    public Instance Instance { get; }

    /// <summary>The sites of the reply that a layout of the mirror stands for.</summary>
    public IEnumerable<int> ReplyOf(int[] layout) =>
        _places.Where((place, site) => place < _market.SiteCount && layout[site] != Layouts.Closed);

    private int MostAt(int level)
    {
        var reaction = _market.Game.Reaction;
        var added = level == reaction.Level ? Math.Min(reaction.Stores, _market.ReplySites.Length) : 0;
        return added + _market.Instance.Competitors.Count(rival => rival.Level == level);
    }

    private Site AsSite(int place)
    {
        var id = place.ToString(CultureInfo.InvariantCulture);
        if (place < _market.SiteCount)
        {
            return new Site(id, _market.Instance.Sites[place].Location) { Levels = [_market.Game.Reaction.Level] };
        }

        var rival = _market.Instance.Competitors[place - _market.SiteCount];
        return new Site(id, rival.Location)
        {
            Open = rival.Level,
            Attractiveness = rival.Attractiveness,
            Appeal = rival.Appeal,
            Attributes = rival.Attributes,
        };
    }

    private ImmutableArray<Customer> Customers(PlanPull pull, double negligible)
    {
        var instance = _market.Instance;
        var logOutside = _market.Pulls.Others.LogOutside;
        Lanes AtStake(Lanes demand, int row)
        {
            var revenue = demand * pull.Share(row, _market.Game.NoReply.Others);
            var unopposed = demand * pull.UnopposedShare(row, logOutside[_market.BlockOf(row)]);
            return unopposed & Vector512.GreaterThan(revenue, Simd.All(negligible));
        }

        Lanes[] atStake = [.. _market.Demand.Select(AtStake)];
        var customers = new Customer[instance.Customers.Length];
        for (var slot = 0; slot < customers.Length; slot++)
        {
            var (block, lane) = Math.DivRem(slot, Simd.Width);
            var number = _market.Blocks.Customer(block, lane);
            var customer = instance.Customers[number];
            double AtStakeOf(int service) =>
                Enumerable
                    .Range(_market.Row(block, 0), _market.Segments)
                    .Where(row => _market.ServiceOf(row) == service)
                    .Sum(row => atStake[row][lane]);
            customers[number] = customer with
            {
                Demand = [.. instance.Levels.Select((_, service) => AtStakeOf(service))],
                Choice = customer.Choice with
                {
                    Ours = instance.ListedTheirsOf(customer),
                    Theirs = instance.ListedOursOf(customer),
                    Together = instance.Rules.HasFlag(ModelRules.Together)
                        ? instance.TogetherOf(customer)
                        : ChoiceRule.All,
                },
            };
        }

        return [.. customers];
    }
}
