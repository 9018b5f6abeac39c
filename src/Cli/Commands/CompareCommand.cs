using System.CommandLine;
using Cohilp.Cli.Options;
using Cohilp.Cli.Screen;
using Cohilp.Exact;
using Cohilp.Exact.BranchAndBound;
using Cohilp.Experiments;
using Cohilp.Experiments.Comparing;
using Cohilp.Formats;
using Cohilp.Formats.Files;
using Cohilp.Formats.Tables.Writing;
using Cohilp.Model;
using Cohilp.Model.Support;
using Cohilp.Reports;

namespace Cohilp.Cli.Commands;

internal sealed class CompareCommand : Command
{
    private readonly Terminal _terminal;
    private readonly Argument<string[]> _paths;
    private readonly Option<string?> _exact;
    private readonly Option<string?> _certificates;
    private readonly FieldOptions _field;
    private readonly LimitOptions _limits;
    private readonly OutputOptions _output;
    private readonly InputOptions _input;
    private readonly SolverCatalog _catalog;

    public CompareCommand(Terminal terminal)
        : base("compare", "Runs heuristics beside an exact solver, and shows how far each is from the optimum.")
    {
        _terminal = terminal;
        _paths = this.Positional<string[]>(
            "INSTANCE",
            $"{InputOptions.Help} A folder of JSON files stands for all of them."
        );
        _exact = this.Text("--exact", "NAME", "The solver that proves the optimum. [default: bnb]");
        _certificates = this.Text(
            "--certificates",
            "DIR",
            "Proves each optimum once more, untimed, and keeps and verifies its certificate."
        );
        _field = new FieldOptions(this, terminal, "sascad,sarad; above two levels, search");
        _limits = new LimitOptions(this, terminal);
        _output = new OutputOptions(this, terminal, ResultFile.Extensions);
        _input = new InputOptions(this, terminal);
        _catalog = new SolverCatalog(this, terminal);
        SetAction(parsed => (int)Run(parsed));
    }

    private ExitCode Run(ParseResult parsed)
    {
        var exact = _catalog.Create(parsed, parsed.GetValue(_exact) ?? "bnb");
        var paths = parsed.GetRequiredValue(_paths);
        var given = _input.ReadAll(parsed, paths);
        var (instances, solvers) = _field.Read(parsed, given, _catalog, hasCommands => hasCommands ? []
            : given.All(instance => instance.Levels.Length <= 2) ? ["sascad", "sarad"]
            : ["search"]);
        _catalog.WarnOfUnusedOptions(parsed, [exact, .. solvers]);
        var options = _limits.Read(parsed, instances);
        Array.ForEach([exact, .. solvers], SolverCatalog.CheckAvailable);
        _output.Check(parsed, _input.Sources(paths));
        CheckOutputFits(parsed, instances, 1 + solvers.Sum(solver => solver.IsSeeded ? (long)_field.Runs(parsed) : 1));

        var certificates = CertificatesFor(parsed, instances);

        var comparisons = new List<Comparison>();
        using (var status = _terminal.BeginSolving())
        {
            foreach (
                var instance in instances.TakeWhile((_, n) => n == 0 || !_terminal.Cancellation.IsCancellationRequested)
            )
            {
                comparisons.Add(
                    Comparison.Run(
                        instance,
                        exact,
                        solvers,
                        _field.Runs(parsed),
                        options with
                        {
                            Progress = status.Update,
                        },
                        status.Begin,
                        _terminal.Cancellation
                    )
                );
                if (certificates is not null && !_terminal.Cancellation.IsCancellationRequested)
                {
                    status.Begin($"{instance.Name}, certificate");
                    comparisons[^1].Certify(certificates, new BranchAndBoundSolver(), options, _terminal.Cancellation);
                }
            }
        }

        _output.Deliver(
            parsed,
            () => ComparisonJson.Of(comparisons),
            () => comparisons.ForEach(comparison => Show(comparison, comparison == comparisons[0])),
            path => Write(comparisons, path),
            path => HtmlReport.WriteComparisons(comparisons, path, _input.Readings)
        );
        ResultView.RefuseIfOutOfMemory(comparisons.SelectMany(comparison => comparison.Results));
        return ResultView.ExitCodeOf(comparisons.Select(comparison => comparison.Best));
    }

    private CertificateFolder? CertificatesFor(ParseResult parsed, Instance[] instances)
    {
        if (parsed.GetValue(_certificates) is not { } path)
        {
            return null;
        }

        if (instances.CountBy(instance => instance.Name).FirstOrDefault(name => name.Value > 1).Key is { } repeated)
        {
            throw new InputException(
                $"two instances are named {Wording.Quote(repeated)}; their certificates are kept by name"
            );
        }

        var folder = new CertificateFolder(path);
        Array.ForEach(instances, CertifiedRun.Check);
        AtomicFile.CheckWritable(folder.CertificateOf(instances[0].Name));
        return folder;
    }

    private void CheckOutputFits(ParseResult parsed, Instance[] instances, long runsOfInstance)
    {
        if (_output.OutputPath(parsed) is not { } path)
        {
            return;
        }

        if (ResultFile.Extension(path) == ".geojson" && instances.Length > 1)
        {
            throw new InputException(
                $"{path}: GeoJSON holds the best plan of one instance; for several, use .json, .csv or .xlsx"
            );
        }

        if (ResultFile.Extension(path) == ".xlsx")
        {
            var columns = ComparisonJson.Runs([]).Header.Length;
            var rows = 1 + instances.Length * runsOfInstance;
            Sheet.CheckFits(path, rows * columns, columns, instances.Max(instance => instance.Name.Length));
        }
    }

    private void Show(Comparison comparison, bool isFirst)
    {
        _terminal.Output.Write(isFirst ? "" : _terminal.Output.NewLine);
        ResultView.Show(_terminal, comparison.Instance, comparison.Overall with { Note = null });
        _terminal.Show(ComparisonTables.Solvers(comparison));
    }

    private void Write(List<Comparison> comparisons, string path)
    {
        if (ResultFile.Extension(path) != ".geojson")
        {
            var runs = ComparisonJson.Runs(comparisons);
            TableFile.Write(path, () => ComparisonJson.Of(comparisons), runs);
        }
        else
        {
            _output.WriteResult(comparisons[0].Instance, comparisons[0].Overall, path);
        }
    }
}
