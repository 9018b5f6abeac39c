using Cohilp.Experiments.Tables;
using Cohilp.Model;

namespace Cohilp.Cli.Screen;

/// <summary>A line for each better plan, and now and then for the bound, with the worker that found it.</summary>
internal sealed class SolveLog(Action<string> write)
{
    // The bound moves in every round, so it is shown only when the gap has shrunk to this share, or after this long.
    private const double NotableGap = 0.8;
    private const double QuietSeconds = 5;

    private SolveProgress? _shown;

    public void Add(SolveProgress step)
    {
        if (_shown is null)
        {
            write(Line("seconds", "found", "worker", "best", "bound", "gap"));
        }

        var isPlan = step.Profit != _shown?.Profit;
        var isNotable =
            _shown?.Gap is not { } gap || step.Gap <= NotableGap * gap || step.Seconds > _shown.Seconds + QuietSeconds;
        if (isPlan || isNotable)
        {
            _shown = step;
            write(
                Line(
                    Invariant($"{step.Seconds:F2}"),
                    isPlan ? "plan" : "bound",
                    step.Worker ?? "-",
                    TextTable.Amount(step.Profit),
                    TextTable.Amount(step.Bound),
                    TextTable.Gap(step.Gap)
                )
            );
        }
    }

    private static string Line(string seconds, string found, string worker, string best, string bound, string gap) =>
        string.Join(
            " ",
            seconds.PadLeft(8),
            "",
            found.PadRight(6),
            worker.PadRight(18),
            best.PadLeft(16),
            bound.PadLeft(16),
            gap.PadLeft(10)
        );
}
