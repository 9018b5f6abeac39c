using Cohilp.Heuristics.Annealing;
using Cohilp.Model;
using Cohilp.Model.Problem;
using Cohilp.Model.Solving;

namespace Cohilp.Heuristics;

/// <summary>
/// The simulated annealing of Yege (2008), chapter 4 and Appendix A. SASCAD and SARAD differ only in how they add and
/// drop.
/// </summary>
public sealed class Annealer : ISolver, IRehearses
{
    private const int SmallProblem = 20;
    private readonly ISiteChoice _choice;
    private readonly AnnealingSettings _settings;

    private Annealer(string name, ISiteChoice choice, AnnealingSettings? settings)
    {
        Name = name;
        _choice = choice;
        _settings = (settings ?? new AnnealingSettings()).Checked();
    }

    /// <inheritdoc/>
    public string Name { get; }

    /// <inheritdoc/>
    public bool IsSeeded => true;

    /// <inheritdoc/>
    public ModelRules Takes =>
        ModelRuleBook.EveryChoice | ModelRules.OwnAttractiveness | ModelRules.MaxNew | ModelRules.Margin;

    /// <summary>Annealing with second-closest add and drop.</summary>
    /// <exception cref="InputException">A setting is out of range.</exception>
    public static Annealer Sascad(AnnealingSettings? settings = null) => new("sascad", new BySecondClosest(), settings);

    /// <summary>Annealing with random add and drop.</summary>
    /// <exception cref="InputException">A setting is out of range.</exception>
    public static Annealer Sarad(AnnealingSettings? settings = null) => new("sarad", new AtRandom(), settings);

    /// <inheritdoc/>
    public SolveResult Solve(Instance instance, SolveOptions? options = null, CancellationToken cancellation = default)
    {
        var run = SolverRun.Begin(this, instance, options, cancellation);
        return run.Execute(smallest => Anneal(run, smallest));
    }

    void IRehearses.Rehearse(Rehearsal rehearsal)
    {
        var brief = new AnnealingSettings
        {
            Inner = _settings.Inner,
            Restarts = 2,
            Iterations = 5,
        };
        rehearsal.Run($"{Name} {brief.Inner}", new Annealer(Name, _choice, brief), toySites: 12);
    }

    private SolveResult Anneal(SolverRun run, int[] smallest)
    {
        var small = run.Market.SiteCount <= SmallProblem;
        var found = new Candidate?[_settings.Restarts ?? (small ? 9 : 4)];
        run.ForEach(found.Length, (restart, _) =>
        {
            if (restart == 0 || !run.ShouldStop)
            {
                var context = new AnnealingContext(run, _settings, RandomStream.Create(run.Options.Seed, restart));
                found[restart] = new AnnealingRun(context, _choice).Anneal(
                    restart == 0 ? run.Start : null,
                    _settings.Iterations ?? (small ? 50 : 80)
                );
            }
        });

        var result = found.OfType<Candidate>().MaxBy(candidate => candidate.Profit) is { IsDiscarded: false } best
            ? run.Finish(best.Layout, sizes: run.Market.Sizes.BySite(best.Layout, best.Attractiveness))
            : run.Finish(run.Start ?? smallest) with
            {
                Note =
                    "Every plan seen had A1 > A2 and was discarded, "
                    + "so this is a starting plan at its best attractiveness.",
            };
        return result with { PlansScored = run.PlansScored.Total };
    }
}
