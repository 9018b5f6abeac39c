using System.Runtime.CompilerServices;
using Cohilp.Model.Sizes;
using Cohilp.Model.Solving;

namespace Cohilp.Heuristics.Annealing;

/// <summary>What the moves of one restart share: its random numbers, and the inner loop that scores a layout.</summary>
internal sealed class AnnealingContext(SolverRun run, AnnealingSettings settings, Random random)
{
    private const double ThesisCompetitor = 20;
    private readonly LayoutSizing _sizing = LayoutSizing.For(run.Market);

    // The thesis scales its searches by CA2, the attractiveness of the competitor's upper level.
    private readonly double _scale = run
        .Market.Instance.Competitors.Select(rival => rival.Attractiveness)
        .Where(value => value > 0)
        .DefaultIfEmpty(ThesisCompetitor)
        .Max();

    private readonly StrongBox<long> _scored = run.PlansScored.NewCounter();

    public SolverRun Run => run;

    public AnnealingSettings Settings => settings;

    public Random Random => random;

    public Candidate Score(int[] layout)
    {
        _scored.Value++;
        run.Market.Pulls.Remember();
        _sizing.Load(layout);
        var levels = run.Market.Instance.Levels;
        var attractiveness = new double[levels.Length];
        var both = levels.Length == 2 && _sizing.IsShared(0) && _sizing.IsShared(1);
        if (settings.Inner != InnerSearch.Published)
        {
            _sizing.Peak(attractiveness, keepsOrder: settings.Inner == InnerSearch.Exact);
        }
        else if (both)
        {
            var simplex = new SimplexSearch(
                settings,
                (lower, upper) => _sizing.ProfitAt([lower, upper]),
                levels[0],
                levels[1]
            );
            (attractiveness[0], attractiveness[1]) = simplex.Maximise(settings.SimplexRange * _scale, random);
        }
        else
        {
            foreach (var level in Enumerable.Range(0, levels.Length).Where(_sizing.IsShared))
            {
                attractiveness[level] = Fibonacci(level);
            }
        }

        var isOutOfOrder = both && attractiveness[0] > attractiveness[1];
        return new Candidate(
            layout,
            attractiveness,
            isOutOfOrder ? double.NegativeInfinity : _sizing.ProfitAt(attractiveness)
        );
    }

    // For a layout that uses this level alone.
    private double Fibonacci(int level)
    {
        var limits = run.Market.Instance.Levels[level];
        var trial = new double[run.Market.Levels];
        double Profit(double value)
        {
            trial[level] = value;
            return _sizing.ProfitAt(trial);
        }

        var high = Math.Min(limits.MaxAttractiveness, limits.MinAttractiveness + settings.FibonacciRange * _scale);
        return FibonacciSearch.Maximise(
            Profit,
            limits.MinAttractiveness,
            high,
            settings.FibonacciLength,
            settings.FibonacciEpsilon
        );
    }
}
