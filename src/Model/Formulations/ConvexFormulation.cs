using Cohilp.Core.Markets;
using Cohilp.Core.Support;
using Cohilp.Model.Algebra;

namespace Cohilp.Model.Formulations;

/// <summary>
/// The nearest rule, in an exact reformulation whose relaxation is convex. With w = A x and z = A y linearised, a
/// customer's share is 1 - 1 / (1 + sum of z / r), a concave function of a linear one.
/// </summary>
internal sealed class ConvexFormulation : FormulationBuilder
{
    // Fractions of the highest attractiveness at which share gets a tangent for each offer.
    private static readonly double[] TangentPoints = [1, 1.0 / 3, 1.0 / 9];
    private readonly Variable[][] _w;

    public ConvexFormulation(FormulationData data)
        : base(data)
    {
        AddLocationRules(oneLevelFamily: "one_level", orderFamily: "level_order");
        _w = [.. Sites.Select(i => Levels.Select(h => PaidAttractiveness(i, h)).ToArray())];
        Model.Objective =
            Sum(data.Contests.Where(contest => contest.Demand > 0), contest => contest.Demand * Share(contest))
            - Sum(Sites, i => Sum(Levels, h => Market.FixedCost(i, h) * X[i][h] + Market.UnitCost(i, h) * _w[i][h]));
    }

    private Expression Share(Contest contest)
    {
        // Offers that can win nothing are the farthest, so leaving them out changes no other assignment.
        Offer[] offers = [.. contest.Offers.TakeWhile(offer => offer.BreakEven < 1e300)];
        if (offers.Length == 0)
        {
            return 0;
        }

        var j = contest.Customer + 1;
        var k = contest.Service + 1;
        var all = Enumerable.Range(0, offers.Length).ToArray();
        var y = Assignments(contest, offers);
        int[] contested = [.. all.Where(n => !Data.IsCertain(offers[n]))];
        var certain = Sum(all.Except(contested), n => y[n]);
        if (contested.Length == 0)
        {
            return certain;
        }

        var z = contested.ToDictionary(n => n, n => OfferedAttractiveness(contest, n, y[n]));
        foreach (var level in contested.GroupBy(n => offers[n].Level))
        {
            Model.Add("offered_once", Sum(level, n => z[n]) <= A[level.Key], level.Key + 1, j, k);
        }

        var share = Define($"share[{j},{k}]", 0, 1, (layout, a) =>
            contest.Winner(layout) is >= 0 and var n
                ? NearestRivals.Share(Simd.All(a[contest.Offers[n].Level]), Simd.All(contest.Offers[n].BreakEven))[0]
                : 0
        );
        Model.Add("share", share <= certain + 1 - 1 / (1 + Sum(contested, n => z[n] / offers[n].BreakEven)), j, k);

        // Implied for whole y, but far tighter than the row above when y is split between offers.
        foreach (var (number, fraction) in TangentPoints.Index())
        {
            Model.Add(
                "share_tangent",
                share
                    <= certain
                        + Sum(contested, n =>
                            Tangent(fraction * A[offers[n].Level].Upper, offers[n].BreakEven, y[n], z[n])
                        ),
                j,
                k,
                number + 1
            );
        }

        return share;
    }

    private static Expression Tangent(double at, double r, Variable y, Variable z) =>
        Math.Pow(at / (at + r), 2) * y + r / (at + r) / (at + r) * z;

    // Continuous, since whole x leaves y no choice.
    private Variable[] Assignments(Contest contest, Offer[] offers)
    {
        var j = contest.Customer + 1;
        var k = contest.Service + 1;
        Variable[] y =
        [
            .. offers.Select(
                (offer, n) =>
                    Define($"y[{offer.Site + 1},{offer.Level + 1},{j},{k}]", 0, 1, (layout, _) =>
                        contest.Winner(layout) == n ? 1 : 0
                    )
            ),
        ];
        Model.Add("one_facility", Expression.Sum(y) <= 1, j, k);
        foreach (var (n, (i, h, _, _)) in offers.Index())
        {
            Model.Add("only_if_open", y[n] <= X[i][h], i + 1, h + 1, j, k);
            if (n + 1 == offers.Length || offers[n + 1].Site != i)
            {
                Model.Add(
                    "nearest",
                    Expression.Sum(y[..(n + 1)])
                        >= Sum(offers[..(n + 1)].Where(offer => offer.Site == i), offer => X[i][offer.Level]),
                    i + 1,
                    h + 1,
                    j,
                    k
                );
            }
        }

        return y;
    }

    // Share rises with z, so upper limits are enough.
    private Variable OfferedAttractiveness(Contest contest, int n, Variable y)
    {
        var ((i, h, _, _), j, k) = (contest.Offers[n], contest.Customer + 1, contest.Service + 1);
        var z = Define($"z[{i + 1},{h + 1},{j},{k}]", 0, A[h].Upper, (layout, a) =>
            contest.Winner(layout) == n ? a[h] : 0
        );
        Model.Add("offered_if_assigned", z <= A[h].Upper * y, i + 1, h + 1, j, k);
        Model.Add("offered_if_paid", z <= _w[i][h], i + 1, h + 1, j, k);
        return z;
    }
}
