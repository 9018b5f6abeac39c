using Cohilp.Checker.Arithmetic;

namespace Cohilp.Checker.Markets;

/// <summary>One customer's demand for one service in one case, with every store that it could weigh.</summary>
internal sealed class Demand
{
    private readonly Market _market;
    private readonly Customer _customer;
    private readonly Case _case;
    private readonly ChoiceRule _choice;
    private readonly Decay _decay;
    private readonly Pull _outside;
    private readonly Rival[] _rivals;

    // By site, the store that a reply would have there; null where it could not be weighed.
    private readonly Rival?[] _replies = [];

    public Demand(Market market, int customer, Case when, int service)
    {
        var instance = market.Instance;
        var own = instance.Customers[customer];
        _market = market;
        _customer = own;
        _case = when;
        _choice = (instance.Choice with { Outside = when.Future?.Outside ?? instance.Choice.Outside }).For(own);
        Exponent = when.Future?.AttractivenessExponent ?? instance.Choice.AttractivenessExponent;
        _decay = instance.Decay with
        {
            Exponent = own.DecayExponent ?? when.Future?.DecayExponent ?? instance.Decay.Exponent,
        };
        Worth = when.Worth(
            instance,
            own,
            instance.Margin == 1 ? own.Demand[service] : (Interval)own.Demand[service] * instance.Margin
        );
        Weighs = Math.Min(Math.Min(_choice.Ours, Together), market.Sites.Length);
        Service = service;

        var toSites = Array.ConvertAll(market.Sites, site => InReach(market.Ruler.ToSite(customer, site.Place)));
        var toRivals = instance
            .Competitors.Select((rival, n) => (Store: rival, Distance: InReach(market.Ruler.ToCompetitor(customer, n))))
            .Where(rival =>
                rival.Distance.IsReachable && when.Has(rival.Store) && market.Offers(rival.Store.Level - 1, service)
            )
            .ToArray();
        _outside = new Pull(_choice.Outside);
        _rivals = Weighed(
            toRivals.Select(rival =>
                RivalAt(
                    rival.Distance,
                    rival.Store.Attractiveness,
                    AppealOf(rival.Store.Appeal, rival.Store.Attributes)
                )
            )
        );
        Others = OthersAfter([]);
        Offers = OffersAt(toSites);
        ToSites = instance.Reaction is null ? [] : Array.ConvertAll(toSites, distance => distance.Rounded);
        if (instance.Reaction is { } reaction)
        {
            var isOffered = market.Offers(reaction.Level - 1, service);
            _replies = Array.ConvertAll(toSites, distance =>
                isOffered && distance.IsReachable ? RivalAt(distance, reaction.Attractiveness, appeal: 1) : (Rival?)null
            );
        }
    }

    /// <summary>What we would keep of it.</summary>
    public Interval Worth { get; }

    /// <summary>The most that this could be. Bounds hold for the market with these amounts, in which no plan earns less.</summary>
    public double Amount => Worth.High;

    public int Service { get; }

    /// <summary>Its attractiveness exponent.</summary>
    public double Exponent { get; }

    /// <summary>The most stores of ours that it weighs.</summary>
    public int Weighs { get; }

    /// <summary>The most that it weighs without pushing out one of the competitor's.</summary>
    public int WeighsBesideAll => Math.Min(Weighs, Together - _rivals.Length);

    /// <summary>The nearest first. At one distance the higher level comes first, and then the earlier site.</summary>
    public Offer[] Offers { get; }

    /// <summary>All that pulls against us before any reply.</summary>
    public Pull Others { get; }

    public Pull Outside => _outside;

    /// <summary>By site, the distance, which is infinite out of reach. It is empty without a reaction.</summary>
    public double[] ToSites { get; }

    /// <summary>
    /// The offers' places, each with its pull at its largest size rounded up, the strongest first. That is also the order of
    /// their shares, whatever pulls against them.
    /// </summary>
    public (int Place, Pull Most)[] ByStrength => field ??= SortByStrength();

    /// <summary>Whether nothing ever pulls against a store of ours that it weighs.</summary>
    public bool GivesAllOrNothing =>
        _choice.Outside == 0 && (Together == 1 || _market.Instance is { Competitors.IsEmpty: true, Reaction: null });

    private int Together => _choice.Together ?? ChoiceRule.All;

    /// <summary>What a pull on it is in proportion to.</summary>
    public Interval Strength(double size) => ((Interval)size).Pow(Exponent);

    /// <summary>The offers that it weighs of some open columns.</summary>
    public Offer[] Weighed(Func<Column, bool> isOpen) =>
        [.. Offers.Where(offer => isOpen(offer.Column)).TakeWhile((offer, before) => before < offer.Room)];

