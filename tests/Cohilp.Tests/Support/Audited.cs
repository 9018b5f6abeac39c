using Cohilp.Exact.BranchAndBound.Parameters;

namespace Cohilp.Tests;

/// <summary>Runs the tree with the optimum of brute force as its audited plan.</summary>
internal static class Audited
{
    /// <summary>Also checks every bound that is reported on the way. By default the tree never enumerates.</summary>
    public static SolveResult Solve(Instance instance, PlainModel.Optimum? optimum, TreeParameters? parameters = null)
    {
        var progress = new List<SolveProgress>();
        var solver = new BranchAndBoundSolver
        {
            Parameters = parameters ?? new TreeParameters { MostEnumerationWork = 0 },
            Audit = optimum?.Plan,
        };
        SolveResult? result = null;
        var error = Record.Exception(() =>
            result = solver.Solve(instance, new SolveOptions { Progress = progress.Add, Threads = 1 })
        );
        Assert.True(error is null, $"{instance.Name}: {error}");
        Assert.NotNull(result);
        Assert.True(result.Status == (optimum is null ? SolveStatus.Infeasible : SolveStatus.Optimal), $"{result}");
        if (optimum is not null)
        {
            Check.BoundsHold(progress, optimum.Profit, result);
        }

        return result;
    }

    public static void Proves(Instance instance, TreeParameters? parameters = null)
    {
        var optimum = PlainModel.Best(instance);
        Check.Honest(instance, optimum?.Profit, Solve(instance, optimum, parameters));
    }
}
