using Cohilp.Model.Scoring;

namespace Cohilp.Model.Runs;

/// <summary>The best so many different layouts that were offered. Of equal ones the earlier ranks first. Never changed.</summary>
public sealed class PlanRanking(int room)
{
    /// <summary>The best first.</summary>
    public ScoredLayout[] Plans { get; private init; } = [];

    public bool IsFull => Plans.Length == room;

    /// <summary>What a further plan must exceed; minus infinity while there is room.</summary>
    internal double ToBeat => IsFull ? Plans[^1].Profit : double.NegativeInfinity;

    /// <summary>A layout's place among some plans, or -1.</summary>
    public static int Find(ReadOnlySpan<ScoredLayout> plans, int[] layout)
    {
        for (var place = 0; place < plans.Length; place++)
        {
            if (plans[place].Layout.AsSpan().SequenceEqual(layout))
            {
                return place;
            }
        }

        return -1;
    }

    internal bool Has(int[] layout) => Find(Plans, layout) >= 0;

    internal PlanRanking With(PlanRanking other) =>
        ReferenceEquals(other, this) ? this : other.Plans.Aggregate(this, (ranking, plan) => ranking.With(plan));

    internal PlanRanking With(ScoredLayout plan)
    {
        // A search that was stopped before its plan was scored gives minus infinity.
        if (Plans.Length > 0 && !(plan.Profit > ToBeat))
        {
            return this;
        }

        var known = Find(Plans, plan.Layout);
        if (known >= 0 && Plans[known].Profit >= plan.Profit)
        {
            return this;
        }

        var all = Plans.Where((_, place) => place != known).Append(plan);
        return new PlanRanking(room) { Plans = [.. all.OrderByDescending(ranked => ranked.Profit).Take(room)] };
    }
}
