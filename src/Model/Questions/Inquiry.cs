using Cohilp.Model.Questions;
using Cohilp.Model.Runs;
using Cohilp.Model.Solving;
using Cohilp.Model.Support;

namespace Cohilp.Model;

/// <summary>What to ask of a market beside its best plan. The answers are part of the result.</summary>
public sealed record Inquiry
{
    /// <summary>The most plans that can be asked for.</summary>
    public const int MostPlans = 1000;

    /// <summary>How many of the best plans to give; null for the best alone. See <see cref="SolveResult.Alternatives"/>.</summary>
    public int? Plans
    {
        get;
        init =>
            field = value is null or (>= 1 and <= MostPlans)
                ? value
                : throw new ArgumentOutOfRangeException(nameof(Plans), $"There may be 1 to {MostPlans} plans.");
    }

    /// <summary>
    /// Asks that each plan have so many stores at sites that a better plan does not use, and that for each better plan. Null
    /// lets any difference do.
    /// </summary>
    public int? DifferBy
    {
        get;
        init =>
            field = value is null or >= 1
                ? value
                : throw new ArgumentOutOfRangeException(nameof(DifferBy), "Plans differ by at least one store.");
    }

    /// <summary>
    /// Asks that those stores be at least this far from the better plan's new stores, in a straight line and in km for
    /// degrees. Alone, it asks that of one store.
    /// </summary>
    public double? Apart
    {
        get;
        init =>
            field = value is null or >= 0
                ? value
                : throw new ArgumentOutOfRangeException(nameof(Apart), "A distance must not be negative.");
    }

    /// <summary>Whether to solve again without each rule. See <see cref="SolveResult.RuleCosts"/>.</summary>
    public bool RuleCosts { get; init; }

    /// <summary>
    /// Asks for the best plan without each new store, with each store that closes, and with each of so many other sites. See
    /// <see cref="SolveResult.Regrets"/>.
    /// </summary>
    public int? Regret
    {
        get;
        init =>
            field = value is null or >= 0
                ? value
                : throw new ArgumentOutOfRangeException(nameof(Regret), "A count must not be negative.");
    }

    /// <summary>Whether to solve again for each future alone. See <see cref="SolveResult.Futures"/>.</summary>
    public bool FutureRegret { get; init; }

    /// <summary>Is told what each further run is for, before it begins.</summary>
    public Action<string>? Announce { get; init; }

    private bool AsksForVariety => DifferBy is not null || Apart is not null;

    /// <summary>Solves an instance, and then once more for each question. The options' limits hold for each run.</summary>
    /// <param name="solver">Without <see cref="DifferBy"/> or <see cref="Apart"/>, only Cohilp's own exact solvers rank plans.</param>
    /// <param name="instance">The market.</param>
    /// <param name="options">Its progress hears only of the first run.</param>
    /// <param name="cancellation">Ends the run under way, and starts no more. The result's note then says so.</param>
    /// <exception cref="SolverException">The solver cannot take the instance, or one of the questions.</exception>
    /// <exception cref="InputException">A distance is asked of sites without coordinates.</exception>
    public SolveResult Solve(
        ISolver solver,
        Instance instance,
        SolveOptions? options = null,
        CancellationToken cancellation = default
    )
    {
        Check(solver, instance);
        options = (options ?? new SolveOptions()) with { Experience = new Experience() };
        var best = solver.Solve(instance, options with { Plans = AsksForVariety ? null : Plans }, cancellation);
        var again = new Reruns(solver, instance, options, Announce, cancellation);
        var result = best with
        {
            Alternatives =
                Plans is not { } plans ? null
                : AsksForVariety ? [.. VariedPlans.After(best, again, DifferBy ?? 1, Apart ?? 0).Take(plans - 1)]
                : best.Alternatives ?? [],
            RuleCosts = RuleCosts ? [.. CostsOfRules.Of(best, again)] : null,
            Regrets = Regret is { } others ? [.. RegretsOfSites.Of(best, again, others)] : null,
            Futures = FutureRegret ? RegretsOfFutures.Of(best, again) : null,
        };
        string?[] notes =
        [
            best.Note,
            best.MayHaveMorePlans || again.LeftOpen ? "There may be more plans than are listed." : null,
            again.WasCancelled ? "The run was stopped before every question was answered." : null,
        ];
        return result with
        {
            Note = notes.Any(note => note is not null) ? string.Join(' ', notes.OfType<string>()) : null,
            Seconds = best.Seconds + again.Seconds,
            RanOutOfMemory = best.RanOutOfMemory || again.RanOutOfMemory,
        };
    }

    private void Check(ISolver solver, Instance instance)
    {
        if (FutureRegret && instance.Futures.IsEmpty)
        {
            throw new InputException($"{Wording.Quote(instance.Name)} has no futures to compare");
        }

        if (AsksForVariety && Plans is null)
        {
            throw new InputException("a difference between plans needs a number of plans too");
        }

        if (Plans is not null && !AsksForVariety && solver is not IRanksPlans)
        {
            throw new SolverException(
                $"{solver.Name} cannot rank plans. Use auto, bnb or enumerate, or ask that the plans differ by some stores."
            );
        }

        if ((AsksForVariety || Regret is not null) && !solver.Takes.HasFlag(ModelRules.StoreRules))
        {
            throw new SolverException(
                $"{solver.Name} cannot take rules, by which these questions are asked. Use search or auto."
            );
        }

        if (Apart > 0 && instance.Sites.FirstOrDefault(site => site.Location is null) is { } unplaced)
        {
            throw new InputException(
                $"a distance between plans is a straight line, but site {Wording.Quote(unplaced.Id)} has no coordinates"
            );
        }
    }
}
