using Cohilp.Experiments.Reports.Html;
using Cohilp.Experiments.Studies;

namespace Cohilp.Experiments.Reports.Pages;

/// <summary>The charts of a study, for its page and for files of their own.</summary>
internal static class StudyCharts
{
    /// <summary>By the name of its file.</summary>
    public static OrderedDictionary<string, Chart> Of(StudyResults study)
    {
        var reference = study.Instances.All(instance => instance.Reference is null or { Kind: ReferenceKind.Optimum })
            ? "the optimum"
            : "the reference (a bound or the best known plan where the optimum is not proved)";
        var target = Invariant($"within {100 * study.Target:G6}% of {reference}");
        return new()
        {
            ["gaps"] = Gaps(study, reference),
            ["convergence"] = Convergence(study, reference),
            ["performance-profile"] = Cumulative(
                "Performance profile",
                $"The instances on which a solver's expected time to come {target} is at most this "
                    + "multiple of the best solver's.",
                "multiple of the best time",
                "instances (%)",
                study,
                StudyCurves.PerformanceRatios
            ),
            ["time-to-target"] = Cumulative(
                "Time to target",
                $"The runs that had come {target} by each time.",
                "seconds",
                "runs (%)",
                study,
                StudyCurves.TimesToTarget
            ),
        };
    }

    private static Chart Gaps(StudyResults study, string reference)
    {
        Series BoxOf(string solver, int colour) =>
            new(solver, SeriesStyle.Box, colour, [], [.. StudyCurves.Gaps(study, solver).Select(gap => 100 * gap)])
            {
                InLegend = false,
            };

        return new Chart(
            "Gap distributions",
            $"Each run's gap to {reference}. A box spans the quartiles.",
            "",
            "gap (%)",
            [.. study.Solvers.Select(BoxOf)]
        );
    }

    private static Chart Convergence(StudyResults study, string reference)
    {
        Series LineOf(string solver, int colour)
        {
            var curve = StudyCurves.Convergence(study, solver);
            return new Series(
                solver,
                SeriesStyle.Line,
                colour,
                curve.Select(at => at.Seconds),
                curve.Select(at => 100 * at.Gap)
            );
        }

        var caption =
            $"The mean gap to {reference} over time. A run without a plan counts as 100%, and a mean below 0.001% is drawn there.";
        return new Chart("Convergence", caption, "seconds", "mean gap (%)", [.. study.Solvers.Select(LineOf)])
        {
            LogX = true,
            LogY = true,
            YRange = (0.001, 100),
        };
    }

    private static Chart Cumulative(
        string title,
        string caption,
        string xTitle,
        string yTitle,
        StudyResults study,
        Func<StudyResults, string, double[]> of
    )
    {
        var values = Array.ConvertAll(study.Solvers, solver => of(study, solver));
        var end = 1.5 * values.SelectMany(series => series).Where(double.IsFinite).DefaultIfEmpty(1).Max();
        return new Chart(
            title,
            caption,
            xTitle,
            yTitle,
            [.. study.Solvers.Select((solver, n) => Chart.Cumulative(solver, n, values[n], end))]
        )
        {
            LogX = true,
            YRange = (-2, 102),
        };
    }
}
