using System.CommandLine;
using Cohilp.Cli.Options;
using Cohilp.Cli.Screen;
using Cohilp.Exact;
using Cohilp.Experiments.Comparing;
using Cohilp.Formats;
using Cohilp.Model;

namespace Cohilp.Cli.Commands;

internal sealed class SolveCommand : Command
{
    public SolveCommand(Terminal terminal)
        : base("solve", "Finds a plan, and proves how good it is. Ctrl-C stops with the best plan so far.")
    {
        var path = this.Positional<string>("INSTANCE", InputOptions.Help);

        // The help lists the options in this order, so the common ones come first.
        var output = new OutputOptions(this, terminal, ResultFile.Extensions);
        var input = new InputOptions(this, terminal);
        var limits = new LimitOptions(this, terminal);
        var name = this.Text(
            "--solver",
            "NAME",
            $"One of {SolverCatalog.Names}. [default: auto, which is search and then bnb]"
        );
        var certificate = this.Text(
            "--certificate",
            "FILE",
            "auto, bnb: also writes why no plan beats the bound, for cohilp verify to check."
        );
        var flows = new FlowOptions(this);
        var questions = new InquiryOptions(this);
        var logs = this.Switch(
            "--log",
            "Prints each better plan and bound to standard error, with the worker that found it."
        );
        var audit = this.Text(
            "--audit",
            "PLAN",
            "bnb: for debugging, fails at the first step of the tree that cuts this plan off wrongly."
        );
        var catalog = new SolverCatalog(this, terminal);
        SetAction(parsed =>
        {
            var solver = catalog.Create(parsed, parsed.GetValue(name) ?? SolverCatalog.Default);
            catalog.WarnOfUnusedOptions(parsed, solver);
            var inquiry = questions.Read(parsed);
            var reading = input.Open(parsed, parsed.GetRequiredValue(path));
            var instance = reading.Instance;
            var options = limits.Read(parsed, instance);
            if (parsed.GetValue(audit) is { } known)
            {
                solver =
                    solver is BranchAndBoundSolver
                        ? new BranchAndBoundSolver { Audit = limits.ReadPlan(parsed, known, instance) }
                        : throw new InputException(
                            $"--audit is an option of bnb, not of {solver.Name}; add --solver bnb"
                        );
            }

            var trace = new ProgressTrace();
            output.Check(parsed, instance, input.Sources(parsed.GetRequiredValue(path)));
            flows.Check(parsed, output, input.Sources(parsed.GetRequiredValue(path)));
            var log = parsed.GetValue(logs) ? new SolveLog(terminal.Complain).Add : (Action<SolveProgress>?)null;
            SolveResult Solve(Stream? proof)
            {
                using var status = terminal.BeginSolving();
                status.Begin(solver.Name);
                var progress = (Action<SolveProgress>)status.Update + trace.Add + log;
                return (inquiry with { Announce = status.Begin }).Solve(
                    solver,
                    instance,
                    options with
                    {
                        Progress = progress,
                        Certificate = proof,
                    },
                    terminal.Cancellation
                );
            }

            var file = parsed.GetValue(certificate);
            if (file is not null)
            {
                output.CheckBeside(parsed, file, input.Sources(parsed.GetRequiredValue(path)));
            }

            var (result, fault) = file is null ? (Solve(null), null) : CertificateFile.Write(file, Solve);
            var code = output.Deliver(parsed, reading, result, trace.Finish(result), flows);
            return fault is null ? (int)code : throw fault;
        });
    }
}
