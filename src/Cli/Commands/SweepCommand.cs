using System.CommandLine;
using Cohilp.Cli.Options;
using Cohilp.Cli.Screen;
using Cohilp.Experiments;
using Cohilp.Experiments.Sweeps;
using Cohilp.Formats.Tables.Writing;
using Cohilp.Model;
using Cohilp.Reports;

namespace Cohilp.Cli.Commands;

internal sealed class SweepCommand : Command
{
    public SweepCommand(Terminal terminal)
        : base(
            "sweep",
            "Solves again for each value of a cost, a decay parameter, a limit or the budget, "
                + "and shows the plans side by side."
        )
    {
        var path = this.Positional<string>("INSTANCE", InputOptions.Help);
        var vary = this.Text(
            "--vary",
            "KEY=V1,V2,..",
            "Such as maxNew=1,2,3 or decay.exponent=1.5,2,2.5 or levels.express.fixedCost=10,20 or "
                + "levels.2.maxOpen=1,2,none."
        );
        vary.Required = true;
        var name = this.Text("--solver", "NAME", $"One of {SolverCatalog.Names}. [default: auto]");
        var limits = new LimitOptions(this, terminal);
        var output = new OutputOptions(this, terminal, TableFile.Extensions);
        var input = new InputOptions(this, terminal);
        var catalog = new SolverCatalog(this, terminal);
        SetAction(parsed =>
        {
            var (key, values) = Flags.Pair("--vary", parsed.GetValue(vary) ?? "", "KEY=V1,V2,..");
            var solver = catalog.Create(parsed, parsed.GetValue(name) ?? SolverCatalog.Default);
            catalog.WarnOfUnusedOptions(parsed, solver);
            var instance = input.Read(parsed, parsed.GetRequiredValue(path));
            var options = limits.Read(parsed, instance);
            output.Check(parsed, input.Sources(parsed.GetRequiredValue(path)));
            Sweep sweep;
            using (var status = terminal.BeginSolving())
            {
                SolveResult Solve(Instance variant, string value, SolveOptions shared)
                {
                    status.Begin($"{key} = {value}");
                    return solver.Solve(variant, shared with { Progress = status.Update }, terminal.Cancellation);
                }

                sweep = Sweep.Run(
                    instance,
                    key,
                    values.Split(',', StringSplitOptions.TrimEntries),
                    Solve,
                    options,
                    terminal.Warn,
                    terminal.Cancellation
                );
            }

            output.Deliver(
                parsed,
                sweep.ToJson,
                () => Show(terminal, sweep),
                sweep.Write,
                file => HtmlReport.WriteSweep(sweep, file, input.Readings)
            );
            ResultView.RefuseIfOutOfMemory(sweep.Points.Select(point => point.Result));
            return (int)(sweep.Points.Any(point => point.Result.Best is not null) ? ExitCode.Plan : ExitCode.NoPlan);
        });
    }

    private static void Show(Terminal terminal, Sweep sweep)
    {
        terminal.Say(SweepTables.Assumptions(sweep));
        terminal.Show(SweepTables.Profits(sweep));
        terminal.Show(SweepTables.Sites(sweep));
        if (SweepTables.Regrets(sweep) is { } regrets)
        {
            terminal.Show(regrets);
        }
    }
}
