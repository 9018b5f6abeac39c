using Cohilp.Experiments.Reports.Html;
using Cohilp.Experiments.Studies;
using Cohilp.Model.Support;

namespace Cohilp.Experiments.Reports.Pages;

/// <summary>The page of a study.</summary>
internal static class StudyPage
{
    public static Page Of(StudyResults study)
    {
        var page = new Page(
            $"Study: {study.Name}",
            $"{Wording.Count(study.Runs.Length, "run")} of {Wording.Count(study.Solvers.Length, "solver")} on "
                + $"{Wording.Count(study.Instances.Length, "instance")}."
        );
        var proved = study.Instances.All(instance => instance.Reference is null or { Kind: ReferenceKind.Optimum });
        var verdict = study.HasKnownValues
            ? "Every gap is measured against a proved or known optimum."
            : "Every gap is measured against a proved optimum.";
        page.Verdict(string.Join(' ', study.Caveats.Prepend(proved ? verdict : "")).Trim(), proved);
        foreach (var table in StudyTables.Overview(study))
        {
            page.Table(table);
        }

        foreach (var pair in StudyCharts.Of(study).Values.Chunk(2))
        {
            page.Group("pair", () => Array.ForEach(pair, page.Chart));
        }

        foreach (var table in StudyTables.Details(study))
        {
            page.Table(table, folded: study.Instances.Length > 12);
        }

        return page;
    }
}
