using Cohilp.Auto;
using Cohilp.Cli.Options;
using Cohilp.Exact;
using Cohilp.Heuristics;
using Cohilp.Model;
using Cohilp.Model.Solving;
using Cohilp.Model.Support;

namespace Cohilp.Cli;

/// <summary>
/// Some generic code, and on other processors than x64 all vector code, is compiled only when it first runs. That takes longer
/// than a small solve, so a spare core solves a toy while the first reads the arguments and the instance.
/// </summary>
internal static class WarmUp
{
    private const int ToySites = 12;

    public static void Begin(string[] arguments)
    {
        var named = arguments.SkipWhile(argument => argument != "--solver").ElementAtOrDefault(1);
        var name = arguments switch
        {
            ["solve" or "sweep", ..] => named ?? SolverCatalog.Default,

            _ => null,
        };
        if (
            Environment.ProcessorCount > 1
            && name is "search" or "bnb" or SolverCatalog.Default
            && !arguments.Contains("--threads")
        )
        {
            new Thread(() => SolveToy(name)) { IsBackground = true }.Start();
        }
    }

    private static void SolveToy(string name)
    {
        try
        {
            Solver(name).Solve(ToyMarkets.Of(ToySites, Metric.Euclidean), new SolveOptions { Threads = 1 });
        }
        catch (Exception error) when (Memory.IsExhausted(error))
        {
            // The real solve meets the same lack, and reports it.
        }
    }

    private static ISolver Solver(string name) =>
        name switch
        {
            "search" => new SearchSolver { Brief = true },
            "bnb" => new BranchAndBoundSolver(),
            _ => new AutoSolver(),
        };
}
