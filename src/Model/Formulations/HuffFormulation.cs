using Cohilp.Model.Algebra;
using Cohilp.Model.Markets;

namespace Cohilp.Model.Formulations;

/// <summary>
/// The convex formulation of any rule of choice and sizing. With w the size paid for and p a strength of at most
/// w^exponent, a customer's share is 1 - 1 / (1 + sum of p / r) over the facilities that it weighs.
/// </summary>
internal sealed class HuffFormulation : FormulationBuilder
{
    // Total pulls at which share gets a lifted tangent. They span shares from 0 to nine tenths.
    private static readonly double[] TangentPulls = [0, 0.1, 0.3, 1, 3, 9];

    // Fractions of a size's ceiling at which its power gets a tangent.
    private static readonly double[] TangentSizes = [1, 1.0 / 4, 1.0 / 16];

    private readonly Expression[][] _paid;

    // By attractiveness exponent, and then by site and level.
    private readonly Dictionary<double, Expression[][]> _strength;
    private readonly LossRows? _losses;

    public HuffFormulation(FormulationData data)
        : base(data)
    {
        AddLocationRules(oneLevelFamily: "one_level", orderFamily: "level_order");
        _paid = [.. Sites.Select(i => Levels.Select(h => Paid(i, h)).ToArray())];
        _strength = Enumerable
            .Range(0, Market.Segments)
            .Select(Market.Sizes.ExponentOn)
            .Distinct()
            .Index()
            .ToDictionary(
                exponent => exponent.Item,
                exponent =>
                    Sites
                        .Select(i => Levels.Select(h => Strength(i, h, exponent.Item, exponent.Index)).ToArray())
                        .ToArray()
            );
        AddSizedRows(_paid);
        _losses = Market
            .Rules.Constraints.OfType<LossLimit>()
            .Select(limit => new LossRows(this, limit))
            .FirstOrDefault();
        Model.Objective =
            Revenue([.. data.Contests.Where(contest => contest.Demand > 0)])
            - Total(Market.FixedCost, Market.UnitCost)
            - ClosingCost();
        _losses?.Finish();
    }

    public override Expression Size(int i, int h) => Market.Sizes.IsShared(i) ? A[h] : _paid[i][h];

    private Expression Total(Func<int, int, double> perStore, Func<int, int, double> perUnit) =>
        Sum(Sites, i => Sum(Levels, h => perStore(i, h) * X[i][h] + perUnit(i, h) * _paid[i][h]));

    private bool IsFixed(int i, int h) => Market.Sizes.IsFixed(i, h) || !Market.Rules.Allows(i, h);

    private static double StrengthIn(PlanValues plan, int i, int h, double exponent) =>
        plan.Layout[i] == h ? Math.Pow(plan.BySite[i], exponent) : 0;

    private Expression Revenue(Contest[] contests)
    {
        if (!Market.TakesWorstFuture || contests.Length == 0)
        {
            return Sum(contests, contest => contest.Demand * Share(contest));
        }

        // It is written as a share of the mean demand, which suits a solver's tolerances in any unit of money.
        var byFuture = contests.ToLookup(contest => Market.SegmentAt(contest.Segment).Future);
        double Part(Contest contest) => contest.Demand / Market.SegmentAt(contest.Segment).Weight / Market.TotalDemand;
        var worst = Define("worst", 0, 1, plan =>
            Market.Instance.Futures.Min(future =>
                byFuture[future].Sum(contest => Part(contest) * ShareIn(plan, contest))
            )
        );
        foreach (var (number, future) in Market.Instance.Futures.Index())
        {
            Model.Add(
                "worst_future",
                worst <= Sum(byFuture[future], contest => Part(contest) * Share(contest)),
                number + 1
            );
        }

        return Market.TotalDemand * worst;
    }

    private Expression Paid(int i, int h) =>
        Market.Sizes.IsShared(i) && A[h].Lower < A[h].Upper ? PaidAttractiveness(i, h)
        : IsFixed(i, h) || Market.Sizes.IsShared(i) ? Market.Sizes.Least(i, h) * X[i][h]
        : OwnSize(i, h);

