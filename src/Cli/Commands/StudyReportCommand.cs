using System.CommandLine;
using Cohilp.Cli.Options;
using Cohilp.Cli.Screen;
using Cohilp.Experiments;
using Cohilp.Experiments.Studies;
using Cohilp.Reports;

namespace Cohilp.Cli.Commands;

internal sealed class StudyReportCommand : Command
{
    public StudyReportCommand(Terminal terminal)
        : base("report", "Writes runs.csv, tables.md, tables.tex, report.html and plots/ into a study's folder.")
    {
        var folder = this.Positional<string>("DIR", "The study's folder.");
        var target = this.Number(
            "--target",
            "GAP",
            "A run reaches its target within this gap of the optimum. [default: 0.01]",
            below: 1
        );
        var known = this.Text(
            "--known",
            "FILE",
            "A table of instance, and optimum or best, for values that the study has not proved."
        );
        this.Texts(
            InputOptions.SetName,
            "KEY=VALUE",
            "Says how to read --known, such as known.best=HEADER. Repeatable."
        );
        var testsReference = this.Switch(
            "--test-reference",
            "Lets the solver that gives the references take part in the tests of significance."
        );
        var json = this.Switch("--json", "Prints the files written as JSON.");
        SetAction(parsed =>
        {
            var options = new StudyReportOptions
            {
                KnownValues = parsed.GetValue(known),
                TestsReference = parsed.GetValue(testsReference),
                Settings = InputOptions.Settings(parsed),
            };
            options = parsed.GetValue(target) is { } gap ? options with { Target = gap } : options;
            var study = new StudyResults(parsed.GetRequiredValue(folder), options);
            string[] files = [.. HtmlReport.WriteStudy(parsed.GetRequiredValue(folder), options)];
            study.Caveats.ToList().ForEach(terminal.Warn);
            terminal.Wrote(
                parsed.GetValue(json),
                files,
                $"{string.Join(", ", files[..HtmlReport.StudyFiles.Length])} and {Path.GetDirectoryName(files[^1])}"
            );
            if (!parsed.GetValue(json))
            {
                terminal.Show(StudyTables.Summary(study));
            }
        });
    }
}
