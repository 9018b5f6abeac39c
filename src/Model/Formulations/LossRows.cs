using Cohilp.Model.Algebra;
using Cohilp.Model.Markets;
using Cohilp.Model.Support;

namespace Cohilp.Model.Formulations;

/// <summary>
/// maxLoss as linear rows, which are exact for whole plans. With t the share that a customer leaves to others, each store
/// that it weighs takes its pull times t. The shares add up to at most 1, which limits t and so each store's revenue.
/// </summary>
internal sealed class LossRows(FormulationBuilder builder, LossLimit limit)
{
    private readonly FormulationData _data = builder.Data;
    private readonly AlgebraicModel _model = builder.Model;

    private readonly Dictionary<int, List<Expression>> _revenues = limit.Stores.ToDictionary(
        store => store.Column.Site,
        _ => new List<Expression>()
    );

    /// <exception cref="SolverException">A store of today has an infinite pull, which no row can share out.</exception>
    public void Add(Contest contest, (Offer Offer, Expression IsWeighed)[] offers)
    {
        var ofToday = Array.FindAll(offers, offer => _revenues.ContainsKey(offer.Offer.Site));
        if (contest.Weighs == 1)
        {
            foreach (var (offer, isWeighed) in ofToday)
            {
                _revenues[offer.Site].Add(contest.Demand * Response.Share(1, 1 / Pull(offer)) * isWeighed);
            }
        }
        else if (ofToday.Any(offer => double.IsInfinity(Pull(offer.Offer))))
        {
            throw new SolverException(
                "The algebraic model cannot take maxLoss where a store of today has a customer all to itself, as it has "
                    + $"{Wording.Quote(_data.Market.Instance.Customers[contest.Customer].Id)}. Use bnb or auto."
            );
        }
        else if (ofToday.Length > 0)
        {
            AddShares(contest, Array.FindAll(offers, offer => Pull(offer.Offer) > 0));
        }
    }

    /// <summary>Each row is scaled by the store's revenue today, since money comes in any unit.</summary>
    public void Finish()
    {
        foreach (var ((site, level), today, least) in limit.Stores)
        {
            _model.Add(
                "max_loss",
                Expression.Sum(_revenues[site]) / today >= least / today * builder.X[site][level],
                site + 1
            );
        }
    }

    private double Pull(Offer offer) => offer.BreakEven == 0 ? double.PositiveInfinity : _data.MostPull(offer);

    private void AddShares(Contest contest, (Offer Offer, Expression IsWeighed)[] offers)
    {
        var j = contest.Customer + 1;
        var k = contest.Segment + 1;
        double Left(PlanValues plan) => Response.Share(1, plan.Weighed(contest).Sum(Pull));

        var left = builder.Define($"left[{j},{k}]", 0, 1, Left);
        List<Expression> shares = [left];
        foreach (var (offer, isWeighed) in offers)
        {
            int[] index = [offer.Site + 1, offer.Level + 1, j, k];
            var pull = Pull(offer);
            if (double.IsInfinity(pull))
            {
                _model.Add("takes_all", left <= 1 - isWeighed, index);
                continue;
            }

            var share = builder.Define($"taken[{string.Join(',', index)}]", 0, 1, plan =>
                plan.Weighed(contest).Contains(offer) ? pull * Left(plan) : 0
            );
            shares.Add(share);
            _model.Add("taken_if_weighed", share >= pull * (left - 1 + isWeighed), index);
            if (_revenues.TryGetValue(offer.Site, out var revenue))
            {
                _model.Add("taken_at_most", share <= pull * left, index);
                _model.Add("taken_only_if_weighed", share <= isWeighed, index);
                revenue.Add(contest.Demand * share);
            }
        }

        _model.Add("shares", Expression.Sum(shares) <= 1, j, k);
    }
}
