using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using Cohilp.Cli.Serve.Markets;
using Cohilp.Cli.Serve.Scenarios;
using Cohilp.Model;

namespace Cohilp.Cli.Serve.Jobs;

/// <summary>What the page asks of the solver.</summary>
/// <param name="Job">Its own name for this run, by which it can stop it.</param>
/// <param name="Scenario">The market's changes and limits.</param>
/// <param name="Plans">How many of the best plans to give.</param>
/// <param name="Seconds">The time limit.</param>
internal sealed record SolveRequest(Guid Job, Scenario Scenario, int Plans, double Seconds);

/// <summary>The solver's runs that are under way.</summary>
internal sealed class Solves
{
    private const int MostPlans = 20;
    private const int MostSeconds = 24 * 3600;
    private const int MostAtOnce = 4;

    private static readonly TimeSpan BetweenReports = TimeSpan.FromMilliseconds(200);

    private readonly ConcurrentDictionary<Guid, CancellationTokenSource> _running = new();

    /// <summary>The run then ends with its best plan so far.</summary>
    public void Stop(Guid job)
    {
        try
        {
            _running.GetValueOrDefault(job)?.Cancel();
        }
        catch (ObjectDisposedException)
        {
            // It has just ended by itself.
        }
    }

    /// <summary>Where the run stands, several times a second, and at last its plans.</summary>
    public async IAsyncEnumerable<object> Run(
        OpenMarket market,
        SolveRequest request,
        [EnumeratorCancellation] CancellationToken cancellation
    )
    {
        if (request is not { Plans: >= 1 and <= MostPlans, Seconds: > 0 and <= MostSeconds })
        {
            throw new InputException($"a run gives 1 to {MostPlans} plans, and takes at most a day");
        }

        var problem = new Problem(market, request.Scenario);
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        if (_running.Count >= MostAtOnce || !_running.TryAdd(request.Job, stop))
        {
            throw new InputException($"{MostAtOnce} runs are under way in other tabs; stop one, or wait for it");
        }

        try
        {
            var places = problem.Instance.Sites.ToDictionary(site => site.Id);
            var latest = new SolveProgress(0, null, null);
            var options = new SolveOptions
            {
                TimeLimit = TimeSpan.FromSeconds(request.Seconds),
                Progress = step => latest = step,
            };
            var inquiry = new Inquiry { Plans = request.Plans > 1 ? request.Plans : null };
            var token = stop.Token;
            var run = Task.Factory.StartNew(
                () => problem.Solve(inquiry, options, token),
                CancellationToken.None,
                TaskCreationOptions.LongRunning,
                TaskScheduler.Default
            );
            do
            {
                yield return new { Progress = Shown(latest, places) };
            } while (await Task.WhenAny(run, Task.Delay(BetweenReports, CancellationToken.None)) != run);

            yield return new { Result = problem.Answer(await run) };
        }
        finally
        {
            // A page that has gone leaves no run behind.
            _running.TryRemove(request.Job, out _);
            await stop.CancelAsync();
        }
    }

    private static object Shown(SolveProgress progress, Dictionary<string, Site> sites)
    {
        var added = (progress.Plan?.Facilities ?? [])
            .Select(store => sites[store.Site])
            .Where(site => site.Open is null);
        return new
        {
            progress.Profit,
            progress.Bound,
            progress.Gap,
            Stores = added.Select(site => new
            {
                site.Id,
                site.Location?.X,
                site.Location?.Y,
            }),
        };
    }
}