    private Variable OwnSize(int i, int h)
    {
        var least = Market.Sizes.Least(i, h);
        var w = Define($"w[{i + 1},{h + 1}]", 0, Data.SizeCeiling(i, h), plan =>
            plan.Layout[i] == h ? plan.BySite[i] : 0
        );
        Model.Add("paid_at_least", w >= least * X[i][h], i + 1, h + 1);
        Model.Add("paid_only_if_open", w <= w.Upper * X[i][h], i + 1, h + 1);
        return w;
    }

    private Expression Strength(int i, int h, double exponent, int itsNumber)
    {
        if (IsFixed(i, h))
        {
            return Math.Pow(Market.Sizes.Least(i, h), exponent) * X[i][h];
        }

        if (exponent == 1)
        {
            return _paid[i][h];
        }

        // Written as a power above 1, which has a tangent at zero.
        int[] index = Market.Sizes.ExponentsDiffer ? [i + 1, h + 1, itsNumber + 1] : [i + 1, h + 1];
        var p = Define($"p[{string.Join(',', index)}]", 0, Math.Pow(Data.SizeCeiling(i, h), exponent), plan =>
            StrengthIn(plan, i, h, exponent)
        );
        Model.Add("strength", Expression.Power(p, 1 / exponent) <= _paid[i][h], index);
        foreach (var (number, fraction) in TangentSizes.Index())
        {
            var at = fraction * Data.SizeCeiling(i, h);
            var tangent = (1 - exponent) * X[i][h] + exponent / at * _paid[i][h];
            Model.Add("strength_tangent", p <= Math.Pow(at, exponent) * tangent, [.. index, number + 1]);
        }

        return p;
    }

    private Variable Share(Contest contest)
    {
        var j = contest.Customer + 1;
        var k = contest.Segment + 1;
        var weighed = Weighed(contest);
        _losses?.Add(contest, [.. weighed.Select(offer => (offer.Offer, offer.IsWeighed))]);
        var share = Define($"share[{j},{k}]", 0, 1, plan => ShareIn(plan, contest));
        if (contest.Factors.Length == 0)
        {
            Limit(share, weighed, slack: 0, [j, k]);
            return share;
        }

        // Under joint choice, pulls grow with the number that is weighed. Each number has rows, which hold unless more are.
        var most = contest.Factors.Length - 1;
        for (var count = 0; count <= most && double.IsFinite(contest.Factors[count]); count++)
        {
            if (count == most || contest.Factors[count + 1] > contest.Factors[count])
            {
                var among = Array.ConvertAll(weighed, offer =>
                    offer with
                    {
                        Offer = contest.Among(count, offer.Offer),
                    }
                );
                Limit(share, among, count == most ? 0 : WeighsAtLeast(count + 1, contest, weighed), [j, k, count]);
            }
        }

        return share;
    }

    private Variable WeighsAtLeast(int count, Contest contest, WeighedOffer[] weighed)
    {
        int[] index = [contest.Customer + 1, contest.Segment + 1, count];
        var isSo = Define(
            $"at_least[{string.Join(',', index)}]",
            0,
            1,
            plan => plan.Weighed(contest).Length >= count ? 1 : 0,
            VariableKind.Binary
        );
        var withRoom = weighed.Where(offer => offer.Offer.Room >= count);
        Model.Add("at_least", count * isSo <= Sum(withRoom, offer => offer.IsWeighed), index);
        return isSo;
    }

    private void Limit(Variable share, WeighedOffer[] weighed, Expression slack, int[] index)
    {
        var certain = slack + Sum(weighed.Where(offer => Data.Saturates(offer.Offer)), offer => offer.IsWeighed);
        var contested = Array.FindAll(weighed, offer => !Data.Saturates(offer.Offer) && offer.Offer.BreakEven < 1e300);
        var pull = Sum(contested, offer => offer.Strength / offer.Offer.BreakEven);
        Model.Add("share", share <= certain + Response.Share(pull), index);

        // Implied for whole plans, but far tighter than the row above when a customer is split between offers.
        foreach (var (number, at) in TangentPulls.Index())
        {
            var intercept = Response.Tangent(at).Intercept;
            Expression Lifted(WeighedOffer offer)
            {
                var most = Data.MostPull(offer.Offer);
                var least =
                    offer.Offer.Strength(Market.Sizes.Least(offer.Offer.Site, offer.Offer.Level))
                    / offer.Offer.BreakEven;
                var touch = Math.Max(at, Math.Max(least, TangentSizes[number % TangentSizes.Length] * most));
                var (itsIntercept, itsSlope) = Response.Tangent(touch);
                return (itsIntercept - intercept) * offer.IsWeighed + itsSlope / offer.Offer.BreakEven * offer.Strength;
            }

            Model.Add(
                "share_tangent",
                share <= intercept + (1 - intercept) * certain + Sum(contested, Lifted),
                [.. index, number + 1]
            );
        }
    }

