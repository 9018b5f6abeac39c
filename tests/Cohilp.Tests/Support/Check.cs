using System.Text.Json;
using Cohilp.Exact.ModelSolvers;
using Cohilp.Model.Runs;
using Json.Schema;

namespace Cohilp.Tests;

internal static class Check
{
    /// <summary>How many random instances a test of a bound takes. Set COHILP_CASES for a longer run.</summary>
    public static int Cases { get; } =
        int.Parse(Environment.GetEnvironmentVariable("COHILP_CASES") ?? "200", CultureInfo.InvariantCulture);

    /// <summary>
    /// Runs a check for each seed below a count, on all cores, and reports the first few that fail. Set COHILP_SEED to run
    /// one of them alone.
    /// </summary>
    public static void Seeds(int count, Action<int> check)
    {
        var only = Environment.GetEnvironmentVariable("COHILP_SEED");
        var seeds = only is null ? Enumerable.Range(0, count) : [int.Parse(only, CultureInfo.InvariantCulture)];
        var faults = seeds
            .AsParallel()
            .Select(seed => (Seed: seed, Error: Record.Exception(() => check(seed))))
            .Where(outcome => outcome.Error is not null)
            .OrderBy(outcome => outcome.Seed)
            .ToArray();
        var listed = faults.Take(30).Select(fault => $"Seed {fault.Seed}: {fault.Error.Message}");
        Assert.True(
            faults.Length == 0,
            $"{faults.Length} of {count} seeds fail.\n{string.Join('\n', listed)}\n{faults.FirstOrDefault().Error}"
        );
    }

    public static void Close(double? expected, double? actual, double tolerance = 1e-8, object? context = null) =>
        Assert.True(
            Math.Abs(expected - actual ?? double.NaN) <= tolerance * Math.Max(1, Math.Abs(expected ?? 0)),
            $"{context}: expected {expected}, got {actual}"
        );

    /// <summary>Fails on null and NaN, which a comparison would let pass.</summary>
    public static void AtLeast(double? least, double? actual, object? context = null) =>
        Assert.True(actual >= least, $"{context}: expected at least {least}, got {actual}");

    public static void AtMost(double? most, double? actual, object? context = null) =>
        Assert.True(actual <= most, $"{context}: expected at most {most}, got {actual}");

    /// <summary>Fails where there is nothing to check.</summary>
    public static void Each<T>(IEnumerable<T> items, Action<T> check)
    {
        T[] all = [.. items];
        Assert.NotEmpty(all);
        Assert.All(all, check);
    }

    public static void Each<T>(IEnumerable<T> items, Action<T, int> check) =>
        Each(items.Index(), entry => check(entry.Item, entry.Index));

    /// <summary>A run reported some bound on its way, and none below the optimum.</summary>
    public static void BoundsHold(IEnumerable<SolveProgress> progress, double optimum, SolveResult result) =>
        Each(progress.Select(step => step.Bound).OfType<double>(), bound =>
            AtLeast(optimum - Slack(result, optimum, 1e-10), bound, result)
        );

    /// <summary>What must hold of any result, finished or not, given the true optimum.</summary>
    public static void Honest(
        Instance instance,
        double? optimum,
        SolveResult result,
        double gap = 1e-6,
        double boundSlack = 1e-10
    )
    {
        if (optimum is not { } best)
        {
            Assert.True(result is { Status: SolveStatus.Infeasible, Best: null, Bound: null }, $"{result}");
            return;
        }

        var plan = Assert.IsType<Evaluation>(result.Best);
        var plain = PlainModel.Profit(instance, PlainModel.Stores(instance, plan));
        Close(new Evaluator(instance).Evaluate(plan.Plan).Profit, plan.Profit, 0, result);
        AtMost(Slack(result, plain, 1e-9), Math.Abs(plain - plan.Profit), $"{result} is not {plain}");
        AtMost(best + Slack(result, best, 1e-9), plan.Profit, result);
        Claims(result, best, gap, boundSlack);
    }

    /// <summary>Any bound is valid, and a plan that is called optimal is that.</summary>
    public static void Claims(SolveResult result, double optimum, double gap, double boundSlack = 1e-10)
    {
        var slack = Slack(result, optimum, boundSlack);
        if (result.Bound is not null || result.Status == SolveStatus.Optimal)
        {
            AtLeast(optimum - slack, result.Bound, $"the bound of {result}");
        }

        if (result.Status == SolveStatus.Optimal)
        {
            AtLeast(optimum - 1.01 * gap * result.Scale.Unit(optimum) - slack, result.Profit, result);
        }
    }

    /// <summary>
    /// A share of a profit in its own market's unit, so that no unit of money makes a check pass, and the last digits of
    /// the revenue and costs that it is the difference of.
    /// </summary>
    public static double Slack(SolveResult result, double profit, double share)
    {
        var turnover = result.Best is { } plan ? plan.Turnover : 0;
        return share * result.Scale.Unit(profit) + 1e-13 * turnover;
    }

    /// <summary>What SCIP proves of a model file.</summary>
    public static double? ScipBound(string path, double gap)
    {
        var clock = new RunClock(new SolveOptions { Gap = 2 * gap }, default);
        return ScipSolver.SolveFile(path, null, [], new ModelRun(new(), clock)).Bound;
    }

    public static bool MeetsSchema(string schema, string json)
    {
        var options = new BuildOptions { SchemaRegistry = new() };
        using var document = JsonDocument.Parse(json);
        return JsonSchema
            .FromFile(Workspace.Repository($"schemas/{schema}.schema.json"), options)
            .Evaluate(document.RootElement)
            .IsValid;
    }

    public static void Refused(Action action, params string[] mentions) =>
        Mentions(Assert.ThrowsAny<InputException>(action).Message, mentions);

    public static void Mentions(string text, params string[] mentions) => Each(mentions, mention =>
        {
            Assert.NotEqual("", mention);
            Assert.Contains(mention, text, StringComparison.Ordinal);
        });

    public static string Fingerprint(SolveResult result) =>
        Invariant($"{result.Status} {result.Profit} {result.Bound} {result.Nodes} ")
        + Invariant($"{string.Join(' ', result.Best?.Plan.Facilities ?? [])}");
}