    /// <summary>What is left of some other pull beside so many stores of ours. Only a market without a reply pushes any out.</summary>
    public Pull Beside(int stores, Pull others) =>
        stores <= WeighsBesideAll
            ? others
            : _rivals.Take(Together - stores).Aggregate(_outside, (sum, rival) => sum + rival.Pull);

    /// <summary>All that pulls against us once the competitor has opened at some sites.</summary>
    public Pull OthersAfter(int[] reply)
    {
        var added = reply.Select(site => _replies[site]).OfType<Rival>();
        var others = Weighed(_rivals.Concat(added)).Aggregate(_outside, (sum, rival) => sum + rival.Pull);

        // Where nobody pulls at all, our chain wins. So in a mirrored market the others never count as exactly nothing.
        return _market.IsMirrored && others.Amount.IsZero
            ? others with
            {
                Amount = new Interval(0, double.Epsilon),
            }
            : others;
    }

    private bool IsAtPole(Distance distance) =>
        _decay is { Function: DecayFunction.Power, Offset: 0 } && distance.Rounded == 0;

    private Distance InReach(Distance distance) =>
        distance.Rounded > _choice.MaxDistance ? new Distance(double.PositiveInfinity, Interval.Infinite) : distance;

    private Pull PullAt(Distance distance)
    {
        var (function, exponent, offset) = _decay;
        if (IsAtPole(distance) || exponent == 0)
        {
            return new Pull(1, IsAtPole: IsAtPole(distance));
        }

        // Both kinds of decay are e to the power of minus the exponent times this.
        var (near, far) =
            function == DecayFunction.Power
                ? (distance.Exact + offset).Log()
                : (distance.Exact.Low, distance.Exact.High);
        return Pull.OfLogarithm(Down(-exponent * far), Up(-exponent * near));
    }

    private Interval AppealOf(double appeal, ImmutableDictionary<string, double> attributes)
    {
        if (attributes.IsEmpty)
        {
            return appeal;
        }

        var (low, high) = (0.0, 0.0);
        foreach (var (name, value) in attributes.OrderBy(attribute => attribute.Key, StringComparer.Ordinal))
        {
            var weight = _customer.AttributeWeights.GetValueOrDefault(
                name,
                _market.Instance.AttributeWeights.GetValueOrDefault(name)
            );
            (low, high) = (Down(low + Down(weight * value)), Up(high + Up(weight * value)));
        }

        return appeal * Interval.Exp(low, high);
    }

    private Rival RivalAt(Distance distance, double size, Interval appeal) =>
        new(distance.Rounded, size, PullAt(distance) * (appeal * Strength(size)));

    // At one distance the more attractive comes first, and then the earlier.
    private Rival[] Weighed(IEnumerable<Rival> rivals) =>
        [
            .. rivals
                .OrderBy(rival => (rival.Distance, _market.IsMirrored ? 0 : -rival.Size))
                .Take(Math.Min(_choice.Theirs, Together)),
        ];

    private Offer[] OffersAt(Distance[] toSites)
    {
        var pulls = _market
            .Sites.Select(blueprint => blueprint.Site)
            .Zip(toSites, (site, distance) =>
                distance.IsReachable ? PullAt(distance) * AppealOf(site.Appeal, site.Attributes) : default
            )
            .ToArray();
        return
        [
            .. from column in _market.Columns
            let distance = toSites[column.Site]
            where
                Amount > 0
                && column.IsAllowed
                && column.Opens <= _case.FirstYear
                && distance.IsReachable
                && _market.Offers(column.Level, Service)
            orderby (distance.Rounded, _market.IsMirrored ? 0 : -column.Level, column.Site, -column.Level)
            let room = WeighsBesideAll == Weighs
                ? Weighs
                : Math.Min(Weighs, Together - _rivals.Count(rival => rival.Distance <= distance.Rounded))
            where room > 0
            select new Offer(
                column,
                pulls[column.Site],
                pulls[column.Site].UnitAgainst(Beside(room, Others), column.Most > 0)
            )
            {
                Room = room,
            },
        ];
    }

    private (int Place, Pull Most)[] SortByStrength()
    {
        Pull Most(Offer offer) =>
            offer.Pull with
            {
                Amount = new Interval(0, (offer.Pull.Amount * Strength(offer.Column.Most)).High),
            };

        var all = Offers.Select((offer, place) => (Place: place, Most: Most(offer)));
        return [.. all.OrderByDescending(offer => offer.Most.Rank)];
    }
}
