using Cohilp.Experiments.Comparing;
using Cohilp.Model;
using Cohilp.Model.Support;

namespace Cohilp.Experiments.Studies;

/// <summary>What a reader must know before trusting a study's figures.</summary>
internal static class StudyCaveats
{
    public static IEnumerable<string> Of(StudyResults study) =>
        [.. OfReferences(study), .. OfCounts(study), .. OfTimes(study.Runs)];

    private static IEnumerable<string> OfReferences(StudyResults study)
    {
        foreach (var runs in study.Runs.GroupBy(run => run.Instance))
        {
            foreach (var wrong in Reference.Refuted([.. runs.Select(run => run.Outcome.Result).OfType<SolveResult>()]))
            {
                yield return $"On {runs.Key}, the bound of {wrong.Solver} is below another run's plan, so it is not used. "
                    + "Unless a general solver gave it, that is a bug in Cohilp.";
            }
        }

        var open = study.Instances.Count(instance => instance.Reference is { Kind: not ReferenceKind.Optimum });
        if (open > 0)
        {
            yield return $"The optimum is not proved for {open} of {Wording.Count(study.Instances.Length, "instance")}. "
                + "There the reference is a bound or the best known plan, and is marked so.";
        }
    }

    private static IEnumerable<string> OfCounts(StudyResults study)
    {
        var failed = study.Runs.Count(run => run.Outcome.Failure is not null);
        if (failed > 0)
        {
            yield return $"{Wording.Count(failed, "run")} failed. "
                + "They count as runs that missed the optimum, but not in profits, gaps or times.";
        }

        var without = study.Runs.Count(run => run.Outcome.FoundNoPlan);
        if (without > 0)
        {
            yield return $"{Wording.Count(without, "run")} found no plan. "
                + "They count as runs that missed the optimum, but not in profits or gaps.";
        }

        if (study.Copies is [var first, ..])
        {
            yield return $"Ignored {Wording.Count(study.Copies.Length, "duplicate run file")}, such as {first}: "
                + "an instance, a solver and a seed count once.";
        }

        bool IsUneven(string solver) =>
            study.Instances.DistinctBy(instance => instance.Solvers.GetValueOrDefault(solver)?.Runs.Length).Count() > 1;
        if (study.Solvers.Any(IsUneven))
        {
            yield return "The study is incomplete: some instances have fewer runs than others.";
        }
    }

    private static IEnumerable<string> OfTimes(StoredRun[] runs)
    {
        var late = runs.Count(run =>
            run.Outcome.Result?.Note?.StartsWith(OutsideRun.OverrunMark, StringComparison.Ordinal) == true
        );
        if (late > 0)
        {
            yield return $"{Wording.Count(late, "run")} ended past the time limit, and so had more time than the others.";
        }

        var shared = runs.Count(run => run.Conditions.Jobs > 1 || run.Conditions.Sharded);
        if (shared > 0)
        {
            yield return $"{Wording.Count(shared, "run")} ran in parallel with others, or may have, which can distort times.";
        }

        if (runs.DistinctBy(run => run.Conditions.Threads).Count() > 1)
        {
            yield return "Runs had different numbers of threads, so their times are not comparable.";
        }

        if (runs.Select(run => run.Machine).OfType<string>().Distinct().Count() > 1)
        {
            yield return "Runs come from different machines, so their times are not comparable.";
        }

        foreach (var solver in runs.Where(run => run.CodeHash is not null).GroupBy(run => run.Outcome.Solver))
        {
            if (solver.DistinctBy(run => run.CodeHash).Count() > 1)
            {
                yield return $"The runs of {solver.Key} come from different versions of its code, so they should not be pooled.";
            }
        }

        string[] versions = [.. runs.Select(run => run.Version).Distinct()];
        if (versions.Length > 1)
        {
            yield return $"Runs come from different versions of the program: {string.Join(", ", versions)}.";
        }
    }
}
