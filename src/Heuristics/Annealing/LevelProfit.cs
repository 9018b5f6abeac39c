using Cohilp.Model.Markets;
using Cohilp.Model.Scoring;
using Cohilp.Model.Sizes;

namespace Cohilp.Heuristics.Annealing;

/// <summary>
/// A layout's profit as a function of each level's attractiveness, which is what an inner search climbs.
/// </summary>
internal abstract class LevelProfit
{
    public static LevelProfit For(Market market) => market.IsNearest ? new ByCurves(market) : new ByPulls(market);

    public abstract void Load(int[] layout);

    /// <summary>Whether a level has an attractiveness to choose.</summary>
    public abstract bool Uses(int level);

    public abstract double At(double[] attractiveness);

    /// <summary>Writes the exact peak, with the order of levels or without.</summary>
    public abstract void Peak(double[] attractiveness, bool keepsOrder);

    private sealed class ByCurves(Market market) : LevelProfit
    {
        private readonly NearestScorer _scorer = new(market);

        public override void Load(int[] layout) => _scorer.Load(layout);

        public override bool Uses(int level) => _scorer.Curves[level].Facilities > 0;

        public override double At(double[] attractiveness) => _scorer.Curves.Profit(attractiveness);

        public override void Peak(double[] attractiveness, bool keepsOrder)
        {
            if (keepsOrder)
            {
                _scorer.Curves.Optimise(attractiveness);
                return;
            }

            for (var level = 0; level < attractiveness.Length; level++)
            {
                attractiveness[level] = Uses(level) ? _scorer.Curves.Peak(level, level) : 0;
            }
        }
    }

    private sealed class ByPulls : LevelProfit
    {
        private readonly Market _market;
        private readonly SizeProblem _problem;
        private int[] _layout = [];

        public ByPulls(Market market)
        {
            market.Pulls.Remember();
            _market = market;
            _problem = new SizeProblem(market);
        }

        public override void Load(int[] layout)
        {
            _layout = layout;
            _problem.Load(layout, given: null);
        }

        public override bool Uses(int level) => _problem.IsShared(level);

        public override double At(double[] attractiveness) => _problem.ProfitAt(attractiveness);

        public override void Peak(double[] attractiveness, bool keepsOrder)
        {
            if (!keepsOrder)
            {
                _problem.PeakWithoutOrder(attractiveness);
                return;
            }

            var sizes = new double[_layout.Length];
            _problem.Solve(sizes, SizeProblem.Exact);
            Array.ConvertAll(_market.Sizes.ByLevel(_layout, sizes), size => size ?? 0).CopyTo(attractiveness, 0);
        }
    }
}
