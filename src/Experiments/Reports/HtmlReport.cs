using System.ComponentModel;
using Cohilp.Experiments;
using Cohilp.Experiments.Comparing;
using Cohilp.Experiments.Reports.Html;
using Cohilp.Experiments.Reports.Pages;
using Cohilp.Experiments.Studies;
using Cohilp.Experiments.Tables;
using Cohilp.Formats;
using Cohilp.Formats.Files;
using Cohilp.Formats.Tables.Geography;
using Cohilp.Model;
using Cohilp.Model.Support;

namespace Cohilp.Reports;

/// <summary>Writes reports. Each page is one file that works offline.</summary>
public static class HtmlReport
{
    /// <summary>The names of the files that <see cref="WriteStudy"/> writes, beside the folder of plots.</summary>
    public static ImmutableArray<string> StudyFiles { get; } = ["runs.csv", "tables.md", "tables.tex", "report.html"];

    /// <summary>Writes a plan with its map, its money, its stores and what is proved about it.</summary>
    /// <param name="instance">What was solved.</param>
    /// <param name="result">The result.</param>
    /// <param name="path">The file to write.</param>
    /// <param name="progress">What <see cref="SolveOptions.Progress"/> was told, for a chart.</param>
    /// <exception cref="InputException">The file cannot be written.</exception>
    public static void Write(
        Instance instance,
        SolveResult result,
        string path,
        IEnumerable<SolveProgress>? progress = null
    ) => PlanPage.Of(instance, result, [.. progress ?? []], null).Save(path);

    /// <summary>The same for an instance that was read from files, with the account of what was read.</summary>
    /// <param name="reading">What was solved.</param>
    /// <param name="result">The result.</param>
    /// <param name="path">The file to write.</param>
    /// <param name="progress">What <see cref="SolveOptions.Progress"/> was told, for a chart.</param>
    /// <exception cref="InputException">The file cannot be written.</exception>
    public static void WritePlan(
        InstanceReading reading,
        SolveResult result,
        string path,
        IEnumerable<SolveProgress>? progress = null
    ) => Save(PlanPage.Of(reading.Instance, result, [.. progress ?? []], reading), [reading], path);

    /// <summary>Writes a scenario of the live map, with its story.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public static void WriteScenario(InstanceReading reading, SolveResult result, ScenarioStory story, string path) =>
        Save(PlanPage.Of(reading.Instance, result, [], reading, story: story), [reading], path);

    /// <summary>Writes runs.csv, tables.md, tables.tex, report.html and plots/ into a study's folder.</summary>
    /// <param name="folder">The study's folder.</param>
    /// <param name="options">A target, or a table of known values.</param>
    /// <returns>The paths of the files.</returns>
    /// <exception cref="InputException">
    /// The folder holds no runs, holds runs that do not belong together, or cannot be written, or the table of known
    /// values cannot be read.
    /// </exception>
    public static IReadOnlyList<string> WriteStudy(string folder, StudyReportOptions? options = null)
    {
        var study = new StudyResults(folder, options ?? new StudyReportOptions());
        string[] files = [.. StudyFiles.Select(name => Path.Combine(folder, name))];
        TextTable[] tables = [.. StudyTables.Overview(study), .. StudyTables.Details(study)];
        tables[0] = tables[0] with { Notes = [.. tables[0].Notes, .. study.Caveats] };
        study.ToSheet().WriteCsv(files[0]);
        AtomicFile.WriteText(files[1], string.Join('\n', tables.Select(table => table.ToMarkdown())));
        AtomicFile.WriteText(
            files[2],
            "% Needs \\usepackage{booktabs,longtable}\n\n" + string.Join('\n', tables.Select(table => table.ToLatex()))
        );
        StudyPage.Of(study).Save(files[3]);
        var plots = StudyCharts
            .Of(study)
            .SelectMany(chart => ChartFigure.Write(chart.Value, Path.Combine(folder, "plots", chart.Key)));
        return [.. files, .. plots];
    }

    /// <summary>Writes several comparisons as a page of tables, or one with its plan.</summary>
    /// <param name="comparisons">The comparisons.</param>
    /// <param name="path">The file to write.</param>
    /// <param name="readings">The accounts of what was read, if the instances came from files.</param>
    /// <exception cref="InputException">The file cannot be written.</exception>
    public static void WriteComparisons(
        IReadOnlyList<Comparison> comparisons,
        string path,
        IEnumerable<InstanceReading>? readings = null
    )
    {
        if (comparisons is [var only])
        {
            var progress = only.ExactSummary.Runs[0].Progress;
            var own = readings?.FirstOrDefault(reading => reading.Instance == only.Instance);
            Save(
                PlanPage.Of(only.Instance, only.Overall, progress, own, ComparisonTables.Solvers(only)),
                readings,
                path
            );
            return;
        }

        var page = new Page("Comparison", $"{Wording.Count(comparisons.Count, "instance")}.");
        foreach (var comparison in comparisons)
        {
            page.Table(ComparisonTables.Solvers(comparison));
        }

        Save(page, readings, path);
    }

    /// <summary>Writes a sweep's tables, and its curves where the values are numbers.</summary>
    /// <param name="sweep">The sweep.</param>
    /// <param name="path">The file to write.</param>
    /// <param name="readings">The account of what was read, if the instance came from files.</param>
    /// <exception cref="InputException">The file cannot be written.</exception>
    public static void WriteSweep(Sweep sweep, string path, IEnumerable<InstanceReading>? readings = null) =>
        Save(SweepPage.Of(sweep), readings, path);

    /// <summary>
    /// Writes a fit: its estimates, observed against predicted, share against distance, and its errors on a map.
    /// </summary>
    /// <param name="fit">The fit.</param>
    /// <param name="path">The file to write.</param>
    /// <param name="reading">The account of what was read, if the instance came from files.</param>
    /// <exception cref="InputException">The file cannot be written.</exception>
    public static void WriteCalibration(Calibration fit, string path, InstanceReading? reading = null) =>
        Save(CalibrationPage.Of(fit, reading?.Shapes ?? MapShapes.None), reading is null ? [] : [reading], path);

    private static void Save(Page page, IEnumerable<InstanceReading>? readings, string path)
    {
        foreach (var reading in readings ?? [])
        {
            page.Account(
                [.. reading.Summary.Select(reading.WithoutFolders)],
                [.. reading.Warnings.Select(reading.WithoutFolders)]
            );
        }

        page.Save(path);
    }
}
