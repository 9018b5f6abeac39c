using Cohilp.Auto;
using Cohilp.Cli.Serve.Markets;
using Cohilp.Cli.Serve.Scenarios;
using Cohilp.Experiments.Tables;
using Cohilp.Model;

namespace Cohilp.Cli.Serve.Jobs;

/// <summary>A scenario as a question to the solver: keep every step of the user's, and choose the rest.</summary>
internal sealed class Problem
{
    private readonly OpenMarket _market;
    private readonly Estate _shown;
    private readonly Scenario _held;
    private readonly Estate _estate;
    private readonly Dictionary<string, string> _ids;

    public Problem(OpenMarket market, Scenario scenario)
    {
        _market = market;
        var shown = Replay.Of(market.Catalogue, scenario);
        _shown = shown.Estate;
        _held = shown.Held();
        (var replay, (_ids, Instance)) = Replay.Of(market.Catalogue, _held, changed =>
            (changed.Ids, changed.ForSolver())
        );
        _estate = replay.Estate;
    }

    public Instance Instance { get; }

    /// <summary>It starts from the plan that is shown, and so ends with no worse, unless that plan breaks a rule.</summary>
    public SolveResult Solve(Inquiry inquiry, SolveOptions options, CancellationToken cancellation)
    {
        try
        {
            return inquiry.Solve(new AutoSolver(), Instance, options with { Start = Start() }, cancellation);
        }
        catch (InputException)
        {
            return inquiry.Solve(new AutoSolver(), Instance, options, cancellation);
        }
    }

    /// <summary>Each plan as the steps that lead to it. The best one's proof is kept.</summary>
    public object Answer(SolveResult result)
    {
        var plans = new List<object>();
        foreach (var ranked in (SolveResult[])[result, .. result.Alternatives ?? []])
        {
            if (ranked.Best is not { } best)
            {
                continue;
            }

            Facility[] stores =
            [
                .. best.Facilities.Select(store => store.ToFacility() with { Attractiveness = store.Attractiveness }),
            ];
            var steps = SolverSteps.To(stores, _estate, _ids);
            plans.Add(
                new
                {
                    steps,
                    ranked.Profit,
                    IsProved = ranked.Status == SolveStatus.Optimal,
                }
            );

            // A runner-up's bound holds for its rank, and would mislead beside it as a plan of its own.
            if (ReferenceEquals(ranked, result))
            {
                _market.Proofs.Keep(Proofs.KeyOf(_market.Revision, new Scenario([.. _held.Steps, .. steps])), result);
            }
        }

        var failure =
            result.Status == SolveStatus.Infeasible && _held.Steps.Length > 0
                ? "No plan keeps both your steps and the rules: this is proved. Drop a step, or loosen a limit."
                : PlanText.Verdict(Instance, result);
        return new
        {
            Basis = Proofs.KeyOf(_market.Revision, _held),
            Failure = plans.Count == 0 ? failure : null,
            result.Note,
            plans,
        };
    }

    private Plan Start()
    {
        var fixedSizes = Instance
            .Sites.Where(site => site.Attractiveness is not null)
            .Select(site => site.Id)
            .ToHashSet();
        var shown = new ChangedMarket(_shown);
        var facilities = shown.WhatIf.Plan.Facilities.ToDictionary(store => store.Site);
        Facility Planned(Store store)
        {
            var site = _ids.GetValueOrDefault(store.Key, store.Key);
            return facilities[shown.Ids[store.Key]] with
            {
                Site = site,
                Attractiveness = fixedSizes.Contains(site) ? null : store.Size,
            };
        }

        return new Plan(_shown.Stores.Select(Planned));
    }
}
