using System.Diagnostics;
using Google.OrTools.LinearSolver;

namespace Cohilp.Benchmarks;

/// <summary>How HiGHS did on a model. The time is the solver's alone, without building the model.</summary>
internal sealed record HighsRun(double? Profit, bool Proved, double Seconds)
{
    public static HighsRun Of(Solver highs, TimeSpan limit)
    {
        highs.SetTimeLimit((long)limit.TotalMilliseconds);
        highs.SetSolverSpecificParametersAsString("mip_rel_gap=1e-6\noutput_flag=false");
        var clock = Stopwatch.StartNew();
        var status = highs.Solve();
        var hasPlan = status is Solver.ResultStatus.OPTIMAL or Solver.ResultStatus.FEASIBLE;
        return new HighsRun(
            hasPlan ? highs.Objective().Value() : null,
            status == Solver.ResultStatus.OPTIMAL,
            clock.Elapsed.TotalSeconds
        );
    }
}
