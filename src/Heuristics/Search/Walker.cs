using Cohilp.Heuristics.Descents;
using Cohilp.Model.Moves;
using Cohilp.Model.Runs;

namespace Cohilp.Heuristics.Search;

/// <summary>One line of search: perturb, descend under tabu, descend freely, then keep the result or go back.</summary>
internal sealed class Walker
{
    private readonly SearchParameters _parameters;
    private readonly MarketRun _run;
    private readonly PricedLayout _state;
    private readonly TabuList _tabu = new();
    private readonly Descent _descent;
    private readonly Perturbation _perturbation;
    private Snapshot _current = new([], [], double.NegativeInfinity);

    /// <param name="run">The run.</param>
    /// <param name="parameters">What steers it.</param>
    /// <param name="number">Decides its random numbers.</param>
    /// <param name="mostWork">It makes no more moves once it has visited so many rows in all.</param>
    public Walker(MarketRun run, SearchParameters parameters, int number, long mostWork = long.MaxValue)
    {
        _run = run;
        _parameters = parameters;
        Random = RandomStream.Create(run.Options.Seed, number);
        _state = PricedLayouts.For(run.Market, run, parameters.Descent);
        _descent = new Descent(run, _state, _tabu, Random) { MostWork = mostWork };
        _perturbation = new Perturbation(run.Market, _state, _tabu, Random);
        Best = _current;
    }

    public Snapshot Best { get; private set; }

    public Random Random { get; }

    /// <summary>Forgets its past, and descends from a layout, at first with the given attractiveness.</summary>
    public void Restart(int[] layout, double[] attractiveness, params int[] likelySites)
    {
        // In a large market, even setting up a layout can take longer than the time that is left.
        if (!_state.MoveTo(layout, _run))
        {
            BeginAt(new Snapshot(layout, attractiveness, double.NegativeInfinity));
            return;
        }

        try
        {
            _state.SetAttractiveness(attractiveness);
            _descent.ActivateAll();
            Array.ForEach(likelySites, _descent.Activate);
            _descent.Run(double.PositiveInfinity);
            BeginAt(_state.Take());
        }
        catch (OperationCanceledException)
        {
            BeginAt(_state.TakeUnscored());
        }
    }

    /// <summary>Goes on from another's plan as it is.</summary>
    public void Adopt(Snapshot snapshot)
    {
        Restore(snapshot);
        BeginAt(snapshot);
    }

    /// <summary>
    /// Walks for some perturbations, or less if they take more than the given work. The temperature falls to zero on
    /// the way.
    /// </summary>
    public void Walk(int steps, long work, double temperature)
    {
        try
        {
            TakeSteps(steps, work, temperature);
        }
        catch (OperationCanceledException)
        {
            // The best plan so far stands.
        }
    }

    /// <summary>Spends all its work near a plan that is a local optimum already, and accepts no loss.</summary>
    public LocalOptimum Improve(int[] layout)
    {
        if (!_state.MoveTo(layout, _run))
        {
            return LocalOptimum.Unscored(layout, _state.Attractiveness);
        }

        _state.OptimiseAttractiveness();
        _state.ForgetChanges();
        BeginAt(_state.Take());
        Walk(_parameters.StepsFor(_state.OpenSites.Count), _descent.MostWork - _state.Work, temperature: 0);
        return LocalOptimum.At(_run, Best, _state.Work);
    }

    private void TakeSteps(int steps, long work, double temperature)
    {
        var start = _state.Work;
        for (var step = 0; step < steps && _state.Work - start < work && !_run.ShouldStop; step++)
        {
            Step();
            var done = Math.Max((double)step / steps, (double)(_state.Work - start) / work);
            if (Accepts(temperature * Math.Max(0, 1 - done)))
            {
                Keep();
            }
            else
            {
                Restore(_current);
            }
        }
    }

    private void BeginAt(Snapshot snapshot)
    {
        _current = snapshot;
        Best = snapshot;
    }

    private void Step()
    {
        _perturbation.Apply();
        if (_state.OpenSites.Count < _parameters.FewStores && Random.Next(2) == 0)
        {
            _descent.Reoptimise();
        }

        _descent.Run(Best.Profit);
        foreach (var site in _tabu.Sites)
        {
            _descent.Activate(site);
        }

        _tabu.Clear();
        _descent.Run(Best.Profit);
    }

    // A loss is accepted with probability exp(-loss / temperature).
    private bool Accepts(double temperature) =>
        _state.Profit > _current.Profit + temperature * Math.Log(1 - Random.NextDouble());

    private void Keep()
    {
        _current = _state.Take();
        if (_current.Profit > Best.Profit + _descent.Tolerance)
        {
            Best = _current;
        }
    }

    private void Restore(Snapshot snapshot)
    {
        _state.MoveTo(snapshot.Layout, _run);
        _state.ForgetChanges();
        if (!_state.Attractiveness.AsSpan().SequenceEqual(snapshot.Attractiveness))
        {
            _state.SetAttractiveness(snapshot.Attractiveness);
        }
    }
}
