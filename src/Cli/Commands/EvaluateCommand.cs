using System.CommandLine;
using Cohilp.Cli.Options;
using Cohilp.Cli.Screen;
using Cohilp.Formats;
using Cohilp.Formats.Files;
using Cohilp.Model;

namespace Cohilp.Cli.Commands;

internal sealed class EvaluateCommand : Command
{
    public EvaluateCommand(Terminal terminal)
        : base("evaluate", "Scores a plan or today's stores, as they are or with some changes.")
    {
        var instancePath = this.Positional<string>("INSTANCE", InputOptions.Help);
        var planPath = this.Positional<string>(
            "PLAN",
            "JSON with \"facilities\", such as a result, or a result's .csv or .xlsx. "
                + "Any attractiveness that it leaves out is optimised. [default: today's stores]"
        );
        planPath.Arity = ArgumentArity.ZeroOrOne;
        var changes = new WhatIfOptions(this, terminal);
        var seconds = this.Number(
            "--time-limit",
            "SECONDS",
            "For the search for the best attractiveness, and the proof of a competitor's worst reply."
        );
        var output = new OutputOptions(this, terminal, ResultFile.Extensions);
        var input = new InputOptions(this, terminal) { OtherTables = ["facilities"] };
        var flows = new FlowOptions(this);
        SetAction(parsed =>
        {
            var reading = input.Open(parsed, parsed.GetRequiredValue(instancePath));
            var instance = reading.Instance;
            var file = parsed.GetValue(planPath);
            var plan = file is null
                ? null
                : ResultFile.ReadPlanWith(InputOptions.Settings(parsed), file, instance, terminal.Warn);
            output.Check(parsed, instance, input.Sources(parsed.GetRequiredValue(instancePath)));
            flows.Check(parsed, output, input.Sources(parsed.GetRequiredValue(instancePath)));
            var options = new SolveOptions
            {
                TimeLimit = parsed.GetValue(seconds) is { } limit
                    ? TimeSpan.FromSeconds(Math.Min(limit, int.MaxValue))
                    : null,
            };
            SolveResult result;
            using (terminal.BeginSolving())
            {
                var origin = file ?? input.PathOf(parsed.GetRequiredValue(instancePath));
                if (plan is not null && !changes.AreGiven(parsed))
                {
                    result = FileFaults.Within(origin, () =>
                        SolveResult.Evaluate(instance, plan, options, terminal.Cancellation)
                    );
                }
                else
                {
                    var whatIf = changes.Apply(
                        parsed,
                        instance,
                        FileFaults.Within(origin, () => new WhatIf(instance, plan))
                    );
                    (instance, result) = FileFaults.Within(origin, () =>
                        whatIf.Evaluate(options, terminal.Cancellation)
                    );
                }
            }

            return (int)output.Deliver(parsed, reading.For(instance), result, [], flows);
        });
    }
}