    private static double ShareIn(PlanValues plan, Contest contest)
    {
        var weighed = Array.ConvertAll(plan.Weighed(contest), offer =>
            contest.Among(plan.Weighed(contest).Length, offer)
        );
        var pull = weighed.Sum(offer => StrengthIn(plan, offer.Site, offer.Level, offer.Exponent) / offer.BreakEven);
        return weighed.Any(offer => offer.BreakEven == 0) ? 1 : Response.Share(pull);
    }

    // An offer with fewer sites before it than the customer has room for is weighed whenever it is open.
    private WeighedOffer[] Weighed(Contest contest)
    {
        var weighed = new List<WeighedOffer>();
        var sitesBefore = new HashSet<int>();

        // A limit on losses would gain from a customer who passes a new store by.
        var reached =
            _losses is null && contest.Factors.Length == 0 && NearerIsStronger(contest)
                ? null
                : new RunningSum(this, contest);
        foreach (var offer in contest.Offers)
        {
            sitesBefore.Add(offer.Site);
            weighed.Add(
                sitesBefore.Count <= offer.Room
                    ? new WeighedOffer(
                        offer,
                        X[offer.Site][offer.Level],
                        _strength[offer.Exponent][offer.Site][offer.Level]
                    )
                    : WeighedIfRoom(contest, offer, reached)
            );
            reached?.Add(weighed[^1].IsWeighed);
        }

        if (sitesBefore.Count > contest.Weighs)
        {
            Model.Add(
                "weighs_at_most",
                Sum(weighed, offer => offer.IsWeighed) <= contest.Weighs,
                contest.Customer + 1,
                contest.Segment + 1
            );
        }

        return [.. weighed];
    }

    // Then a customer who may pick any open stores picks the nearest, and whole ones, so nothing has to force that.
    private bool NearerIsStronger(Contest contest) =>
        contest.Offers.All(offer => IsFixed(offer.Site, offer.Level))
        && contest
            .Offers.Zip(contest.Offers.Skip(1))
            .All(pair => Data.MostPull(pair.First) >= Data.MostPull(pair.Second));

    private WeighedOffer WeighedIfRoom(Contest contest, Offer offer, RunningSum? reached)
    {
        var (i, h, _, _) = offer;
        int[] index = [i + 1, h + 1, contest.Customer + 1, contest.Segment + 1];
        var subscripts = string.Join(',', index);
        bool IsWeighedIn(PlanValues plan) => plan.Weighed(contest).Contains(offer);

        var kind = reached is null ? VariableKind.Continuous : VariableKind.Binary;
        var y = Define($"y[{subscripts}]", 0, 1, plan => IsWeighedIn(plan) ? 1 : 0, kind);
        Model.Add("only_if_open", y <= X[i][h], index);
        if (reached is not null)
        {
            var before = reached.Through(offer.Rank - 1);
            Model.Add("nearest", offer.Room * (X[i][h] - y) <= before, index);
            if (offer.Room < contest.Weighs)
            {
                Model.Add("room", before + (contest.Weighs - offer.Room + 1) * y <= contest.Weighs, index);
            }
        }

        if (IsFixed(i, h))
        {
            return new WeighedOffer(offer, y, offer.Strength(Market.Sizes.Least(i, h)) * y);
        }

        // Share rises with z, so upper limits are enough.
        var z = Define($"z[{subscripts}]", 0, offer.Strength(Data.SizeCeiling(i, h)), plan =>
            IsWeighedIn(plan) ? StrengthIn(plan, i, h, offer.Exponent) : 0
        );
        Model.Add("offered_if_assigned", z <= z.Upper * y, index);
        Model.Add("offered_if_paid", z <= _strength[offer.Exponent][i][h], index);
        return new WeighedOffer(offer, y, z);
    }

    private sealed record WeighedOffer(Offer Offer, Expression IsWeighed, Expression Strength);
}
