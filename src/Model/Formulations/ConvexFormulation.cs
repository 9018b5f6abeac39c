using Cohilp.Model.Algebra;
using Cohilp.Model.Markets;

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
        Variable[] counts = [.. Levels.Select(Count)];

        // Offers that can win nothing are the farthest, so leaving them out changes no other assignment.
        Contest[] contests =
        [
            .. data
                .Contests.Select(contest => contest with { Offers = [.. contest.Offers.TakeWhile(CanWin)] })
                .Where(contest => contest.Demand > 0 && contest.Offers.Length > 0),
        ];
        Variable[] shares = [.. contests.Select(Share)];
        Model.Objective =
            Sum(contests.Zip(shares), pair => pair.First.Demand * pair.Second)
            - Sum(Sites, i => Sum(Levels, h => Market.FixedCost(i, h) * X[i][h] + Market.UnitCost(i, h) * _w[i][h]))
            - ClosingCost();

        var (variables, constraints) = (Model.Variables.Count, Model.Constraints.Count);
        foreach (var (contest, share) in contests.Zip(shares))
        {
            LimitShare(contest, share);
        }

        Subproblems = new Subproblems(
            variables..Model.Variables.Count,
            constraints..Model.Constraints.Count,
            Separator(contests, shares, counts)
        );
    }

    private static bool CanWin(Offer offer) => offer.BreakEven < 1e300;

    private NearestSeparator Separator(Contest[] contests, Variable[] shares, Variable[] counts)
    {
        static int[] Numbers(Variable[] variables) => Array.ConvertAll(variables, variable => variable.Index);
        Offer Plain(Offer offer) => Data.IsCertain(offer) ? offer with { BreakEven = 0 } : offer;
        return new NearestSeparator(
            Market,
            new MasterColumns([.. X.Select(Numbers)], [.. _w.Select(Numbers)], Numbers(A), Numbers(counts)),
            [.. contests.Zip(shares, (contest, share) => (share.Index, Array.ConvertAll(contest.Offers, Plain)))]
        );
    }

    // It is there to branch on. Closing one site of many gains little, but a count fixes what a level's size costs.
    private Variable Count(int h)
    {
        var count = Define(
            $"count[{h + 1}]",
            0,
            Sites.Length,
            (layout, _) => layout.Count(level => level == h),
            VariableKind.Discrete
        );
        count.BranchPriority = SitePriority + 1;
        Model.Add("stores", Sum(Sites, i => X[i][h]) == count, h + 1);
        return count;
    }

    private Variable Share(Contest contest) =>
        Define($"share[{contest.Customer + 1},{contest.Segment + 1}]", 0, 1, plan =>
            plan.Weighed(contest) is [var winner] ? Response.Share(plan.ByLevel[winner.Level], winner.BreakEven) : 0
        );

    private void LimitShare(Contest contest, Variable share)
    {
        var offers = contest.Offers;
        var j = contest.Customer + 1;
        var k = contest.Segment + 1;
        var all = Enumerable.Range(0, offers.Length).ToArray();
        var y = Assignments(contest, offers);
        int[] contested = [.. all.Where(n => !Data.IsCertain(offers[n]))];
        var certain = Sum(all.Except(contested), n => y[n]);
        if (contested.Length == 0)
        {
            Model.Add("share", share <= certain, j, k);
            return;
        }

        var z = contested.ToDictionary(n => n, n => OfferedAttractiveness(contest, n, y[n]));
        foreach (var level in contested.GroupBy(n => offers[n].Level))
        {
            Model.Add("offered_once", Sum(level, n => z[n]) <= A[level.Key], level.Key + 1, j, k);
        }

        Model.Add("share", share <= certain + Response.Share(Sum(contested, n => z[n] / offers[n].BreakEven)), j, k);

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
    }

    private static Expression Tangent(double at, double r, Variable y, Variable z)
    {
        var (intercept, slope) = Response.Tangent(at, r);
        return intercept * y + slope * z;
    }

    // Continuous, since whole x leaves y no choice.
    private Variable[] Assignments(Contest contest, Offer[] offers)
    {
        var j = contest.Customer + 1;
        var k = contest.Segment + 1;
        Variable[] y =
        [
            .. offers.Select(offer =>
                Define($"y[{offer.Site + 1},{offer.Level + 1},{j},{k}]", 0, 1, plan =>
                    plan.Weighed(contest).Contains(offer) ? 1 : 0
                )
            ),
        ];
        Model.Add("one_facility", Expression.Sum(y) <= 1, j, k);
        foreach (var (n, (i, h, _, _)) in offers.Index())
        {
            Model.Add("only_if_open", y[n] <= X[i][h], i + 1, h + 1, j, k);
        }

        // Among the stores of one level the best is the nearest anyway, and offered_once lets only one count.
        if (offers.Any(offer => offer.Level != offers[0].Level))
        {
            AddNearestRule(contest, y);
        }

        return y;
    }

    // A site's offers follow each other, unless another site is exactly as far. Each run of them gets one row.
    private void AddNearestRule(Contest contest, Variable[] y)
    {
        var reached = new RunningSum(this, contest);
        Expression open = 0;
        foreach (var (n, (i, h, _, _)) in contest.Offers.Index())
        {
            reached.Add(y[n]);
            open += X[i][h];
            if (n + 1 == y.Length || contest.Offers[n + 1].Site != i)
            {
                Model.Add(
                    "nearest",
                    reached.Through(n) >= open,
                    i + 1,
                    h + 1,
                    contest.Customer + 1,
                    contest.Segment + 1
                );
                open = 0;
            }
        }
    }

    // Share rises with z, so upper limits are enough.
    private Variable OfferedAttractiveness(Contest contest, int n, Variable y)
    {
        var ((i, h, _, _), j, k) = (contest.Offers[n], contest.Customer + 1, contest.Segment + 1);
        var z = Define($"z[{i + 1},{h + 1},{j},{k}]", 0, A[h].Upper, plan =>
            plan.Weighed(contest).Contains(contest.Offers[n]) ? plan.ByLevel[h] : 0
        );
        Model.Add("offered_if_assigned", z <= A[h].Upper * y, i + 1, h + 1, j, k);
        Model.Add("offered_if_paid", z <= _w[i][h], i + 1, h + 1, j, k);
        return z;
    }
}
